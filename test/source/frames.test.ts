import { ConnectionError, InvalidInputError, readRows } from "sparkrocks";
import * as F from "sparkrocks/functions";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { DATABASES } from "../support/databases.ts";
import { testSession } from "../support/spark.ts";
import { uniqueName } from "../support/starrocks.ts";
import { all, load } from "./support.ts";

const spark = await testSession({ "spark.sql.shuffle.partitions": "2" });

describe.each(DATABASES)("a DataFrame that reads $format", (db) => {
  async function scores() {
    const table = await db.createTable(
      "(id INT NOT NULL, name VARCHAR(20), score INT) PRIMARY KEY (id) DISTRIBUTED BY HASH(id) BUCKETS 3",
    );
    const insert = (values: string) => db.sql(`INSERT INTO ${table.identifier} VALUES ${values}`);
    await insert("(1, 'a', 10), (2, 'b', 20), (3, NULL, 30)");
    return { table, insert, frame: load(spark, db, table) };
  }
  const ids = (rows: readonly { id?: unknown }[]) => rows.map((row) => row.id).sort();

  test("sees current data at each action, also through a view", async () => {
    const { frame, insert } = await scores();
    const view = uniqueName("v");
    await frame.where("score > 10").createOrReplaceTempView(view);
    const query = await spark.sql(`SELECT id FROM ${view}`);
    expect(await frame.count()).toBe(3);
    expect(ids(await query.collect())).toEqual([2, 3]);
    await insert("(4, 'd', 40)");
    expect(await frame.count()).toBe(4);
    expect(ids(await query.collect())).toEqual([2, 3, 4]);
    expect(ids(await all(frame.toLocalIterator()))).toEqual([1, 2, 3, 4]);
  });

  test("joins itself, serves a subquery, and runs side by side", async () => {
    const { frame } = await scores();
    const view = uniqueName("v");
    await frame.createOrReplaceTempView(view);
    const [joined, best] = await Promise.all([
      frame
        .alias("l")
        .join(frame.alias("r"), F.expr("l.id + 1 = r.id"))
        .selectExpr("l.id", "r.score")
        .orderBy("id")
        .collect(),
      spark
        .sql(`SELECT id FROM ${view} WHERE score = (SELECT max(score) FROM ${view})`)
        .then((query) => query.collect()),
    ]);
    expect(joined).toEqual([
      { id: 1, score: 20 },
      { id: 2, score: 30 },
    ]);
    expect(best).toEqual([{ id: 3 }]);
  });

  test("is written to another table", async () => {
    const [{ frame, table }, { table: copy }] = await Promise.all([scores(), scores()]);
    await db.sql(`TRUNCATE TABLE ${copy.identifier}`);
    const report = await frame.write.format(db.format).options(copy.options).mode("append").save();
    expect(report.rowsLoaded).toBe(3);
    expect(await copy.rows()).toEqual(await table.rows());
  });

  test("keeps what it has cached until it is unpersisted, and a new load does not", async () => {
    const { frame, table, insert } = await scores();
    await frame.cache();
    expect(await frame.count()).toBe(3);
    await insert("(4, 'd', 40)");
    expect(await frame.count()).toBe(3);
    expect(await load(spark, db, table).count()).toBe(4);
    await frame.unpersist();
    expect(await frame.count()).toBe(4);
  });

  test("reads no row for its schema or plan, which holds no option", async () => {
    const { table } = await scores();
    const frame = load(spark, db, table, { "filter.query": "no_such_column = 'secret'" }).where("id > 1");
    expect(await frame.columns()).toEqual(["id", "name", "score"]);
    const log = vi.spyOn(console, "log").mockImplementation(() => {});
    await frame.explain("extended").finally(() => onTestFinished(() => log.mockRestore()));
    const plan = log.mock.lastCall?.[0];
    expect(plan).toContain("GreaterThan(id,1)");
    expect(plan).not.toMatch(/secret|127\.0\.0\.1/);
    await expect(frame.collect()).rejects.toMatchObject({
      name: "DatabaseError",
      message: expect.stringContaining("no_such_column"),
    });
  });

  test("takes its columns, types and condition from the options or a schema", async () => {
    const { table } = await scores();
    const options = {
      "read.field": "SCORE, id",
      "filter.query": "id = 1 OR id = 3 -- two",
      "column.types": "score STRING",
    };
    expect(await load(spark, db, table, options).where("id > 1").collect()).toEqual([{ score: "30", id: 3 }]);
    const typed = spark.read.format(db.format).options(table.options).schema("ID BIGINT").load();
    expect(await typed.where("ID = 2").collect()).toEqual([{ ID: 2n }]);
    await expect(load(spark, db, table, { "read.field": "scroe" }).schema()).rejects.toThrow(
      /no column scroe. Did you mean score/,
    );
  });

  test("names a missing table, a refused login and a path", async () => {
    const { table } = await scores();
    const key = (name: string) => `${db.format}.${name}`;
    await expect(
      load(spark, db, table, { [key("table.identifier")]: `${table.identifier}x` }).collect(),
    ).rejects.toThrow(InvalidInputError);
    await expect(load(spark, db, table, { [key("password")]: "wrong" }).collect()).rejects.toThrow(
      ConnectionError,
    );
    expect(() => spark.read.format(db.format).load("db.t")).toThrow(/takes no path/);
  });

  test("refuses a view whose table now has other types", async () => {
    const { frame, table } = await scores();
    const view = uniqueName("v");
    await frame.createOrReplaceTempView(view);
    await db.sql(`DROP TABLE ${table.identifier}`);
    const other = await db.createTable("(id INT, name DATE) DUPLICATE KEY (id) DISTRIBUTED BY HASH(id)");
    await db.sql(`CREATE TABLE ${table.identifier} LIKE ${other.identifier}`);
    await expect(spark.table(view).collect()).rejects.toThrow(/have changed since this view/);
    expect(await frame.dtypes()).toEqual([
      ["id", "int"],
      ["name", "date"],
    ]);
  });

  test("is read again for each micro-batch of a stream that joins it", async () => {
    const { frame, insert } = await scores();
    const name = uniqueName("joined");
    const ticks = spark.readStream.format("rate-micro-batch").option("rowsPerBatch", 1).load();
    const query = await ticks
      .join(F.broadcast(frame.agg(F.max("id").alias("top"))), F.expr("value >= -top"))
      .writeStream.format("memory")
      .queryName(name)
      .trigger({ processingTime: "1 second" })
      .start();
    try {
      const tops = async () => (await spark.table(name).collect()).map((row) => row.top);
      await expect.poll(tops, { timeout: 60_000, interval: 500 }).toContain(3);
      await insert("(4, 'd', 40)");
      await expect.poll(tops, { timeout: 60_000, interval: 500 }).toContain(4);
    } finally {
      await query.stop();
    }
  });

  test("has the same rows without Spark", async () => {
    const { table } = await scores();
    const rows = await all(readRows(db.format, { ...table.options, "filter.query": "id > 2" }));
    expect(rows).toEqual([{ id: 3, name: null, score: 30 }]);
  });
});
