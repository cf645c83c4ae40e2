import { LoadError } from "sparkrocks";
import { StreamLoader } from "sparkrocks/stream-load";
import { expect, test } from "vitest";
import { starRocksDatabase, type WriteTuning } from "../support/databases.ts";
import type { Fault, FaultProxy } from "../support/fault-proxy.ts";
import { testSession } from "../support/spark.ts";
import { createTable, starrocks } from "../support/starrocks.ts";
import { DUPLICATE_TABLE, failureOf, proxyFor, UPLOAD } from "../support/writes.ts";

const spark = await testSession();
const ROWS = 200;
const numbered = spark.range(0, ROWS, 1, 1).selectExpr("id", "concat('row ', id) AS name");
const loader = new StreamLoader({
  nodes: [starrocks.feHttp],
  user: starrocks.user,
  password: starrocks.password,
});
const SEVERAL_REQUESTS = { maxRetries: 2, shared: { "write.atomic": true, "write.chunk.limit": "1k" } };

async function setUp(tuning: WriteTuning = {}) {
  const [table, proxy] = await Promise.all([createTable(DUPLICATE_TABLE), proxyFor(starRocksDatabase)]);
  const options = starRocksDatabase.tuning({
    feHttp: proxy.address,
    maxRetries: 0,
    retryIntervalMs: 1,
    ...tuning,
  });
  return { table, proxy, writer: numbered.write.format("starrocks").options(table.options).options(options) };
}

/** The transaction calls that did the work, without the redirects on the way. */
function calls(proxy: FaultProxy) {
  const served = proxy.matching({ path: "/api/transaction/" }).filter(({ reply }) => reply?.status !== 307);
  return served.map(({ path }) => path.split("/").at(-1));
}

test("without retries a load is a transaction, unless that is turned off", async () => {
  const { table, proxy, writer } = await setUp();
  expect((await writer.save()).rowsLoaded).toBe(ROWS);
  expect(calls(proxy)).toEqual(["begin", "load", "prepare", "commit"]);
  expect(proxy.matching({ hop: "fe", method: "PUT" })).toEqual([]);

  proxy.reset();
  await writer.option("starrocks.write.enable.transaction-stream-load", false).save();
  expect([calls(proxy), proxy.matching(UPLOAD).length]).toEqual([[], 1]);
  expect(await table.count()).toBe(2 * ROWS);
});

test.each<[string, Fault]>([
  ["is lost", { kind: "drop" }],
  ["loses its reply", { kind: "drop-reply" }],
  [
    "says publish timeout",
    { kind: "answer", forward: true, body: { Status: "FAILED", Message: "publish timeout: 20000" } },
  ],
])("a commit that %s is repeated", async (_, fault) => {
  const { table, proxy, writer } = await setUp();
  proxy.inject({ path: "transaction/commit" }, fault);
  expect((await writer.save()).rowsLoaded).toBe(ROWS);
  expect(await table.count()).toBe(ROWS);
});

test.each(["begin", "load", "prepare"])(
  "doubt about %s rolls back, and leaves nothing open",
  async (call) => {
    const { table, proxy, writer } = await setUp();
    proxy.inject({ hop: "be", path: `transaction/${call}` }, { kind: "drop-reply" });
    const error = await failureOf(writer.save(), LoadError);
    expect(error).toMatchObject({ committed: { rowsLoaded: 0 }, uncertainLabels: [] });
    expect(await loader.labelState(table.database, error.label ?? "")).toBe("aborted");
    expect(await table.count()).toBe(0);
  },
);

test("a prepared transaction that expires fails the write, which says what was committed", async () => {
  const tuning = {
    rowsPerLoad: 120,
    properties: { prepared_timeout: "1" },
    shared: { "write.concurrency": 1 },
  };
  const { table, proxy, writer } = await setUp(tuning);
  proxy.script((request) => {
    if (request !== proxy.matching({ path: "transaction/commit" })[1]) return undefined;
    const state = () => loader.labelState(table.database, String(request.headers.label));
    return {
      kind: "delay",
      until: expect
        .poll(state, { timeout: 60_000 })
        .toBe("aborted")
        .then(() => {}),
    };
  });
  const error = await failureOf(writer.save(), LoadError);
  expect(error).toMatchObject({
    committed: { rowsLoaded: 120, labels: [expect.any(String)] },
    uncertainLabels: [],
  });
  expect(await table.count()).toBe(120);
});

test("a signal rolls back the open transaction", async () => {
  const { table, proxy, writer } = await setUp();
  const controller = new AbortController();
  proxy.script(({ path }) => {
    if (!path.endsWith("transaction/prepare")) return undefined;
    controller.abort();
    return { kind: "hang" };
  });
  const error = await failureOf(writer.save({ signal: controller.signal }), LoadError);
  expect(error).toMatchObject({ cause: { name: "AbortError" }, uncertainLabels: [] });
  expect(await loader.labelState(table.database, error.label ?? "")).toBe("aborted");
});

test.each(["csv", "json"])(
  "an atomic %s write over chunk.limit is one transaction, sent again whole after a break",
  async (format) => {
    const { table, proxy, writer } = await setUp({ ...SEVERAL_REQUESTS, properties: { format } });
    proxy.script((request) =>
      request === proxy.matching({ path: "transaction/load" })[1] ? { kind: "drop-reply" } : undefined,
    );
    expect(await writer.save()).toMatchObject({ rowsLoaded: ROWS, labels: [expect.any(String)] });
    expect(calls(proxy).join(" ")).toMatch(/^begin load load rollback begin (load ){3,}prepare commit$/);
    expect(await table.count()).toBe(ROWS);
  },
);

test("a transaction that holds other rows than were sent is not committed", async () => {
  const { table, proxy, writer } = await setUp(SEVERAL_REQUESTS);
  proxy.inject({ path: "transaction/load" }, { kind: "answer", body: { Status: "OK" } });
  await writer.save();
  expect(calls(proxy).join(" ")).toMatch(/prepare rollback begin/);
  expect(await table.count()).toBe(ROWS);
});

test("without transactions, an atomic write over chunk.limit is refused", async () => {
  const { table, writer } = await setUp(SEVERAL_REQUESTS);
  await expect(writer.option("starrocks.write.enable.transaction-stream-load", false).save()).rejects.toThrow(
    "write.chunk.limit",
  );
  expect(await table.count()).toBe(0);
});
