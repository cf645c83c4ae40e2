import { readRows } from "sparkrocks";
import { expect, test } from "vitest";
import { starRocksDatabase as db } from "../support/databases.ts";
import { runExample } from "../support/examples.ts";
import { testSession } from "../support/spark.ts";
import { all, load, transportsOf } from "./support.ts";

const spark = await testSession();

test.each(transportsOf(db))("JSON reads as text, or as the type asked for, over %s", async (_, transport) => {
  const table = await db.createTable(
    "(id INT, doc JSON, docs ARRAY<JSON>) DUPLICATE KEY (id) DISTRIBUTED BY HASH(id)",
  );
  await db.sql(
    `INSERT INTO ${table.identifier} SELECT 1, parse_json('{"k":[1,2]}'), [parse_json('"it\\'s"')]`,
  );
  const [row] = await all(
    readRows<{ doc: string; docs: string[] }>("starrocks", { ...table.options, ...transport }),
  );
  expect([row?.doc, ...(row?.docs ?? [])].map((text) => JSON.parse(text ?? ""))).toEqual([
    { k: [1, 2] },
    "it's",
  ]);
  const typed = load(spark, db, table, { ...transport, "column.types": "doc STRUCT<k: ARRAY<INT>>" });
  expect(await typed.select("doc.k").collect()).toEqual([{ k: [1, 2] }]);
});

test("a BITMAP reads as its members, and an HLL is refused only when it is needed", async () => {
  const table = await db.createTable(
    "(id INT, b BITMAP BITMAP_UNION, h HLL HLL_UNION) AGGREGATE KEY (id) DISTRIBUTED BY HASH(id)",
  );
  await db.sql(
    `INSERT INTO ${table.identifier} VALUES (1, to_bitmap(7), hll_hash(1)), (1, to_bitmap(3), hll_hash(2))`,
  );
  const frame = load(spark, db, table);
  expect(await frame.drop("h").where("b = '3,7'").collect()).toEqual([{ id: 1, b: "3,7" }]);
  expect(await frame.count()).toBe(1);
  await expect(frame.collect()).rejects.toThrow(/Cannot read h of .*no values for HLL/);
  await expect(load(spark, db, table, { "column.types": "b BIGINT" }).select("b").collect()).rejects.toThrow(
    /only as a STRING/,
  );
});

test("`columns` chooses the columns, whose names may be anything", async () => {
  const table = await db.createTable(
    "(id INT, `order` INT, `unit.price 城市` INT) DUPLICATE KEY (id) DISTRIBUTED BY HASH(id)",
  );
  await db.sql(`INSERT INTO ${table.identifier} VALUES (1, 2, 3), (4, 5, 6)`);
  const frame = load(spark, db, table, { columns: "`unit.price 城市`, order" });
  expect(await frame.where("`unit.price 城市` = 6").collect()).toEqual([{ "unit.price 城市": 6, order: 5 }]);
});

test.each([
  [{ "read.transport": "flight" }, /needs starrocks.read.arrow-flight-sql.port/],
  [{ "read.transport": "odbc" }, /not one of auto, thrift, flight, mysql/],
  [{ timezone: "Mars/Olympus" }, /is not a time zone/],
  [{ "column.types": "id STRING" }, /takes a cast by Spark/],
  [{ "read.field": "id, ID" }, /asked for twice/],
])("%o is refused", async (options, message) => {
  const table = await db.createTable("(id INT) DUPLICATE KEY (id) DISTRIBUTED BY HASH(id)");
  await expect(all(readRows("starrocks", { ...table.options, ...options }))).rejects.toThrow(message);
});

test("the example runs, and ends by itself", async () => {
  const { stdout } = await runExample("starrocks/read");
  expect(stdout).toContain("Over 90: spark, starrocks");
  expect(stdout).toContain("Without Spark: 3 flink 80");
});
