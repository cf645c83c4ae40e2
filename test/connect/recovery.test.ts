import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test, vi } from "vitest";
import { ReleaseExecuteRequest } from "../../src/connect/gen/base.ts";
import { ConnectionError } from "../../src/errors.ts";
import { startGrpcProxy } from "./grpc-proxy.ts";
import {
  createView,
  expectEveryIdOnce,
  failureOf,
  firstColumn,
  gate,
  newClient,
  query,
  remote,
  sleeping,
  wideRows,
} from "./helpers.ts";
import { startTcpProxy } from "./tcp-proxy.ts";

const patiently = { timeout: 30_000 };

describe("a result has no gap and no repeat", () => {
  test("when the connection is cut again and again", async () => {
    const proxy = await startTcpProxy(remote);
    proxy.cutEvery(1_000_000);
    expectEveryIdOnce(await firstColumn(wideRows(newClient(proxy.url), 6000)), 6000);
    expect(proxy.connections()).toBeGreaterThan(4);
  });

  test("when it is cut with a full window of small batches in flight", async () => {
    const proxy = await startTcpProxy(remote);
    const client = newClient(proxy.url);
    const ids = await firstColumn(wideRows(client, 25_000), async (batch) => {
      if (batch !== 1) return;
      await sleep(700);
      proxy.cut();
      await sleep(50);
    });
    expectEveryIdOnce(ids, 25_000);
    expect(proxy.connections()).toBe(2);
  });

  test("when the connection goes silent", async () => {
    const proxy = await startTcpProxy(remote);
    const client = newClient(`${proxy.url}/;grpc_keepalive_timeout_ms=1000`, { keepaliveMs: 500 });
    const ids = await firstColumn(wideRows(client, 25_000), (batch) => batch === 1 && proxy.stall());
    expectEveryIdOnce(ids, 25_000);
    expect(proxy.connections()).toBeGreaterThan(1);
  });

  test.each(["end-early", "go-silent"] as const)("when one stream is made to %s", async (kind) => {
    const proxy = await startGrpcProxy(remote);
    proxy.inject("ExecutePlan", { kind, after: 3 });
    const client = newClient(`${proxy.url}/;grpc_keepalive_timeout_ms=20000`, { keepaliveMs: 100 });
    expectEveryIdOnce(await firstColumn(client.execute(query("SELECT id FROM range(0, 50, 1, 5)"))), 50);
    expect(proxy.calls("ExecutePlan")).toHaveLength(1);
    expect(proxy.calls("ReattachExecute").length).toBeGreaterThan(0);
  });
});

describe("a command runs once", () => {
  test.each([
    ["drop-reply", 1],
    ["drop-request", 2],
  ] as const)("after a %s", async (kind, sends) => {
    const proxy = await startGrpcProxy(remote);
    const client = newClient(proxy.url);
    proxy.inject("ExecutePlan", { kind });
    await client.executeCommand(createView("v"));
    expect(proxy.calls("ExecutePlan")).toHaveLength(sends);
    expect(await firstColumn(client.execute(query("SELECT * FROM v")))).toEqual([0n, 1n, 2n]);
  });

  test("when the first request turns up after the second has finished", async () => {
    const proxy = await startGrpcProxy(remote);
    const client = newClient(proxy.url);
    const late = gate();
    proxy.inject("ExecutePlan", { kind: "delay-request", until: late.opened, reset: true });
    await client.executeCommand(createView("v"));
    await client.executeCommand({ sqlCommand: { sql: "DROP VIEW v" } });
    late.open();
    await proxy.calls("ExecutePlan")[0]?.answered;
    await expect(firstColumn(client.execute(query("SELECT * FROM v")))).rejects.toMatchObject({
      errorClass: "TABLE_OR_VIEW_NOT_FOUND",
    });
  });

  test("and is in doubt where a new session could not be told from the old one", async () => {
    const proxy = await startGrpcProxy(remote);
    const client = newClient(proxy.url);
    proxy.inject("AddArtifacts", { kind: "answer", code: 7, message: "No artifacts here" });
    proxy.inject("ExecutePlan", { kind: "drop-request" });
    const outcome = await client.executeCommand(createView("v")).then(() => "ran", String);
    expect(outcome).toMatch((await client.isAtLeast("4.0")) ? "ran" : "It was not sent again");
  });

  test("and its own failure is reported, not retried", async () => {
    const proxy = await startGrpcProxy(remote);
    const client = newClient(proxy.url);
    await client.executeCommand(createView("v"));
    proxy.inject("ExecutePlan", { kind: "drop-reply" });
    await expect(client.executeCommand(createView("v"))).rejects.toMatchObject({
      errorClass: "TEMP_TABLE_OR_VIEW_ALREADY_EXISTS",
    });
    expect(proxy.calls("ExecutePlan")).toHaveLength(2);
  });

  test("or not at all, if it never gets through", async () => {
    const proxy = await startGrpcProxy(remote);
    proxy.inject("ExecutePlan", { kind: "drop-request" }, 100);
    await expect(newClient(proxy.url).executeCommand(createView("v"))).rejects.toThrow(
      /sent 4 times and never reached Spark/,
    );
  });
});

describe("an outage", () => {
  test("is waited out", async () => {
    const proxy = await startTcpProxy(remote);
    const client = newClient(proxy.url);
    await client.executeCommand(createView("v"));
    proxy.refuse(true);
    const work = Promise.all([
      firstColumn(client.execute(query("SELECT * FROM v"))),
      client.analyze({ ddlParse: { ddlString: "a INT" } }),
    ]);
    await sleep(300);
    proxy.refuse(false);
    const [ids, analysis] = await work;
    expect(ids).toEqual([0n, 1n, 2n]);
    expect(analysis.ddlParse?.parsed?.struct?.fields?.[0]?.name).toBe("a");
  });

  test("longer than retryTimeoutMs is a ConnectionError, and the session works after it", async () => {
    const proxy = await startTcpProxy(remote);
    const client = newClient(proxy.url, { retryTimeoutMs: 200 });
    await client.executeCommand(createView("v"));
    proxy.refuse(true);
    for (const error of await Promise.all(
      [client.config({ getAll: {} }), client.executeCommand(createView("w"))].map(failureOf),
    )) {
      expect(error).toBeInstanceOf(ConnectionError);
      expect(error.message).toMatch(
        /Lost the connection to Spark at 127.0.0.1:\d+.*200 ms \(retryTimeoutMs\)/,
      );
    }
    proxy.refuse(false);
    await vi.waitFor(
      async () => expect(await firstColumn(client.execute(query("SELECT * FROM v")))).toHaveLength(3),
      patiently,
    );
  });

  test("ends at once for a call that is aborted", async () => {
    const proxy = await startTcpProxy(remote);
    const client = newClient(proxy.url);
    await client.version();
    proxy.refuse(true);
    const signal = AbortSignal.timeout(100);
    expect(await failureOf(client.config({ getAll: {} }, { signal }))).toBe(signal.reason);
    proxy.refuse(false);
  });

  test("in the middle of an upload makes it start again", async () => {
    const proxy = await startGrpcProxy(remote);
    const client = newClient(proxy.url);
    await client.version();
    proxy.inject("AddArtifacts", { kind: "drop-request" });
    proxy.inject("AddArtifacts", { kind: "drop-reply" });
    const [hash] = await client.cacheBlobs([Buffer.alloc(2_500_000, 7)]);
    expect(await client.artifactStatus([`cache/${hash}`])).toEqual(new Set([`cache/${hash}`]));
  });
});

test("a quiet job outlasts the keepalive on the same connection", async () => {
  const proxy = await startTcpProxy(remote);
  const client = newClient(`${proxy.url}/;grpc_keepalive_timeout_ms=20000`, { keepaliveMs: 50 });
  expect(await firstColumn(client.execute(sleeping(800)))).toHaveLength(1);
  expect(proxy.connections()).toBe(1);
});

test("an abort that overtakes its plan still cancels it", async () => {
  const proxy = await startGrpcProxy(remote);
  const client = newClient(proxy.url);
  const late = gate();
  const controller = new AbortController();
  proxy.inject("ExecutePlan", { kind: "delay-request", until: late.opened });
  const failure = failureOf(firstColumn(client.execute(sleeping(600_000), { signal: controller.signal })));
  await vi.waitFor(
    () => expect(proxy.calls("ExecutePlan")[0]?.request().length).toBeGreaterThan(0),
    patiently,
  );
  controller.abort();
  expect(await failure).toBe(controller.signal.reason);
  await vi.waitFor(() => expect(proxy.calls("ReleaseExecute")).not.toHaveLength(0), {
    ...patiently,
    interval: 5,
  });
  await proxy.calls("ReleaseExecute")[0]?.answered;
  late.open();
  await proxy.calls("ExecutePlan")[0]?.answered;
  expect(await client.interrupt()).toEqual([]);
});

test("a finished result is released", async () => {
  const proxy = await startGrpcProxy(remote);
  const client = newClient(proxy.url);
  const [response] = await client.executeCommand(createView("v"));
  await client.close();
  const releases = proxy.calls("ReleaseExecute").map((call) => ReleaseExecuteRequest.decode(call.request()));
  expect(releases).toMatchObject([{ operationId: response?.operationId, releaseAll: {} }]);
});
