import { execFile } from "node:child_process";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { pythonEnvironment } from "../../../scripts/python-environment.ts";
import type { Cluster } from "../../support/database-setup.ts";
import { createDorisTable, doris, sql as dorisSql } from "../../support/doris.ts";
import { createTable, sql, starrocks } from "../../support/starrocks.ts";

const SCRIPT = fileURLToPath(new URL("./adbc_read.py", import.meta.url));
const PORT_SETTING = "ADMIN SHOW FRONTEND CONFIG LIKE 'arrow_flight%port'";

async function readWithAdbc({ mysql, user, password }: Cluster, port: unknown, queries: string[]) {
  const { program, env } = await pythonEnvironment("adbc-driver-flightsql==1.13.0");
  const uri = `grpc://${new URL(`mysql://${mysql}`).hostname}:${port}`;
  const request = JSON.stringify({ uri, user, password, queries });
  const { stdout } = await promisify(execFile)(program, [SCRIPT, request], { env, timeout: 60_000 });
  return JSON.parse(stdout);
}

/** What a table of one row and then one row of NULLs gives, from each column's Arrow type and value. */
const twoRows = (...columns: [string, unknown][]) => ({
  types: ["int32", ...columns.map(([type]) => type)],
  columns: [[1, 2], ...columns.map(([, value]) => [value, null])],
});

test("the ADBC driver reads StarRocks' types, a long result and SHOW", async () => {
  const { identifier } =
    await createTable(`(id INT, flag BOOLEAN, big LARGEINT, price DECIMAL(10, 2), day DATE, at DATETIME,
    name STRING, list ARRAY<DOUBLE>, pairs MAP<STRING, INT>, point STRUCT<x INT, y STRING>) DUPLICATE KEY (id)`);
  await sql(`INSERT INTO ${identifier} VALUES (1, true, -18446744073709551617, -1.5, '0001-01-01',
    '2024-02-29 01:02:03.000004', 'é😀', [0.5, NULL], map{'k': NULL}, named_struct('x', 1, 'y', 'b'))`);
  await sql(`INSERT INTO ${identifier} (id) VALUES (2)`);
  const { results, wrongPassword } = await readWithAdbc(starrocks, (await sql(PORT_SETTING))[0]?.Value, [
    `SELECT * FROM ${identifier} ORDER BY id`,
    `SELECT id, name AS id FROM ${identifier} WHERE id = 1`,
    `SELECT name FROM ${identifier} WHERE id = 3`,
    "SELECT * FROM TABLE(generate_series(1, 10000)) ORDER BY 1",
    `SHOW DATABASES LIKE '${starrocks.database}'`,
    `SELECT missing FROM ${identifier}`,
  ]);
  expect(results).toEqual([
    twoRows(
      ["bool", true],
      ["decimal128(38, 0)", "-18446744073709551617"],
      ["decimal128(10, 2)", "-1.50"],
      ["date32[day]", "0001-01-01"],
      ["timestamp[us, tz=UTC]", "2024-02-29 01:02:03.000004+00:00"],
      ["string", "é😀"],
      ["list<item: double>", [0.5, null]],
      ["map<string, int32>", [["k", null]]],
      ["struct<x: int32, y: string>", { x: 1, y: "b" }],
    ),
    { types: ["int32", "string"], columns: [[1], ["é😀"]] },
    { types: ["string"], columns: [[]] },
    { types: ["int64"], columns: [Array.from({ length: 10_000 }, (_, index) => index + 1)] },
    { types: ["string"], columns: [[starrocks.database]] },
    { error: expect.stringMatching(/^INTERNAL.*missing/s) },
  ]);
  expect(wrongPassword.error).toMatch(/UNAUTHENTICATED/i);
});

test("the ADBC driver reads Doris' types, with timestamps in the session's zone", async () => {
  const { identifier } =
    await createDorisTable(`(id INT, big LARGEINT, s DATETIME, ms DATETIME(3), us DATETIME(4), ip IPV4)
    DUPLICATE KEY (id) DISTRIBUTED BY HASH (id) PROPERTIES ("replication_num" = "1")`);
  await dorisSql(`INSERT INTO ${identifier} VALUES (1, -7, '1988-07-01 12:00:00', '1969-12-31 23:59:59.125',
    '2024-02-29 01:02:03.0004', '255.255.255.254'), (2, NULL, NULL, NULL, NULL, NULL)`);
  const { results } = await readWithAdbc(doris, (await dorisSql(PORT_SETTING))[0]?.Value, [
    "SET time_zone = 'Asia/Shanghai'",
    `SELECT * FROM ${identifier} ORDER BY id`,
  ]);
  expect(results[1]).toEqual(
    twoRows(
      ["string", "-7"],
      ["timestamp[s, tz=Asia/Shanghai]", "1988-07-01 12:00:00+09:00"],
      ["timestamp[ms, tz=Asia/Shanghai]", "1969-12-31 23:59:59.125000+08:00"],
      ["timestamp[us, tz=Asia/Shanghai]", "2024-02-29 01:02:03.000400+08:00"],
      ["int32", -2],
    ),
  );
});
