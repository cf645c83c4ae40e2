import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { DuckDBInstance } from "@duckdb/node-api";
import { describe, expect, test } from "vitest";
import { createDorisTable, createTable, doris, sql } from "../../support/doris.ts";
import { uniqueName } from "../../support/starrocks.ts";
import { loadState } from "./doris-http.ts";
import { contents } from "./raw-http.ts";

const BY_DAY = "(day DATE NOT NULL, n INT) DUPLICATE KEY (day) PARTITION BY date_trunc('day', day)";

describe.concurrent("Doris' SQL", () => {
  test("SHOW CREATE TABLE spells types in Doris' way, and its text makes the same table", async () => {
    const table = await createTable(
      '(id BIGINT NOT NULL, s STRING DEFAULT "x" COMMENT "DATETIME", t DATETIME, p STRUCT<a DECIMAL(9,2), b MAP<INT, STRING>>) PRIMARY KEY (id)',
    );
    const definition = async (identifier: string) =>
      String((await sql(`SHOW CREATE TABLE ${identifier}`))[0]?.["Create Table"]).replace(/^[^(]*/, "");
    const text = await definition(table.identifier);
    expect(text).toContain(
      '  `id` bigint NOT NULL,\n  `s` text NULL DEFAULT "x" COMMENT "DATETIME",\n  `t` datetime(6) NULL,\n  `p` struct<a:decimal(9,2),b:map<int,text>> NULL\n) ENGINE=OLAP\nUNIQUE KEY(`id`)',
    );
    expect(text).toContain('"enable_unique_key_merge_on_write" = "true"');
    expect(await definition((await createDorisTable(text)).identifier)).toBe(text);
  });

  test.for([
    "(id INT) PRIMARY KEY (id) DISTRIBUTED BY HASH(id)",
    "(id STRING) DUPLICATE KEY (id) DISTRIBUTED BY HASH(id)",
    "(id INT, v VARBINARY) DISTRIBUTED BY HASH(id)",
    "(id INT, v STRUCT<a INT>) DISTRIBUTED BY HASH(id)",
    "(id INT, v ARRAY<JSON>) DISTRIBUTED BY HASH(id)",
  ])("refuses %s", async (definition) => {
    await expect(createDorisTable(definition)).rejects.toThrow("errCode = 2, detailMessage = ");
  });

  test("INSERT takes a label, casts text, and gives unlisted columns their defaults", async () => {
    const table = await createTable(
      '(id INT NOT NULL, s VARCHAR(3) DEFAULT "d", a ARRAY<INT>, t DATETIME(1)) PRIMARY KEY (id)',
    );
    const label = uniqueName();
    await sql(`INSERT INTO ${table.identifier} VALUES (1, 'old', [1], NULL)`);
    await sql(
      `INSERT INTO ${table.identifier} WITH LABEL ${label} (id, a, t) SELECT number + 1, '[2,3]', CAST('1969-01-01 00:00:00.25' AS DATETIME(6)) FROM numbers("number" = "1")`,
    );
    expect(await contents(table)).toEqual([[1, "d", "[2, 3]", "1969-01-01 00:00:00.3"]]);
    expect(await loadState(table, label)).toBe("VISIBLE");
    await expect(sql(`INSERT INTO ${table.identifier} (id, s) VALUES (2, 'long')`)).rejects.toThrow(
      "filtered data in strict mode",
    );
  });

  test("INSERT OVERWRITE replaces named, detected or all partitions, and creates one only if told", async () => {
    const table = await createTable(BY_DAY);
    const overwrite = async (rest: string) => {
      await sql(`INSERT OVERWRITE TABLE ${table.identifier} ${rest}`);
      return (await contents(table)).map(([, n]) => n);
    };
    await sql(`INSERT INTO ${table.identifier} VALUES ('2024-01-01', 1), ('2024-01-02', 2)`);
    const partitions = await sql(`SHOW PARTITIONS FROM ${table.identifier}`);
    expect(partitions.map((row) => row.PartitionName)).toEqual(["p20240101000000", "p20240102000000"]);
    expect(await overwrite("PARTITION (p20240101000000) SELECT '2024-01-01', 3")).toEqual([3, 2]);
    expect(
      await overwrite(`PARTITION (*) WITH LABEL ${uniqueName()} (day, n) SELECT '2024-01-02', 4`),
    ).toEqual([3, 4]);
    await expect(overwrite("SELECT '2024-01-03', 5")).rejects.toThrow("filtered data");
    expect(
      await overwrite("SELECT /*+ SET_VAR(enable_auto_create_when_overwrite = true) */ '2024-01-03', 5"),
    ).toEqual([5]);
  });

  test("UPDATE, DELETE and a partial INSERT change a unique table", async () => {
    const table = await createTable("(id INT NOT NULL, n INT, v VARIANT) PRIMARY KEY (id)");
    await sql(`INSERT INTO ${table.identifier} VALUES (1, 1, '{"a": 1}'), (2, 2, NULL), (3, 3, NULL)`);
    await sql(`UPDATE ${table.identifier} SET n = n + 10 WHERE id = 2`);
    await sql(`DELETE FROM ${table.identifier} WHERE id = 3`);
    await sql(
      `INSERT INTO ${table.identifier} (id, n) SELECT /*+ SET_VAR(enable_unique_key_partial_update = true) */ 1, 5`,
    );
    expect(await contents(table)).toEqual([
      [1, 5, '{"a":1}'],
      [2, 12, null],
    ]);
    const columns = await sql(
      `SELECT COLUMN_TYPE t FROM information_schema.columns WHERE TABLE_NAME = '${table.name}' ORDER BY ORDINAL_POSITION`,
    );
    expect(columns.at(-1)).toEqual({ t: "variant" });
  });

  test("a table is copied, replaced and truncated", async () => {
    const [table, copy] = [await createTable(BY_DAY), uniqueName()];
    await sql(`CREATE TABLE ${doris.database}.${copy} LIKE ${table.identifier}`);
    await sql(`INSERT INTO ${doris.database}.${copy} VALUES ('2024-01-01', 1)`);
    await sql(`ALTER TABLE ${table.identifier} REPLACE WITH TABLE ${copy} PROPERTIES ('swap' = 'false')`);
    expect([await table.count(), await sql(`SHOW TABLES FROM ${doris.database} LIKE '${copy}'`)]).toEqual([
      1,
      [],
    ]);
    await sql(`TRUNCATE TABLE internal.${table.identifier}`);
    expect(await table.count()).toBe(0);
  });

  test.runIf(doris.isStandIn)("LOCAL() reads Parquet from a mounted path", async ({ onTestFinished }) => {
    const folder = await mkdtemp(join(tmpdir(), "stand-in-"));
    onTestFinished(() => rm(folder, { recursive: true }));
    const duck = await (await DuckDBInstance.create()).connect();
    await duck.run(`COPY (SELECT 7 AS n) TO '${folder}/a.parquet'`);
    duck.closeSync();
    const from = `LOCAL("file_path" = "${folder}/*.parquet", "format" = "parquet"`;
    expect(await sql(`SELECT n FROM ${from}, "shared_storage" = "true")`)).toEqual([{ n: 7 }]);
    await expect(sql(`SELECT n FROM ${from})`)).rejects.toThrow("'backend_id' is required");
  });
});
