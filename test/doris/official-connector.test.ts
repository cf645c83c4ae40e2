import { type DataFrame, LoadError, SparkSession } from "sparkrocks";
import { afterAll, describe, expect, test } from "vitest";
import { dorisConnectorJars } from "../../scripts/spark/doris-connector.ts";
import { startSpark } from "../../scripts/spark/start-spark.ts";
import { createDorisTable, doris, sql } from "../support/doris.ts";
import type { TestTable } from "../support/starrocks.ts";

/** By its class, since `format("doris")` is ours. */
const OFFICIAL = "org.apache.doris.spark.sql.sources.DorisDataSource";

const server = await startSpark({
  version: "3.5.7",
  master: "local[2]",
  jars: await dorisConnectorJars(),
  conf: {
    // It writes times in the JVM's zone as text, and at +08:00 as Arrow.
    "spark.driver.extraJavaOptions": "-Duser.timezone=Asia/Shanghai",
    "spark.sql.shuffle.partitions": "2",
  },
});
const spark = await SparkSession.builder.remote(server.remote).create();
afterAll(() => spark.stop().finally(() => server.stop()));

type Options = Record<string, string | number | boolean>;

const TYPED = `(id INT, flag BOOLEAN, tiny TINYINT, small SMALLINT, big BIGINT, huge LARGEINT, f FLOAT, d DOUBLE,
  price DECIMAL(20,4), note STRING, day DATE, at DATETIME(6), items ARRAY<INT>, tags MAP<STRING,INT>, pair STRUCT<a: INT, b: STRING>)
  DUPLICATE KEY (id) DISTRIBUTED BY HASH(id) BUCKETS 2`;
const SCORES = `(id INT NOT NULL, name VARCHAR(20), score INT DEFAULT "7") UNIQUE KEY (id) DISTRIBUTED BY HASH(id) BUCKETS 2
  PROPERTIES ("enable_unique_key_merge_on_write" = "true")`;
const VISITS =
  "(page INT, users BITMAP BITMAP_UNION, about HLL HLL_UNION) AGGREGATE KEY (page) DISTRIBUTED BY HASH(page)";

/** Values that the official connector can carry: it escapes nothing. Every tenth row is all NULL. */
const typed = (rows: number) =>
  spark
    .range(0, rows, 1, 2)
    .selectExpr("id", "nullif(id % 10, 0) + id AS n")
    .selectExpr(
      "int(id) AS id",
      "n % 3 = 0 AS flag",
      "tinyint(n % 100 - 50) AS tiny",
      "smallint(n) AS small",
      "9007199254740993 + n AS big",
      "concat('-1267650600228229401496703', n) AS huge",
      "float(n / 10) AS f",
      "n / 7 AS d",
      "CAST(n - 1234567890123.0625 AS DECIMAL(20,4)) AS price",
      "concat('城市 \"', n) AS note",
      "date_add(DATE '2024-02-20', int(n)) AS day",
      "timestamp_micros(1709287200123456 + n * 3600000001) AS at",
      "if(n > 0, array(int(n), NULL), NULL) AS items",
      "if(n > 0, map('k', int(n)), NULL) AS tags",
      "if(n > 0, named_struct('a', int(n), 'b', 'x'), NULL) AS pair",
    );
const named = (rows: number) =>
  spark.range(0, rows, 1, 2).selectExpr("int(id) AS id", "concat('new ', id) AS name");
/** Its second partition fails, after the first has been sent. */
const failing = () => named(4).selectExpr("id", "if(id < 3, name, raise_error('no more')) AS name");

const writer = (format: string, frame: DataFrame, table: TestTable, options: Options = {}) =>
  frame.write.format(format).options(table.options).options(options).mode("append");
const reader = (format: string, table: TestTable, options: Options = {}) =>
  spark.read.format(format).options(table.options).options(options).load();

async function scores() {
  const table = await createDorisTable(SCORES);
  await sql(`INSERT INTO ${table.identifier} VALUES (1, 'old', 10), (9, 'old', 90)`);
  return table;
}

/** The rows that both connectors leave, which must be the same. */
async function rowsOfBoth(create: () => Promise<TestTable>, frame: DataFrame, options: Options, items = "*") {
  const [theirs, ours] = await Promise.all(
    [OFFICIAL, "doris"].map(async (format) => {
      const table = await create();
      await writer(format, frame, table, options).save();
      return sql(`SELECT ${items} FROM ${table.identifier} ORDER BY 1`);
    }),
  );
  expect(ours).toEqual(theirs);
  return ours ?? [];
}

describe("the official connector and this one leave the same table", () => {
  test.each<Options>([
    {},
    { "doris.sink.properties.column_separator": "\\x01", "doris.sink.batch.size": 400 },
    { "doris.sink.properties.format": "json" },
    { "doris.sink.properties.format": "arrow" },
    { "doris.sink.enable-2pc": true },
  ])("for every type, with %j", async (options) => {
    // Over 1000 rows in a task make it send several Arrow streams in one body.
    const count = options["doris.sink.properties.format"] === "arrow" ? 2100 : 900;
    const rows = await rowsOfBoth(() => createDorisTable(TYPED), typed(count), options);
    expect(rows).toHaveLength(count);
    expect(rows[0]).toMatchObject({ id: 0, note: null, at: null, items: null });
    expect(rows[1]).toMatchObject({
      big: "9007199254740995",
      note: '城市 "2',
      at: "2024-03-01 20:00:00.123458",
    });
    expect(Object.values(rows[1] ?? {})).not.toContain(null);
  });

  test.each([
    [false, 7],
    [true, 10],
  ])("when a column is left out, and partial_columns is %s", async (partial, score) => {
    const options = { "doris.sink.properties.partial_columns": partial };
    expect(await rowsOfBoth(scores, named(2).where("id = 1"), options)).toEqual([
      { id: 1, name: "new 1", score },
      { id: 9, name: "old", score: 90 },
    ]);
  });

  test("for expressions in write.fields", async () => {
    const visits = spark.range(0, 6, 1, 1).selectExpr("int(id % 2) AS a", "id AS b");
    const options = { "doris.write.fields": "page,visitor,users=to_bitmap(visitor),about=hll_hash(visitor)" };
    const items = "page, bitmap_to_string(users) AS users, hll_cardinality(about) AS about";
    expect(await rowsOfBoth(() => createDorisTable(VISITS), visits, options, items)).toEqual([
      { page: 0, users: "0,2,4", about: "3" },
      { page: 1, users: "1,3,5", about: "3" },
    ]);
  });

  test.each([OFFICIAL, "doris"])("when a job fails under 2PC: %s", async (format) => {
    const table = await scores();
    await expect(writer(format, failing(), table, { "doris.sink.enable-2pc": true }).save()).rejects.toThrow(
      "no more",
    );
    expect((await table.rows()).map(({ name }) => name)).toEqual(["old", "old"]);
  });
});

describe("write.via=jvm", () => {
  const via = { "doris.write.via": "jvm" };
  const names = async (table: TestTable) => (await table.rows()).map(({ name }) => name);

  test("appends, with the options in any spelling", async () => {
    const table = await scores();
    const options = { ...via, "SINK.PROPERTIES.partial_columns": true, sink_properties_format: "json" };
    await writer("doris", named(2).where("id = 1"), table, options).save();
    expect(await table.rows()).toEqual([
      { id: 1, name: "new 1", score: 10 },
      { id: 9, name: "old", score: 90 },
    ]);
  });

  test("overwrites, and leaves the table as it was when the job fails", async () => {
    const table = await scores();
    await expect(writer("doris", failing(), table, via).mode("overwrite").save()).rejects.toThrow(LoadError);
    expect(await names(table)).toEqual(["old", "old"]);
    await writer("doris", named(3), table, via).mode("overwrite").save();
    expect(await names(table)).toEqual(["new 0", "new 1", "new 2"]);
    await writer("doris", named(1), table, { ...via, save_mode: "Overwrite" }).save();
    expect(await names(table)).toEqual(["new 0"]);
  });
});

describe("reading", () => {
  const modes: Options[] = [
    {},
    ...(doris.flightPort
      ? [{ "doris.read.mode": "arrow", "doris.read.arrow-flight-sql.port": doris.flightPort }]
      : []),
  ];
  async function written() {
    const table = await createDorisTable(TYPED);
    await writer("doris", typed(30), table).save();
    return table;
  }
  const text = (frame: DataFrame) =>
    frame
      .where("id >= 10")
      .orderBy("id")
      .selectExpr("to_json(struct(*)) AS row", "unix_micros(at) AS at")
      .collect();

  test.each(modes)(
    "the official connector, read.via=jvm and this one give the same rows, with %j",
    async (mode) => {
      const table = await written();
      const theirs = await text(reader(OFFICIAL, table, mode));
      expect(theirs).toHaveLength(20);
      expect(await text(reader("doris", table, { ...mode, "read.via": "jvm" }))).toEqual(theirs);
      // The two types where its manual and its code differ.
      const types = { "column.types": "huge STRING, at TIMESTAMP" };
      expect(await text(reader("doris", table, { ...mode, ...types }))).toEqual(theirs);
    },
  );

  test("read.via=jvm takes our spellings, and gives the official connector's types", async () => {
    const frame = reader("doris", await written(), { READ_VIA: "jvm", "read.transport": "auto" });
    expect(await frame.select("huge", "at").dtypes()).toEqual([
      ["huge", "string"],
      ["at", "timestamp"],
    ]);
    expect(await frame.count()).toBe(30);
  });
});
