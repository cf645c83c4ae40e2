import { DataTypes } from "../../src/types/data-types.ts";
import type { Pipelines } from "./pipeline-data.ts";

export const COLUMN_PIPELINES: Pipelines = {
  "a whole table": ({ staff }) => staff,
  "select by name": ({ staff }) => staff.select("name", "id"),
  "select a list": ({ staff }) => staff.select(["hired", "bonus"]),
  "select in another letter case": ({ staff }) => staff.select("NAME"),
  "select a star and more": ({ depts, F }) => depts.select("*", F.col("floor").plus(1)),
  "select a struct's fields": ({ staff }) => staff.select("id", "home.*"),
  "select nested values": ({ staff, F }) =>
    staff.select("home.city", F.col("scores").getItem("x"), F.size("tags")),
  "select one column twice": ({ depts }) => depts.select("dept", "dept", "floor"),
  "select no column": ({ depts }) => depts.select().count(),
  "select a frame's own star @4.0": ({ staff, depts }) => staff.crossJoin(depts).select(depts.col("*")),
  "select by a pattern": ({ staff }) => staff.select(staff.colRegex("`h.*`")),
  "select a generator": ({ staff, F }) => staff.select("id", F.posexplode_outer("tags")),
  "select a map's entries": ({ staff, F }) => staff.select("id", F.explode("scores").alias("k", "v")),
  selectExpr: ({ staff }) => staff.selectExpr("id * 2 AS twice", "upper(name)", "bonus / 3"),
  "selectExpr with a list": ({ sales }) => sales.selectExpr(["max(units)", "count(DISTINCT item)"]),
  "withColumn adds": ({ sales, F }) => sales.withColumn("total", F.col("units").multiply(F.col("price"))),
  "withColumn replaces in place": ({ depts, F }) => depts.withColumn("DEPT", F.upper("dept")),
  "withColumn builds on the last": ({ depts, F }) =>
    depts
      .withColumn("a", F.col("floor").plus(1))
      .withColumn("b", F.col("a").multiply(2))
      .withColumn("a", F.col("b").negate()),
  "withColumn with odd names": ({ depts, F }) =>
    depts.withColumn("unit price.usd", F.lit(1.5)).select("`unit price.usd`"),
  withColumns: ({ depts, F }) =>
    depts.withColumns({ up: F.upper("dept"), floor: F.col("floor").cast("string") }),
  withColumnRenamed: ({ depts }) => depts.withColumnRenamed("dept", "部门").withColumnRenamed("absent", "x"),
  withColumnsRenamed: ({ sales }) => sales.withColumnsRenamed({ year: "y", item: "i" }),
  "withColumnsRenamed in turn": ({ depts }) => depts.withColumnsRenamed({ dept: "a", a: "b" }),
  withMetadata: ({ depts }) => depts.withMetadata("floor", { comment: "from 0", unit: { si: false } }),
  "drop by name": ({ staff }) => staff.drop("tags", "scores", "home", "absent"),
  "drop by Column and name": ({ sales }) => sales.drop(sales.col("year"), "price"),
  toDF: ({ depts }) => depts.toDF("order", "unit price"),
  // Without the select, PySpark reports the schema that it was given and not the one that Spark made.
  "to a schema": ({ depts, dataType }) =>
    depts
      .to(
        dataType(
          DataTypes.struct([
            DataTypes.field("floor", DataTypes.bigint),
            DataTypes.field("extra", DataTypes.string),
          ]),
        ),
      )
      .select("*"),
  toJSON: ({ staff }) => staff.toJSON(),
  zipWithIndex: ({ sales }) => sales.sort("price").zipWithIndex("n").select("price", "n"),
  alias: ({ depts, F }) => depts.alias("d").select(F.col("d.floor"), "d.*"),
  transform: ({ depts, F }) => depts.transform((frame) => frame.withColumn("one", F.lit(1))),
  "a struct edited in place": ({ staff, F }) =>
    staff.select(F.col("home").withField("zip", F.lit(0)).dropFields("city").alias("home")),
  "a CASE over casts": ({ staff, F }) =>
    staff.select(
      F.when(F.col("pay").gt(100), "high")
        .when(F.col("pay").isNull(), "unknown")
        .otherwise(F.col("bonus").cast("string")),
    ),
  "lambdas over a list": ({ staff, F }) =>
    staff.select(
      F.transform(
        F.filter("tags", (tag) => tag.isNotNull()),
        (tag) => F.upper(tag),
      ).alias("loud"),
    ),
  unpivot: ({ sales }) => sales.unpivot(["year", "item"], ["units", "price"], "measure", "amount"),
  "unpivot all but the ids": ({ sales }) =>
    sales.select("item", "units", "year").unpivot("item", null, "measure", "amount"),
  melt: ({ sales, F }) => sales.melt([F.col("item")], F.col("price"), "k", "v"),
  "transpose @4.0": ({ sales }) => sales.groupBy("item").sum("units", "year").transpose(),
  "transpose by a column @4.0": ({ depts }) => depts.select("floor", "dept").transpose("dept"),

  "fillna with a number": ({ staff }) => staff.fillna(0),
  "fillna with a fraction": ({ sales }) => sales.fillna(2.5),
  "fillna with text": ({ staff }) => staff.fillna("?", ["dept"]),
  "fillna with a boolean": ({ staff, F }) => staff.select(F.col("pay").gt(0).alias("paid")).na.fill(false),
  "fillna by column": ({ staff }) => staff.na.fill({ name: "nobody", pay: -1, bonus: 0.5 }),
  "fillna with a keyword": ({ staff, keywords }) => staff.fillna(7, keywords({ subset: "bonus" })),
  dropna: ({ staff }) => staff.dropna(),
  "dropna when all are missing": ({ staff, keywords }) =>
    staff.dropna(keywords({ how: "all", subset: ["name", "pay"] })),
  "dropna below a threshold": ({ staff, keywords }) => staff.na.drop(keywords({ thresh: 8 })),
  "replace a number": ({ sales }) => sales.replace(30, 31),
  "replace lists": ({ staff }) => staff.replace(["Bo", "eng"], ["Bob", "dev"], "name"),
  "replace many by one": ({ sales }) => sales.na.replace([10, 20, 2.5], 0),
  "replace by NULL": ({ staff }) => staff.replace("ops", null),
  "replace by an object": ({ sales, keywords }) =>
    sales.replace({ tea: "chai", north: null }, keywords({ subset: ["item", "region"] })),
  "replace by a Map": ({ sales }) =>
    sales.na.replace(
      new Map([
        [2023, 23],
        [5, 50],
      ]),
    ),

  "range to an end": ({ spark }) => spark.range(4),
  "range downwards": ({ spark }) => spark.range(10, -10, -7, 3),
  "range past 2^53": ({ spark, keywords }) =>
    spark.range(9007199254740993n, 9007199254740999n, keywords({ step: 2 })),
  "createDataFrame with a schema": ({ spark }) =>
    spark.createDataFrame(
      [
        [1, "a", [1.5, null]],
        [null, "", []],
      ],
      "id INT, name STRING, xs ARRAY<DOUBLE>",
    ),
  "createDataFrame with names": ({ spark }) =>
    spark.createDataFrame([[1n, "a", true, 0.5]], ["n", "s", "b", "d"]),
  emptyDataFrame: ({ spark }) => spark.emptyDataFrame("id INT, at TIMESTAMP"),
  "sql with named parameters": ({ spark }) =>
    spark.sql("SELECT id, :tag AS tag FROM staff WHERE name = :name", { name: "Bo", tag: "'; --" }),
  "sql with positional parameters": ({ spark }) =>
    spark.sql("SELECT ? AS a, ? AS b, ? AS c, ? AS d", [1, 2.5, null, 5000000000n]),
  "sql with an array parameter @4.0": ({ spark }) =>
    spark.sql("SELECT id FROM staff WHERE array_contains(:ids, id)", { ids: [1, 3] }),
  "a command's rows": async ({ spark }) => (await spark.sql("DESCRIBE depts")).where("col_name = 'floor'"),
  "tvf.explode @4.0": ({ spark, F }) => [
    spark.tvf.explode(F.array(F.lit(1), F.lit(2))),
    spark.tvf.explode_outer(F.array()),
  ],
  "tvf.posexplode @4.0": ({ spark, F }) => [
    spark.tvf.posexplode(F.expr("map('a', 1)")),
    spark.tvf.posexplode_outer(F.array()),
  ],
  "tvf.inline @4.0": ({ spark, F }) => [
    spark.tvf.inline(F.expr("array(struct(1, 'a'))")),
    spark.tvf.inline_outer(F.expr("array(struct(2), NULL)")),
  ],
  "tvf.variant_explode @4.0": ({ spark, F }) => [
    spark.tvf.variant_explode(F.parse_json(F.lit('{"a":1}'))),
    spark.tvf.variant_explode_outer(F.parse_json(F.lit("[]"))),
  ],
  "tvf.json_tuple and stack @4.0": ({ spark, F }) => [
    spark.tvf.json_tuple(F.lit('{"a":1,"b":"x"}'), F.lit("b"), F.lit("c")),
    spark.tvf.stack(F.lit(2), F.lit(1), F.lit(2), F.lit(3)),
  ],
  "tvf listings @4.0": ({ spark }) => [
    spark.tvf.sql_keywords().where("keyword = 'JOIN'"),
    spark.tvf.collations().dtypes(),
    spark.tvf.range(2),
  ],
  "JSON parsed from a frame": ({ spark, staff }) => spark.read.json(staff.select("id", "home").toJSON()),
  "CSV parsed from a frame": ({ spark, depts, keywords }) =>
    spark.read
      .schema("a STRING, b INT")
      .csv(depts.selectExpr("concat(dept, ';', floor)").dropna(), keywords({ sep: ";" })),
  "XML parsed from a frame @4.2": ({ spark, depts, keywords }) =>
    spark.read.xml(depts.selectExpr("concat('<r><f>', floor, '</f></r>')"), keywords({ rowTag: "r" })),
};
