import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { callBridge } from "../../src/bridge/call.ts";
import { installBridge } from "../../src/bridge/install.ts";
import { DEFAULT_LIMITS } from "../../src/bridge/limits.ts";
import { all, column, ids, plain, sliced, sql, TINY, testClient } from "./support.ts";

const client = testClient();
await installBridge(client);

// Its tasks take every slot of a small Spark and never end, so the next query runs only if they were cancelled.
const ENDLESS = `SELECT id, md5(string(id)), reflect('java.lang.Thread', 'sleep', 1L)
  FROM range(0, 1000000000000, 1, 8)`;
const SOME_SLICES = "SELECT id, sha2(string(id), 512) FROM range(0, 4000, 1, 2)";

async function expectNothingLeft() {
  expect(column(await plain(client, "SELECT id FROM range(0, 4, 1, 4)"))).toEqual(ids(4));
  const views = async () => column(await plain(client, "SHOW VIEWS LIKE 'sparkrocks*'"));
  await expect.poll(views, { timeout: 30_000, interval: 200 }).toEqual([]);
}

async function open(result: string, query: string, leaseMs: number) {
  await client.executeCommand({ createDataframeView: { input: sql(query), name: result } });
  const limits = { ...DEFAULT_LIMITS, ...TINY, leaseMs };
  await callBridge(client, "ResultCall", { result, action: "open", slice: 0, ...limits });
}

test("rows come while their task still runs, and leaving the loop cancels it", async () => {
  for await (const batch of sliced(client, ENDLESS)) {
    expect(batch.getChildAt(0)?.get(0)).toBe(0n);
    break;
  }
  await expectNothingLeft();
});

test("an abort cancels the query, even while nobody asks for a batch", async () => {
  const stop = new AbortController();
  const batches = sliced(client, ENDLESS, { signal: stop.signal });
  await batches.next();
  stop.abort(new Error("enough"));
  await expectNothingLeft();
  await expect(batches.next()).rejects.toThrow("enough");
});

test("an abort at any moment before the first row cancels a shuffle", async () => {
  for (const ms of [1, 10, 20, 40, 80, 160, 320, 1000]) {
    const batches = sliced(client, `${ENDLESS} DISTRIBUTE BY id`, { signal: AbortSignal.timeout(ms) });
    await expect(all(batches)).rejects.toMatchObject({ name: "TimeoutError" });
  }
  await expectNothingLeft();
});

test("a signal that is already aborted starts nothing", async () => {
  await expect(all(sliced(client, ENDLESS, { signal: AbortSignal.abort() }))).rejects.toThrow("aborted");
  await expectNothingLeft();
});

test("the driver gives up a result whose client has vanished, and says so if it returns", async () => {
  await open("vanished", ENDLESS, 1000);
  await expectNothingLeft();
  await sleep(2000);
  const next = callBridge(client, "ResultCall", { result: "vanished", action: "next", slice: 1 });
  await expect(next).rejects.toThrow("the client was silent for too long");
});

test("a consumer may pause for longer than the lease", async () => {
  const batches = sliced(client, SOME_SLICES, { limits: { leaseMs: 4000 } });
  const { value: first } = await batches.next();
  await sleep(5500);
  expect(column([first, ...(await all(batches))])).toEqual(ids(4000));
});

test("a slice that went missing fails the result", async () => {
  await open("gap", SOME_SLICES, 60_000);
  const next = callBridge(client, "ResultCall", { result: "gap", action: "next", slice: 2 });
  await expect(next).rejects.toThrow("was lost on its way");
});
