import { expect, test } from "vitest";
import { createDorisTable, doris, sql } from "../../support/doris.ts";
import { basic, send } from "./raw-http.ts";
import { type Plan, scannerFor, selectedColumns } from "./raw-scan.ts";

async function events() {
  const table = await createDorisTable(`(id INT, price DECIMAL(20, 2), name STRING, at DATETIME(3))
    DUPLICATE KEY (id) DISTRIBUTED BY HASH (id) BUCKETS 2 PROPERTIES ("replication_num" = "1")`);
  await sql(
    `INSERT INTO ${table.identifier} VALUES (1, 1.5, 'a', '1970-01-01 08:00:01.5'), (2, 2, 'b', NULL)`,
  );
  const api = `http://${doris.feHttp}/api/${table.database}/${table.name}`;
  const login = basic(doris.user, doris.password);
  return {
    from: `FROM ${table.identifier}`,
    schema: async () => (await send("GET", `${api}/_schema`, login)).json,
    plan: async (query: string) =>
      (await send("POST", `${api}/_query_plan`, login, JSON.stringify({ sql: query }))).json,
  };
}

test("_schema names types by their storage, and a refused plan has code 0", async () => {
  const { from, schema, plan } = await events();
  const properties = [
    { type: "INT" },
    { type: "DECIMAL128", precision: "20", scale: "2" },
    { type: "STRING" },
    { type: "DATETIMEV2" },
  ];
  expect(await schema()).toMatchObject({ code: 0, data: { status: 200, keysType: "DUP_KEYS", properties } });
  expect(await plan(`SELECT id ${from} LIMIT 1`)).toMatchObject({ code: 0, data: { status: 400 } });
  expect(await plan(`SELECT missing ${from}`)).toMatchObject({
    code: 0,
    data: { exception: expect.stringContaining("missing") },
  });
});

test("a scan describes the columns it reads, and counts timestamps by their scale at +08:00", async () => {
  const { from, plan } = await events();
  const scanner = await scannerFor((await plan(`SELECT at, name ${from} WHERE id = 1`)).data as Plan);
  const opened = await scanner.open();
  await scanner.close(opened);
  expect(selectedColumns(opened)).toEqual([
    ["id", 5],
    ["name", 23],
    ["at", 27],
  ]);
  const [batch] = await scanner.read();
  expect(batch?.schema.fields.map(({ type }) => String(type))).toEqual([
    "Timestamp<MICROSECOND, +08:00>",
    "Utf8",
  ]);
  expect(batch?.getChildAt(0)?.data[0]?.values[0]).toBe(1500n);
});
