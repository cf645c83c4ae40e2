import * as F from "sparkrocks/functions";
import { describe, expect, test } from "vitest";
import { mysqlProxy, numbers } from "../source/support.ts";
import { DATABASES } from "../support/databases.ts";
import { testSession } from "../support/spark.ts";
import { uniqueName } from "../support/starrocks.ts";
import { SCORE_TABLE } from "../support/writes.ts";
import { answer, defined, stored, using } from "./support.ts";

const spark = await testSession({ "spark.sql.ansi.enabled": "false", "spark.sql.shuffle.partitions": "1" });

describe.each(DATABASES)("$format", (db) => {
  test("INSERT takes every form of query, column list and parameter", async () => {
    const table = await defined(spark, db);
    const t = table.name;
    await spark.sql(
      `/* a /* b */ */ insert into table \`${t.toUpperCase()}\` values (1, 'USING ${db.format}', 1.9); -- c`,
    );
    await spark.sql(
      `WITH ${t} AS (SELECT 2 a) INSERT INTO ${t} (score, ID) WITH b AS (SELECT ?, a FROM ${t}) TABLE b`,
      [20],
    );
    await spark.sql(
      "INSERT INTO IDENTIFIER(:t) BY NAME SELECT :name name, id + 2 id FROM IDENTIFIER(:t) WHERE id = 1",
      { t, name: "'?" },
    );
    expect(await stored(table)).toEqual([
      [1, `USING ${db.format}`, 1],
      [2, "", 20],
      [3, "'?", 0],
    ]);
    const result = await spark.sql(`INSERT OVERWRITE ${t} (SELECT max(id) + 1, 7, 4 FROM ${t})`);
    expect([await result.columns(), await result.collect()]).toEqual([[], []]);
    expect(await answer(spark, `SELECT * FROM ${t} JOIN range(9) USING (id)`)).toEqual([[4, "7", 4]]);
  });

  test("INSERT refuses what Spark's store assignment refuses, with ANSI mode off", async () => {
    const table = await defined(spark, db);
    const insert = (rest: string) => expect(spark.sql(`INSERT INTO ${table.name} ${rest}`)).rejects;
    await insert("VALUES ('1', 'a', 1)").toThrow("string cannot safely be stored in the column id");
    await insert("VALUES (1, array(1), 1)").toThrow("array<int> cannot safely be stored in the column name");
    await insert("VALUES (1, 'a', 3000000000)").toThrow("CAST_OVERFLOW");
    await insert("VALUES (1, 'a')").toThrow("it takes 3 columns (id, name, score), and the query has 2");
    await insert("(id, ID) VALUES (1, 1)").toThrow("given twice");
    await insert("BY NAME SELECT 1 id, 2 points").toThrow("no column points");
    await insert(`DROP TABLE ${table.name}`).toThrow("expected a query or VALUES");
    expect(await table.count()).toBe(0);
  });

  test("INSERT pairs a struct's fields by position, and BY NAME by name", async () => {
    const ddl =
      "(id INT, s STRUCT<a INT, b INT>, v ARRAY<BIGINT>) DUPLICATE KEY (id) DISTRIBUTED BY HASH(id)";
    const table = await defined(
      spark,
      db,
      ddl,
      db.format === "doris" ? { "doris.read.native-types": true } : {},
    );
    await spark.sql(
      `INSERT INTO ${table.name} VALUES (1, named_struct('b', 1, 'x', 2L), array(1, NULL)), (2, NULL, array())`,
    );
    await spark.sql(`INSERT INTO ${table.name} BY NAME SELECT 3 id, named_struct('b', 1, 'a', 2) s, NULL v`);
    expect(await answer(spark, `SELECT s, v FROM ${table.name} ORDER BY id`)).toEqual([
      [{ a: 1, b: 2 }, [1n, null]],
      [null, []],
      [{ a: 2, b: 1 }, null],
    ]);
  });

  test("a BITMAP takes integers as its members with no column.types", async () => {
    const ddl = "(id INT, users BITMAP BITMAP_UNION) AGGREGATE KEY (id) DISTRIBUTED BY HASH(id)";
    const table = await defined(spark, db, ddl);
    await spark.sql(`INSERT INTO ${table.name} VALUES (1, 13), (1, 23)`);
    expect(await db.sql(`SELECT bitmap_to_string(users) AS users FROM ${table.identifier}`)).toEqual([
      { users: "13,23" },
    ]);
  });

  test("a definition has a column list, takes options in every spelling, and goes without its data", async () => {
    const table = await db.createTable(SCORE_TABLE);
    const entries = Object.entries(table.options);
    const options = entries.map(([key], at) => [`${key} ?`, `\`${key}\` = ?`, `'${key}' ?`][at % 3]);
    const name = uniqueName();
    const create = (start: string) =>
      spark.sql(
        `${start} ${name} (score BIGINT COMMENT 'a)', id INT) using ${db.format.toUpperCase()} options (${options}, read.pushdown true)`,
        entries.map(([, value]) => value),
      );
    await create("create temp view");
    await expect(create("CREATE TABLE")).rejects.toThrow("already exists");
    await expect(create("CREATE TEMPORARY VIEW")).rejects.toThrow("already exists");
    await create("CREATE TABLE IF NOT EXISTS");
    await create("CREATE OR REPLACE TEMPORARY VIEW");
    await spark.sql(`INSERT INTO ${name} VALUES (100, 1)`);
    expect((await answer(spark, `DESCRIBE ${name}`)).map((row) => row.slice(0, 2).join(" "))).toEqual([
      "score bigint",
      "id int",
    ]);
    expect(await answer(spark, `SHOW TABLES LIKE '${name}'`)).toEqual([["", name, true]]);
    await spark.sql(`DROP TABLE IF EXISTS ${name} PURGE`);
    await expect(spark.sql(`INSERT INTO ${name} VALUES (100, 2)`)).rejects.toThrow("TABLE_OR_VIEW_NOT_FOUND");
    expect(await stored(table)).toEqual([[1, "", 100]]);
  });

  test("a view that replaces a definition no longer leads to the database", async () => {
    const table = await db.createTable(SCORE_TABLE);
    for (const replace of [
      () => spark.range(1).createOrReplaceTempView(table.name),
      () => spark.sql(`CREATE OR REPLACE TEMP VIEW ${table.name} AS SELECT 1`),
      () => spark.catalog.dropTempView(table.name),
    ]) {
      await spark.sql(`CREATE OR REPLACE TEMP VIEW ${table.name} ${using(db, table.options)}`);
      await replace();
      await expect(spark.sql(`INSERT INTO ${table.name} VALUES (1, 'a', 1)`)).rejects.toMatchObject({
        name: "SparkError",
      });
    }
  });

  test("CREATE TABLE AS SELECT makes a missing table, and adds to one that is there", async () => {
    const table = await db.createTable(SCORE_TABLE);
    const options = {
      ...table.options,
      ...db.tuning({
        shared: {
          "table.identifier": `${table.identifier}_new`,
          "write.create.keys": "id",
          "write.create.properties.replication_num": 1,
        },
      }),
    };
    await spark.sql(`CREATE TABLE ${table.name}_a ${using(db, options)} AS SELECT :id AS id`, { id: 1 });
    await spark.sql(
      `CREATE TABLE ${table.name}_b ${using(db, options)} SELECT id + 1 AS id FROM ${table.name}_a`,
    );
    expect(await answer(spark, `SELECT * FROM ${table.name}_b ORDER BY id`)).toEqual([[1], [2]]);
  });

  test("the writers and spark.table see a definition, and a write renews its cache", async () => {
    const table = await db.createTable(SCORE_TABLE);
    const row = (id: number) => spark.createDataFrame([{ score: id * 10, id, name: "a" }]);
    await row(1).write.format(db.format).options(table.options).saveAsTable(table.name);
    await expect(row(9).write.saveAsTable(table.name)).rejects.toThrow("already exists");
    await row(9).write.mode("ignore").saveAsTable(table.name);
    await spark.sql(`CACHE TABLE ${table.name}`);
    await row(2).write.mode("append").saveAsTable(table.name);
    await row(3).select("id", "name", "score").toDF("x", "y", "z").write.insertInto(table.name);
    await row(4).writeTo(table.name).append();
    expect(await spark.table(table.name).where("score = id * 10").count()).toBe(4);
    expect(await spark.read.option("filter.query", "id > 3").table(table.name).count()).toBe(1);
    await expect(row(5).writeTo(table.name).overwrite("id = 5")).rejects.toThrow("overwritten whole");
    await row(5).writeTo(table.name).overwrite(F.lit(true));
    expect(await stored(table)).toEqual([[5, "a", 50]]);
    await spark.sql(`DROP TABLE ${table.name}`);
  });

  test("what is not supported is refused by name", async () => {
    const { name } = await defined(spark, db);
    for (const [text, what] of [
      [`UPDATE ${name} SET score = 1`, "UPDATE"],
      [`WITH a AS (SELECT 1) DELETE FROM ${name}`, "DELETE FROM"],
      [`MERGE INTO ${name} USING a ON true WHEN MATCHED THEN DELETE`, "MERGE INTO"],
      [`ALTER TABLE ${name} RENAME TO a`, "ALTER TABLE"],
      [`truncate table ${name}`, "TRUNCATE TABLE"],
      [`INSERT INTO ${name} PARTITION (id = 1) VALUES ('a', 1)`, "INSERT … PARTITION"],
      [`EXPLAIN INSERT INTO ${name} VALUES (1, 'a', 1)`, "INSERT inside EXPLAIN"],
      [`FROM a INSERT INTO b SELECT 1 INSERT INTO ${name} SELECT 1`, "More than one INSERT in a statement"],
    ] as const) {
      await expect(spark.sql(text)).rejects.toThrow(`${what} is not supported on ${name}`);
    }
    await expect(spark.range(1).mergeInto(name, "true").whenMatched().delete().merge()).rejects.toThrow(
      "not supported on",
    );
    await expect(spark.readStream.format("rate").load().writeStream.toTable(name)).rejects.toThrow(
      "not supported on",
    );
  });

  test("SQL text pushes its columns and filters down", async () => {
    const table = await numbers(spark, db, 2000);
    const { proxy, options } = await mysqlProxy(db);
    await spark.sql(`CREATE TABLE ${table.name} ${using(db, { ...table.options, ...options })}`);
    const bytesOf = async (rest: string) => {
      const before = proxy.bytes();
      await answer(spark, `SELECT ${rest}`, { id: 7 });
      return proxy.bytes() - before;
    };
    const all = await bytesOf(`max(body) FROM ${table.name}`);
    expect(await bytesOf(`max(body) FROM ${table.name} WHERE id = :id`)).toBeLessThan(all / 20);
    expect(await bytesOf(`max(id) FROM ${table.name}`)).toBeLessThan(all / 5);
  });
});
