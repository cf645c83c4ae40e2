import type { Table } from "apache-arrow";
import { expect, test } from "vitest";
import { createTable, sql, starrocks, type TestTable } from "../../support/starrocks.ts";
import { T, text } from "../reads/thrift-wire.ts";
import { basic, send } from "./raw-http.ts";
import { type Plan, scannerFor, selectedColumns } from "./raw-scan.ts";

const api = ({ database, name }: TestTable, action: string) =>
  `http://${starrocks.feHttp}/api/${database}/${name}/${action}`;
const askPlan = (table: TestTable, query: string, headers = {}) =>
  send("POST", api(table, "_query_plan"), headers, JSON.stringify({ sql: query }));
const planOf = async (table: TestTable, columns = "*", where = "true") =>
  (await askPlan(table, `SELECT ${columns} FROM ${table.identifier} WHERE ${where}`)).json as unknown as Plan;
const ids = (batches: Table[]) =>
  batches.flatMap((batch) => [...(batch.getChildAt(0) ?? [])]).sort((a, b) => a - b);
const upTo = (length: number) => Array.from({ length }, (_, index) => index + 1);

async function numbers(distribution = "HASH (id)") {
  const table = await createTable(`(id INT) DUPLICATE KEY (id) DISTRIBUTED BY ${distribution} BUCKETS 3`);
  await sql(`INSERT INTO ${table.identifier} SELECT * FROM TABLE(generate_series(1, 500))`);
  return table;
}

test.each(["HASH (id)", "RANDOM"])(
  "tablets by %s hold each row once, as of the plan",
  async (distribution) => {
    const table = await numbers(distribution);
    const plan = await planOf(table, "id", "id <= 400");
    await sql(`DELETE FROM ${table.identifier} WHERE id < 100`);
    await sql(`INSERT INTO ${table.identifier} VALUES (0)`);
    const scanner = await scannerFor(plan);
    const parts: Table[][] = [];
    for (const tablet of Object.keys(plan.partitions)) parts.push(await scanner.read([tablet]));
    expect(parts.map((part) => part.length > 0)).toEqual([true, true, true]);
    expect(parts.flat().every((batch) => batch.numRows <= 100)).toBe(true);
    expect(ids(parts.flat())).toEqual(upTo(400));
  },
);

test("TABLET(…) selects the rows that a scan of the tablet gives", async () => {
  const table = await numbers();
  const plan = await planOf(table);
  const [tablet = ""] = Object.keys(plan.partitions);
  const rows = await sql(`SELECT id FROM ${table.identifier} TABLET(${tablet}) ORDER BY id`);
  expect(rows.map(({ id }) => id)).toEqual(ids(await (await scannerFor(plan)).read([tablet])));
  await expect(sql(`SELECT id FROM ${table.identifier} TABLET(1)`)).rejects.toThrow(/tablet/i);
});

test("a plan is for a filtered scan of the table in its URL", async () => {
  const [table, other] = [await createTable("(id INT) DUPLICATE KEY (id)"), await numbers()];
  const from = `FROM ${table.identifier}`;
  expect((await planOf(table)).partitions).toEqual({});
  for (const [query, status] of [
    [`SELECT id ${from} LIMIT 1`, 400],
    [`SELECT id ${from} ORDER BY id`, 400],
    [`SELECT count(*) ${from}`, 400],
    [`SELECT id FROM (SELECT id ${from}) t`, 400],
    [`SELECT id FROM ${other.identifier}`, 400],
    [`SELECT missing ${from}`, 500],
  ] as const) {
    expect(await askPlan(table, query), query).toMatchObject({ status, json: { status } });
  }
  expect((await askPlan({ ...table, name: "missing" }, `SELECT id ${from}`)).status).toBe(404);
  expect((await askPlan(table, `SELECT id ${from}`, basic("root", "wrong"))).status).toBe(401);
});

test("a batch cannot be fetched twice, nor after its scanner is closed", async () => {
  const scanner = await scannerFor(await planOf(await numbers()));
  const opened = await scanner.open();
  expect((await scanner.next(opened, 0)).code).toBe(0);
  expect((await scanner.next(opened, 0)).code).toBe(31);
  expect([(await scanner.close(opened)).code, (await scanner.close(opened)).code]).toEqual([0, 0]);
  expect((await scanner.next(opened, 100)).code).toBe(31);
  expect((await scanner.open(["1"])).code).toBe(31);
  expect((await scanner.open(undefined, { 5: text("changed") })).code).toBe(33);
  expect((await scanner.open(undefined, { 6: [T.i32, 0] })).code).toBe(33);
  await expect(scanner.open(undefined, { 1: undefined })).rejects.toThrow();
});

test("a scan sends LARGEINT and dates as text", async () => {
  const table = await createTable(
    "(id LARGEINT, day DATE, at DATETIME, price DECIMAL(10, 2), days ARRAY<DATE>) DUPLICATE KEY (id)",
  );
  await sql(
    `INSERT INTO ${table.identifier} VALUES (-7, '0001-01-01', '2024-02-29 01:02:03.000004', 1.5, ['2024-01-01'])`,
  );
  const scanner = await scannerFor(await planOf(table));
  const [batch] = await scanner.read();
  expect(batch?.schema.fields.map(({ type }) => String(type))).toEqual([
    "Utf8",
    "Utf8",
    "Utf8",
    "Decimal[10e+2]",
    "List<Utf8>",
  ]);
  expect(batch?.get(0)?.toArray().map(String)).toEqual([
    "-7",
    "0001-01-01",
    "2024-02-29 01:02:03.000004",
    "150",
    "[2024-01-01]",
  ]);
  const opened = await scanner.open();
  await scanner.close(opened);
  expect(selectedColumns(opened).slice(0, 4)).toEqual([
    ["id", 14],
    ["day", 9],
    ["at", 10],
    ["price", 22],
  ]);
  const { properties } = (await send("GET", api(table, "_schema"), {})).json;
  expect(properties).toContainEqual({
    name: "price",
    type: "DECIMAL64",
    comment: "",
    precision: "10",
    scale: "2",
  });
});
