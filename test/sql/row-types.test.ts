import { beforeAll, expect, test } from "vitest";
import { compileExpressions } from "../support/compile.ts";

const PRELUDE = `
import { type Column, type DataFrame, Observation, type SparkSession, StorageLevel } from "../src/sql/index.ts";
import * as F from "../src/functions.ts";
interface Person { id: number; name: string }
declare const spark: SparkSession, loose: DataFrame, declared: DataFrame<Person>;
declare const text: string, texts: string[], column: Column, options: Record<string, string>;
declare function takesAny(frame: DataFrame): "fits";
declare function takesId(frame: DataFrame<{ id: number }>): "fits";
const people = spark.createDataFrame([{ id: 1, name: "Ada" }]);
const scores = spark.createDataFrame([{ id: 1, score: 9n }]);
const pets = spark.createDataFrame([{ owner: 1, pet: "cat" }]);
`;

const PEOPLE = "DataFrame<{ id: number; name: string; }>";
const UNTYPED = "DataFrame<Row>";

const TYPES: Record<string, string> = {
  people: PEOPLE,
  'spark.createDataFrame([[1, "a"]], "id INT NOT NULL, name STRING")':
    "DataFrame<{ id: number; name: string | null; }>",
  'spark.emptyDataFrame("id BIGINT")': "DataFrame<{ id: bigint | null; }>",
  'spark.read.schema("id INT NOT NULL").option("header", true).csv("in")':
    "DataFrame<{ id: number | null; }>",
  'spark.read.json("in", { schema: "id INT", multiLine: true })': "DataFrame<{ id: number | null; }>",
  'spark.read.parquet("a", "b")': UNTYPED,
  'spark.read.format("csv").options(options).load("in", { header: true })': UNTYPED,
  "spark.range(3)": "DataFrame<{ id: bigint; }>",
  'loose.to("id INT")': "DataFrame<{ id: number | null; }>",
  "loose.as<Person>()": "DataFrame<Person>",
  "people.as()": UNTYPED,
  "await people.collect()": "{ id: number; name: string; }[]",
  "await people.first()": "{ id: number; name: string; } | undefined",
  "await people.head(2)": "{ id: number; name: string; }[]",
  "people.toLocalIterator()": "AsyncIterableIterator<{ id: number; name: string; }>",
  "await loose.collect()": "{ [x: string]: Value; }[]",

  'people.select("name")': "DataFrame<{ name: string; }>",
  'people.select(["name"])': "DataFrame<{ name: string; }>",
  'people.select("*")': PEOPLE,
  'people.select(F.col("name").alias("who"))': "DataFrame<{ who: string; }>",
  'people.select(people.col("id"))': "DataFrame<{ id: number; }>",
  'people.select(F.col("id").cast("bigint").alias("wide"))': "DataFrame<{ wide: bigint | null; }>",
  'people.select("id", F.expr("1").alias("one"))': "DataFrame<{ id: number; one: Value; }>",
  'people.select("id", F.expr("1"))': UNTYPED,
  'people.select("a.b")': UNTYPED,
  "people.select(text)": UNTYPED,
  "people.select(column)": UNTYPED,
  "people.select(...texts)": UNTYPED,
  'people.select("id", ...texts.map((name) => F.col(name)))': UNTYPED,
  "people.select(await people.columns())": UNTYPED,
  'people.drop("id")': "DataFrame<{ name: string; }>",
  "people.drop(text)": UNTYPED,
  'people.withColumn("big", F.col("id").gt(1))':
    "DataFrame<{ id: number; name: string; big: boolean | null; }>",
  'people.withColumn("id", F.col("name"))': "DataFrame<{ name: string; id: string; }>",
  'people.withColumn("n", F.lit(1n)).select("n")': "DataFrame<{ n: bigint; }>",
  "people.withColumn(text, column)": UNTYPED,
  'people.withColumns({ a: F.col("id"), b: F.lit("x") }).drop("id", "name")':
    "DataFrame<{ a: number; b: string; }>",
  'people.withColumnRenamed("name", "who")': "DataFrame<{ id: number; who: string; }>",
  'people.withColumnsRenamed({ id: "key", name: "who" })': "DataFrame<{ key: number; who: string; }>",
  'people.withColumnRenamed("name", "id")': UNTYPED,
  "people.withColumnsRenamed(options)": UNTYPED,
  'people.toDF("a")': "DataFrame<{ a: Value; }>",
  'people.zipWithIndex().select("index")': "DataFrame<{ index: bigint; }>",
  'people.where(F.col("id").gt(1)).where("id < 9").sort("id", F.desc("name"), { ascending: true }).limit(1)':
    PEOPLE,
  'people.repartition(4, "id").dropDuplicates(["name"]).distinct().hint("rebalance").sort(-1)': PEOPLE,
  'people.fillna({ name: "" }).fillna(0, ["id"]).na.drop({ subset: "id" }).na.fill("").na.replace(1, 2)':
    PEOPLE,
  "people.randomSplit([1, 2])[1]": PEOPLE,
  "await people.persist(StorageLevel.DISK_ONLY)": PEOPLE,
  'people.observe(new Observation(), F.max("id"))': PEOPLE,
  'people.transform((frame, by: number) => frame.limit(by).select("id"), 2)': "DataFrame<{ id: number; }>",

  'people.join(scores, "id")': "DataFrame<{ id: number; name: string; score: bigint; }>",
  'people.join(scores, ["id"], "left")': "DataFrame<{ id: number; name: string; score: bigint | null; }>",
  'people.join(scores, "id", "right")': "DataFrame<{ id: number; name: string | null; score: bigint; }>",
  'people.join(scores, "id", "full")':
    "DataFrame<{ id: number; name: string | null; score: bigint | null; }>",
  'people.join(scores, "id", "left_anti")': PEOPLE,
  'people.join(pets, F.col("id").eq(F.col("owner"))).select("pet")': "DataFrame<{ pet: string; }>",
  'people.crossJoin(pets).select("pet")': "DataFrame<{ pet: string; }>",
  'people.join(scores, people.col("id").eq(scores.col("id")))': UNTYPED,
  'people.join(loose, "id")': UNTYPED,
  'loose.join(people, "id")': UNTYPED,
  "people.union(people)": PEOPLE,
  "people.unionByName(scores)": "DataFrame<{ id: number; name: Value; }>",
  'spark.range(1).union(people.select("id"))': "DataFrame<{ id: Value; }>",
  "people.unionByName(scores, { allowMissingColumns: true })": UNTYPED,
  'people.groupBy("name").count()': "DataFrame<{ name: string; count: bigint; }>",
  "people.groupBy().count()": "DataFrame<{ count: bigint; }>",
  'people.rollup("name").count()': "DataFrame<{ name: string | null; count: bigint; }>",
  'people.groupBy("name").agg(F.count("id").alias("n"))': "DataFrame<{ name: string; n: bigint; }>",
  'people.groupBy("name").agg({ id: "max" })': UNTYPED,
  'people.groupBy(1).pivot("id", [1]).count()': UNTYPED,
  'await people.approxQuantile("id", [0.5], 0)': "number[]",
  'await people.approxQuantile(["id"], [0.5], 0)': "number[][]",

  'loose.select("a").where(F.col("b").gt(1)).withColumn("c", F.lit(1)).drop("d").groupBy("e").count()':
    UNTYPED,
  'loose.withColumnRenamed("a", "b").toDF("c").join(loose, "d", "left").union(loose).fillna({ e: 1 })':
    UNTYPED,
  "takesAny(people)": '"fits"',
  "takesAny(declared)": '"fits"',
  'takesAny(people.join(scores, "id", "full").withColumn("x", F.expr("1")))': '"fits"',
  'takesAny(spark.emptyDataFrame("a ARRAY<STRUCT<b: DATE>>, m MAP<INT, BINARY>"))': '"fits"',
  "takesId(people)": '"fits"',
  'declared.select("name")': "DataFrame<{ name: string; }>",

  '(await loose.write.format("starrocks").options(options).mode("append").save()).rowsLoaded': "number",
  'await people.write.mode("append").format("Doris").save({ onProgress: (progress) => progress.bytes })':
    "WriteReport",
  'await loose.write.save({ format: "starrocks" })': "WriteReport",
  'await loose.write.format("parquet").save("out", { mode: "overwrite", compression: "zstd" })': "undefined",
  "await loose.write.format(text).save()": "WriteReport | undefined",
  'await spark.sql("SELECT :a, :b FROM IDENTIFIER(:t)", { a: 1, b: F.lit(2), t: people })': UNTYPED,
  'await spark.sql("SELECT 1", { signal: AbortSignal.timeout(1) })': UNTYPED,
};

const NOT_A_NAME = `'"nmae"' is not assignable to parameter of type '"id" | "name"'`;
const NO_COLUMN = "There is no column named nmae";

const ERRORS: Record<string, string> = {
  'people.select("id", "nmae")': NOT_A_NAME,
  'people.select(["id", "nmae"])': `'"nmae"' is not assignable to type '"id" | "name"'`,
  'people.select(F.upper("nmae").alias("loud"))': NO_COLUMN,
  'people.col("nmae")': NOT_A_NAME,
  'people.drop("nmae")': NOT_A_NAME,
  'people.where(F.col("id").gt(1).and(F.col("nmae").isNull()))': NO_COLUMN,
  'people.withColumn("x", F.col("nmae"))': NO_COLUMN,
  'people.withColumns({ x: F.col("nmae") })': NO_COLUMN,
  'people.withColumnRenamed("nmae", "who")': NOT_A_NAME,
  'people.withColumnsRenamed({ nmae: "who" })': NO_COLUMN,
  'people.withColumnRenamed("name", "who").select("name")': `'"name"' is not assignable to parameter of type '"id" | "who"'`,
  'people.sort("nmae")': NOT_A_NAME,
  'people.groupBy("nmae")': NOT_A_NAME,
  'people.groupBy("id").agg(F.max("nmae"))': NO_COLUMN,
  'people.groupBy("id").sum("nmae")': NOT_A_NAME,
  'people.fillna({ nmae: "" })': NO_COLUMN,
  'people.dropna({ subset: ["nmae"] })': `'"nmae"' is not assignable to type '"id" | "name"'`,
  'people.join(scores, "name")': `'"name"' is not assignable to parameter of type '"id"`,
  'people.join(pets, F.col("nmae").eq(F.col("pet")))': NO_COLUMN,
  'people.join(scores, "id", "lefty")': `'"lefty"' is not assignable to parameter of type`,
  "(await people.collect()).map((row) => row.nmae)":
    "Property 'nmae' does not exist on type '{ id: number; name: string; }'",
  "takesId(pets)": "'id' is missing",
  '(await loose.write.format("parquet").save("out")).rowsLoaded': "possibly 'undefined'",
};

/** The compiler lists properties and names in the order in which it first met them. */
function inOrder(text: string) {
  return text
    .replace(/\{ ([^{}]*); \}/g, (_, members: string) => `{ ${members.split("; ").sort().join("; ")}; }`)
    .replace(/"\w+"( \| "\w+")+/g, (names) => names.split(" | ").sort().join(" | "));
}

let compiled: ReturnType<typeof compileExpressions>;
beforeAll(() => {
  compiled = compileExpressions(PRELUDE, [...Object.keys(TYPES), ...Object.keys(ERRORS)]);
});

test.each(Object.entries(TYPES))("%s is %s", (code, type) => {
  const { type: actual = "", errors } = compiled.get(code) ?? {};
  expect({ type: inOrder(actual), errors }).toEqual({ type: inOrder(type), errors: [] });
});

test.each(Object.entries(ERRORS))("%s is refused in one short message", (code, message) => {
  const errors = compiled.get(code)?.errors.map(inOrder);
  expect(errors).toEqual([expect.stringContaining(message)]);
  expect(errors?.[0]?.split("\n")[0]?.length).toBeLessThan(300);
});
