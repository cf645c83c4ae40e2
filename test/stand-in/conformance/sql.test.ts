import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { DuckDBInstance } from "@duckdb/node-api";
import { expect, onTestFinished, test } from "vitest";
import { connect, createTable, sql, starrocks, uniqueName } from "../../support/starrocks.ts";
import { contents, load, loadState } from "./raw-http.ts";

const KEYED = "(id INT, a INT, b INT) PRIMARY KEY (id) DISTRIBUTED BY HASH (id)";
const RANGES = `PARTITION BY RANGE (day) (PARTITION p1 VALUES LESS THAN ("2024-01-02"), PARTITION p2 VALUES LESS THAN ("2024-01-03"))`;

async function twoDays(partitioning: string) {
  const table = await createTable(`(day DATE NOT NULL, v INT) DUPLICATE KEY (day) ${partitioning}`);
  await sql(`INSERT INTO ${table.identifier} VALUES ('2024-01-01', 1), ('2024-01-02', 2)`);
  return table;
}

test.each<[string, unknown]>([
  [String.raw`'a''b\'\n\\' /* ' */`, "a'b'\n\\"],
  [String.raw`"50%" LIKE '50\%' AND '501' NOT LIKE '50\%' AND 'a\\b' LIKE 'a\\\\b'`, 1],
  ["'a' = 'A'", 0],
  ["NULL <=> NULL", 1],
  ["2 NOT IN (1, NULL)", null],
  ["CAST('2024-01-01' AS DATE) < '2024-01-01 00:00:01'", 1],
  ["CAST('9007199254740993' AS BIGINT) = 9007199254740992", 0],
  ["CAST('nan' AS DOUBLE) > 1", 0],
  ["CAST('x' AS INT)", null],
  ["CASE 1 + 1 WHEN 2 THEN 'two' END", "two"],
  ["1.50 * 2", "3.00"],
  ["hex(from_base64('AP8='))", "00FF"],
  ["date_add('2024-01-31', INTERVAL 1 MONTH)", "2024-02-29 00:00:00"],
  ["bitmap_to_string(bitmap_hash('hello'))", "1321743225"],
  ["array_map(x -> hex(x), ['a', NULL])", '["61",null]'],
  [`get_json_string(parse_json('{"a":{"b":"c"}}'), '$.a.b')`, "c"],
  ["named_struct('a', map{1: [true]})", '{"a":{1:[1]}}'],
])("SELECT %s", async (expression, expected) => {
  expect(await sql(`SELECT ${expression} AS v`)).toEqual([{ v: expected }]);
});

test("queries join, group and sort, with NULL first", async () => {
  const table = await createTable(KEYED);
  await sql(
    `INSERT INTO ${table.identifier} SELECT generate_series, nullif(generate_series % 2, 0), 1 FROM TABLE(generate_series(1, 5))`,
  );
  const rows = await sql(`WITH r AS (SELECT * FROM ${table.identifier} WHERE id > 1)
    SELECT l.a AS odd, count(r.id) AS n FROM ${table.identifier} l LEFT JOIN r ON l.id = r.id
    WHERE NOT EXISTS (SELECT 1 FROM r WHERE r.id = l.id + 100) GROUP BY odd HAVING n > 1 ORDER BY odd`);
  expect(rows).toEqual([
    { odd: null, n: "2" },
    { odd: 1, n: "2" },
  ]);
});

test.each([
  ["(a INT, b INT) DUPLICATE KEY (b)", /first few columns/],
  ["(a DOUBLE, b INT) DUPLICATE KEY (a)", /key column/],
  ["(a INT, b INT) AGGREGATE KEY (a) DISTRIBUTED BY HASH (a)", /aggregate type/],
  ["(a INT, b INT) PRIMARY KEY (a) DISTRIBUTED BY HASH (b)", /not key column/],
  ["(a INT DEFAULT 0)", /syntax error/],
  ["(order INT)", /syntax error/],
])("CREATE TABLE %s is refused", async (definition, message) => {
  await expect(createTable(definition)).rejects.toThrow(message);
});

test("SHOW CREATE TABLE gives a definition that makes the same table", async () => {
  const table = await createTable(
    `(day DATE, \`unit price\` DECIMAL(9,2) NOT NULL DEFAULT "1" COMMENT 'a "b"', s STRUCT<z INT, a ARRAY<STRING>>) DUPLICATE KEY (day) COMMENT "c" ${RANGES} DISTRIBUTED BY HASH (day) BUCKETS 2`,
  );
  const definition = async (name: string) =>
    String((await sql(`SHOW CREATE TABLE ${name}`))[0]?.["Create Table"]).replace(/^[^(]*/, "");
  const text = await definition(table.identifier);
  expect(text).toContain('`unit price` decimal(9, 2) NOT NULL DEFAULT "1"');
  expect(await definition((await createTable(text)).identifier)).toBe(text);
  expect(await definition((await createTable(`LIKE ${table.identifier}`)).identifier)).toBe(text);
});

test("information_schema describes tables in MySQL's terms", async () => {
  const table = await createTable(`(a LARGEINT, b BOOLEAN) DUPLICATE KEY (a) COMMENT "mine"`);
  const where = `WHERE TABLE_SCHEMA = '${table.database}' AND TABLE_NAME = '${table.name}'`;
  expect(
    await sql(
      `SELECT COLUMN_TYPE, COLUMN_KEY FROM information_schema.COLUMNS ${where} ORDER BY ORDINAL_POSITION`,
    ),
  ).toEqual([
    { COLUMN_TYPE: "bigint(20) unsigned", COLUMN_KEY: "DUP" },
    { COLUMN_TYPE: "tinyint(1)", COLUMN_KEY: "" },
  ]);
  expect(
    await sql(
      `SELECT TABLE_COMMENT FROM information_schema.tables ${where} AND CREATE_TIME > now() - INTERVAL 1 HOUR`,
    ),
  ).toEqual([{ TABLE_COMMENT: "mine" }]);
});

test("INSERT takes a label, and a column list updates a Primary Key table in part", async () => {
  const table = await createTable(KEYED);
  const label = uniqueName();
  await sql(`INSERT INTO ${table.identifier} VALUES (1, 1, 1)`);
  const insert = `INSERT INTO ${table.identifier} WITH LABEL ${label} (id, b) VALUES (1, 2)`;
  await sql(insert);
  expect([await loadState(table, label), await contents(table)]).toEqual(["VISIBLE", [[1, 1, 2]]]);
  await expect(sql(insert)).rejects.toThrow(/already been used/);
});

test("INSERT takes a merge condition", async () => {
  const table = await createTable(KEYED);
  await sql(`INSERT INTO ${table.identifier} VALUES (1, 5, 0), (2, 5, 0)`);
  await sql(
    `INSERT INTO ${table.identifier} PROPERTIES ("merge_condition" = "a") VALUES (1, 4, 1), (2, 6, 1)`,
  );
  expect(await contents(table)).toEqual([
    [1, 5, 0],
    [2, 6, 1],
  ]);
});

test("UPDATE … FROM, DELETE and TRUNCATE", async () => {
  const [table, source] = [await createTable(KEYED), await createTable(KEYED)];
  await load(table, "1\t1\t1\n2\t2\t2\n3\t3\t3");
  await load(source, "2\t20\t20\n4\t40\t40");
  await sql(
    `UPDATE /*+ SET_VAR(insert_timeout = 100) */ ${table.identifier} SET a = s.a FROM ${source.identifier} AS s WHERE ${table.name}.id = s.id`,
  );
  await sql(`DELETE FROM ${table.identifier} WHERE b = 3`);
  expect(await contents(table)).toEqual([
    [1, 1, 1],
    [2, 20, 2],
  ]);
  await expect(sql(`UPDATE ${table.identifier} t SET a = 1 WHERE id = 1`)).rejects.toThrow(/syntax error/);
  await sql(`TRUNCATE TABLE ${table.identifier}`);
  expect(await table.count()).toBe(0);
});

test.each([
  ["PARTITION BY (day)", true, [1, 9]],
  ["PARTITION BY date_trunc('day', day)", true, [1, 9]],
  ["PARTITION BY date_trunc('day', day)", false, [9]],
  [RANGES, true, [9]],
])("INSERT OVERWRITE of a table %s with dynamic_overwrite=%s", async (partitioning, dynamic, left) => {
  const table = await twoDays(partitioning);
  await sql(
    `INSERT /*+ SET_VAR(dynamic_overwrite = ${dynamic}) */ OVERWRITE ${table.identifier} SELECT '2024-01-02', 9`,
  );
  expect((await table.rows()).map(({ v }) => v)).toEqual(left);
});

test("an overwrite with a bad row changes nothing", async () => {
  const table = await twoDays(RANGES);
  await expect(
    sql(`INSERT OVERWRITE ${table.identifier} PARTITION (p1) VALUES ('2024-01-01', 8), ('2024-01-02', 9)`),
  ).rejects.toThrow(/filtered data/);
  expect((await table.rows()).map(({ v }) => v)).toEqual([1, 2]);
});

test("a temporary partition is hidden until it replaces another", async () => {
  const table = await twoDays(RANGES);
  await sql(
    `ALTER TABLE ${table.identifier} ADD TEMPORARY PARTITION tp VALUES [("2024-01-02"), ("2024-01-03"))`,
  );
  await load(table, "2024-01-02\t9", { temporary_partitions: "tp" });
  expect(await table.count()).toBe(2);
  await sql(`ALTER TABLE ${table.identifier} REPLACE PARTITION (p2) WITH TEMPORARY PARTITION (tp)`);
  expect(await sql(`SELECT v FROM ${table.identifier} PARTITION (p2)`)).toEqual([{ v: 9 }]);
});

test("an overwrite keeps a table's id, grants and views; a swap does not", async () => {
  const [table, other] = [await createTable(KEYED), await createTable(KEYED)];
  const [view, user] = [uniqueName("v"), uniqueName("u")];
  await sql(
    `CREATE MATERIALIZED VIEW ${table.database}.${view} REFRESH MANUAL AS SELECT id FROM ${table.identifier}`,
  );
  await sql(`CREATE USER ${user}`);
  onTestFinished(async () => void (await sql(`DROP USER ${user}`)));
  await sql(`GRANT SELECT ON ${table.identifier} TO ${user}`);
  const observe = async () => ({
    ...(
      await sql(`SELECT TABLE_ID FROM information_schema.tables_config WHERE TABLE_NAME = '${table.name}'`)
    )[0],
    ...(
      await sql(`SELECT IS_ACTIVE FROM information_schema.materialized_views WHERE TABLE_NAME = '${view}'`)
    )[0],
    granted: JSON.stringify(await sql(`SHOW GRANTS FOR ${user}`)).includes(table.name),
  });
  const before = await observe();
  await sql(`INSERT OVERWRITE ${table.identifier} VALUES (1, 1, 1)`);
  expect(await observe()).toEqual({ ...before, IS_ACTIVE: "true", granted: true });
  await sql(`ALTER TABLE ${table.identifier} SWAP WITH ${other.name}`);
  expect(await observe()).toMatchObject({ IS_ACTIVE: "false", granted: false });
  expect([await table.count(), await other.count()]).toEqual([0, 1]);
});

test("logins and privileges are checked", async () => {
  const table = await createTable(KEYED);
  const user = uniqueName("u");
  await sql(`CREATE USER '${user}'@'%' IDENTIFIED BY 'sécret'`);
  onTestFinished(async () => void (await sql(`DROP USER ${user}`)));
  await sql(`GRANT SELECT ON ALL TABLES IN DATABASE ${table.database} TO USER ${user}`);
  await expect(connect({ user, password: "wrong" })).rejects.toMatchObject({ errno: 1045 });
  const connection = await connect({ user, password: "sécret", database: table.database });
  onTestFinished(() => connection.end());
  expect((await connection.query(`SELECT * FROM ${table.name}`))[0]).toEqual([]);
  await expect(connection.query(`DROP TABLE ${table.name}`)).rejects.toMatchObject({ errno: 5203 });
  await expect(connection.query("SELECT * FROM missing")).rejects.toMatchObject({ errno: 5502 });
});

test("a session keeps its variables, a hint lasts one statement, and KILL QUERY stops one", async () => {
  const connection = await connect({ rowsAsArray: true });
  onTestFinished(() => connection.end());
  await expect(connection.query("SET no_such_variable = 1")).rejects.toMatchObject({ errno: 1193 });
  await connection.query("SET query_timeout = 77");
  await connection.query("SELECT /*+ SET_VAR(query_timeout = 5) */ 1");
  expect((await connection.query("SHOW VARIABLES LIKE 'query\\_time%'"))[0]).toEqual([
    ["query_timeout", "77"],
  ]);

  const outcome = connection.query("SELECT sleep(70)").catch((error) => error);
  await expect
    .poll(async () => JSON.stringify(await sql("SHOW PROCESSLIST")), { timeout: 30_000 })
    .toContain("sleep(70)");
  await sql(`KILL QUERY ${connection.threadId}`);
  expect(await outcome).toBeInstanceOf(Error);
  expect((await connection.query("SELECT connection_id()"))[0]).toEqual([[String(connection.threadId)]]);
});

// A real cluster does not share this machine's files.
test.runIf(starrocks.isStandIn)(
  "FILES() reads Parquet, and shifts timestamps to the session's zone",
  async () => {
    const directory = await mkdtemp(join(tmpdir(), "sparkrocks-files-"));
    onTestFinished(() => rm(directory, { recursive: true }));
    const duck = await (await DuckDBInstance.create()).connect();
    await duck.run(
      `COPY (SELECT 1 AS id, {x: [1.5]} AS s, TIMESTAMP '2024-03-01 00:00:00' AS t) TO '${directory}/a.parquet'`,
    );
    const table = await createTable("(id BIGINT, s STRUCT<y ARRAY<DOUBLE>>, t DATETIME)");
    await sql(
      `INSERT INTO ${table.identifier} SELECT id, s, t FROM FILES("path" = "file://${directory}/*.parquet", "format" = "parquet")`,
    );
    expect(await contents(table)).toEqual([["1", '{"y":[1.5]}', "2024-03-01 08:00:00"]]);
  },
);
