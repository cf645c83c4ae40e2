import { mkdirSync, writeFileSync } from "node:fs";
import { afterAll, expect, test } from "vitest";
import { StorageLevel } from "../../src/sql/index.ts";
import { testSession } from "../support/spark.ts";
import { scratchPaths, since, tuples } from "./support.ts";

const spark = await testSession();
const { catalog } = spark;
const scratch = scratchPaths();
const database = `catalog_${spark.sessionId.slice(0, 8)}`;
await spark.sql(`CREATE DATABASE ${database} COMMENT 'ours' LOCATION '${scratch("database")}'`);
await catalog.setCurrentCatalog("spark_catalog");
await catalog.setCurrentDatabase(database);
afterAll(() => spark.sql(`DROP DATABASE ${database} CASCADE`));

const names = (entries: { name: string }[]) => entries.map(({ name }) => name).sort();

test("databases", async () => {
  expect(await catalog.currentDatabase()).toBe(database);
  expect(await catalog.listDatabases({ pattern: database })).toEqual([
    {
      name: database,
      catalog: "spark_catalog",
      description: "ours",
      locationUri: `file:${scratch("database")}`,
    },
  ]);
  expect([await catalog.databaseExists(database), await catalog.databaseExists("absent")]).toEqual([
    true,
    false,
  ]);
});

test("tables, views and functions", async () => {
  const table = await catalog.createTable("kept", { source: "json", schema: "id INT", description: "ids" });
  expect(await table.dtypes()).toEqual([["id", "int"]]);
  await table.createTempView("passing");
  expect(await catalog.getTable("kept")).toEqual({
    name: "kept",
    catalog: "spark_catalog",
    namespace: [database],
    description: "ids",
    tableType: "MANAGED",
    isTemporary: false,
  });
  expect(names(await catalog.listTables(database))).toEqual(["kept", "passing"]);
  expect(names(await catalog.listTables({ pattern: "k*" }))).toEqual(["kept"]);
  expect(await catalog.tableExists("kept", { dbName: "default" })).toBe(false);
  expect(await catalog.listColumns("kept")).toMatchObject([
    { name: "id", dataType: "int", nullable: true, isPartition: false },
  ]);
  expect(names(await catalog.listFunctions({ pattern: "acos*" }))).toEqual(["acos", "acosh"]);
  expect([await catalog.dropTempView("passing"), await catalog.dropTempView("passing")]).toEqual([
    true,
    false,
  ]);
});

test("an external table is cached and refreshed", async () => {
  mkdirSync(scratch("files"));
  const addFile = (id: number) => writeFileSync(scratch(`files/${id}.csv`), `id\n${id}\n`);
  addFile(1);
  const table = await catalog.createTable("files", { path: scratch("files"), source: "csv", header: true });
  await catalog.cacheTable("files", { storageLevel: StorageLevel.DISK_ONLY });
  expect([await catalog.isCached("files"), await table.storageLevel()]).toEqual([
    true,
    StorageLevel.DISK_ONLY,
  ]);
  expect(await table.count()).toBe(1);
  addFile(2);
  await catalog.refreshTable("files");
  expect(await table.count()).toBe(2);
  addFile(3);
  await catalog.refreshByPath(scratch("files"));
  expect(await tuples(table)).toEqual([["1"], ["2"], ["3"]]);
  await catalog.uncacheTable("files");
  expect(await catalog.isCached("files")).toBe(false);
});

test("partitions are recovered", async () => {
  await spark.sql("CREATE TABLE parts (id INT, day INT) USING json PARTITIONED BY (day)");
  mkdirSync(scratch("database/parts/day=1"));
  await catalog.recoverPartitions("parts");
  expect(await tuples(spark.sql("SHOW PARTITIONS parts"))).toEqual([["day=1"]]);
  await since(spark, "4.2", async () =>
    expect(await catalog.listPartitions("parts")).toEqual([{ partition: "day=1" }]),
  );
});

test("the definitions of Spark 4.2", () =>
  since(spark, "4.2", async () => {
    const other = `${database}_other`;
    await catalog.createDatabase(other, { properties: { team: "data" } });
    await catalog.createDatabase(other, { ifNotExists: true });
    await spark.sql(`CREATE TABLE ${other}.t USING json TBLPROPERTIES ('a' = 'b') AS SELECT 1 AS id`);
    await spark.sql(`CREATE VIEW ${other}.v AS SELECT 1`);
    expect(await catalog.getTableProperties(`${other}.t`)).toMatchObject({ a: "b" });
    expect(await catalog.getCreateTableString(`${other}.t`)).toMatch(/^CREATE TABLE .*USING json/s);
    await catalog.analyzeTable(`${other}.t`);
    expect(String(await tuples(spark.sql(`DESCRIBE EXTENDED ${other}.t`)))).toContain("1 rows");
    await catalog.truncateTable(`${other}.t`);
    expect(await spark.table(`${other}.t`).count()).toBe(0);

    expect(names(await catalog.listViews(other))).toEqual(["v"]);
    await catalog.dropView(`${other}.v`);
    await catalog.dropTable(`${other}.absent`, { ifExists: true });
    expect(names(await catalog.listTables(other))).toEqual(["t"]);
    await catalog.dropDatabase(other, { cascade: true });
    expect(await catalog.databaseExists(other)).toBe(false);
  }));
