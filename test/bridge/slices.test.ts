import { setTimeout as sleep } from "node:timers/promises";
import { expect, test, vi } from "vitest";
import { resultBatches } from "../../src/bridge/result-batches.ts";
import type { ExecutePlanResponse } from "../../src/connect/gen/base.ts";
import { fromLiteral } from "../../src/connect/literal-value.ts";
import { all, column, ids, plain, sliced, sql, TINY, testClient } from "./support.ts";

const client = testClient();
const NOW = "bigint(reflect('java.lang.System', 'currentTimeMillis'))";

test.each([
  ["one fat partition", "SELECT id, md5(string(id)) FROM range(0, 10000, 1, 1)"],
  ["skewed and empty partitions", "SELECT id, md5(string(id)) FROM range(0, 80000, 1, 9) WHERE id < 10000"],
  ["300 tiny partitions", "SELECT id FROM range(0, 10000, 1, 300)"],
  ["a sort", "SELECT 9999 - id AS n, md5(string(id)) FROM range(0, 10000, 1, 3) ORDER BY n"],
  ["a sort with a limit", "SELECT 19999 - id AS n FROM range(0, 20000, 1, 3) ORDER BY n LIMIT 10000"],
])("%s gives each row once, in order", async (_, query) => {
  expect(column(await all(sliced(client, query)))).toEqual(ids(10000));
});

test("a shuffle by a value that differs on every run gives each row once", async () => {
  const query = `SELECT /*+ REPARTITION(20, key) */ id
    FROM (SELECT id, reflect('java.util.UUID', 'randomUUID') AS key FROM range(0, 5000, 1, 3))`;
  const rows = column(await all(sliced(client, query)));
  expect(rows.sort((a, b) => Number(a - b))).toEqual(ids(5000));
});

test("rows wider than every limit arrive one to a batch", async () => {
  const batches = await all(sliced(client, "SELECT repeat(string(id), 10000000) FROM range(0, 3, 1, 1)"));
  expect(batches.map(({ numRows }) => numRows)).toEqual([1, 1, 1]);
  expect(column(batches).map((text, id) => text === String(id).repeat(10_000_000))).toEqual([
    true,
    true,
    true,
  ]);
});

test("an empty result gives no batch", async () => {
  expect(await all(sliced(client, "SELECT id FROM range(100) WHERE id < 0"))).toEqual([]);
  expect(await all(sliced(client, "SELECT id FROM range(0)"))).toEqual([]);
});

test("a small result takes two requests", async () => {
  await all(sliced(client, "SELECT 1"));
  const execute = vi.spyOn(client, "execute");
  const batches = sliced(client, "SELECT id FROM range(0, 2, 1, 2)", { limits: { lingerMs: 60_000 } });
  expect(column(await all(batches))).toEqual(ids(2));
  expect(execute).toHaveBeenCalledTimes(2);
  execute.mockRestore();
});

test("Spark waits for a slow consumer, which can run other queries meanwhile", async () => {
  const batches = sliced(client, `SELECT ${NOW}, sha2(string(id), 512) FROM range(0, 8000, 1, 40)`);
  await batches.next();
  await sleep(1000);
  const [resumedAt] = column(await all(sliced(client, `SELECT ${NOW} FROM range(1)`)));
  const computedAt = column(await all(batches));
  expect(computedAt.filter((time) => time > resumedAt).length).toBeGreaterThan(1000);
});

test("observed metrics cover every wave", async () => {
  const aggregates = ["count(*) AS n", "sum(id) AS total", "max(string(id)) AS last"];
  const collectMetrics = {
    input: sql("SELECT id FROM range(0, 1000, 1, 12)"),
    name: "größe",
    metrics: aggregates.map((expression) => ({ expressionString: { expression } })),
  };
  const responses: ExecutePlanResponse[] = [];
  const plan = { common: { planId: 1n }, collectMetrics };
  await all(
    resultBatches(client, plan, { limits: TINY, onResponse: (response) => responses.push(response) }),
  );
  const observed = responses.flatMap(({ observedMetrics = [] }) => observedMetrics);
  expect(observed).toMatchObject([{ name: "größe", keys: ["n", "total", "last"] }]);
  expect(observed[0]?.values?.map((value) => fromLiteral(value))).toEqual([1000n, 499500n, "999"]);
});

test("a cached plan is read from its cache, and stays cached", async () => {
  const query = "SELECT reflect('java.util.UUID', 'randomUUID') FROM range(0, 5, 1, 1)";
  await plain(client, `CACHE TABLE uuids AS ${query}`);
  const expected = column(await plain(client, "TABLE uuids"));
  expect(column(await all(sliced(client, "TABLE uuids")))).toEqual(expected);
  expect(column(await plain(client, "TABLE uuids"))).toEqual(expected);
  await plain(client, "UNCACHE TABLE uuids");
});

test("Spark's errors come through, from analysis and from a late task", async () => {
  await expect(all(sliced(client, "SELECT nope FROM range(1)"))).rejects.toMatchObject({
    errorClass: expect.stringContaining("UNRESOLVED_COLUMN"),
  });
  const failing = "SELECT IF(id = 999, raise_error('row 999 is bad'), id) FROM range(0, 1000, 1, 12)";
  await expect(all(sliced(client, failing))).rejects.toThrow("row 999 is bad");
});
