import { once } from "node:events";
import http from "node:http";
import { expect, test } from "vitest";
import { createTable, starrocks, uniqueName } from "../../support/starrocks.ts";
import { basic, contents, EXPECT, follow, type Headers, loadState, send } from "./raw-http.ts";

const url = (operation: string) =>
  `http://${starrocks.followerHttp ?? starrocks.feHttp}/api/transaction/${operation}`;

async function begin(headers: Headers = {}) {
  const table = await createTable("(id INT NOT NULL, name STRING) DUPLICATE KEY (id)");
  const identity = { label: uniqueName(), db: table.database, table: table.name };
  const call = async (operation: string, more: Headers = {}) =>
    (await follow("POST", url(operation), { ...identity, ...more })).json;
  const load = async (body: string, more: Headers = {}) =>
    (await follow("PUT", url("load"), { ...EXPECT, ...identity, ...more }, body)).json;
  expect(await call("begin", headers)).toMatchObject({ Status: "OK", Label: identity.label });
  return { table, identity, call, load, state: () => loadState(table, identity.label) };
}

test("two phases: bodies are joined, and nothing shows before the commit", async () => {
  const { table, call, load, state } = await begin();
  expect(await call("begin")).toMatchObject({ Status: "LABEL_ALREADY_EXISTS" });
  expect(await load("1\ta")).not.toHaveProperty("NumberLoadedRows");
  await load("b\n2\tc\n");
  expect(await call("prepare")).toMatchObject({ Status: "OK", NumberLoadedRows: 2 });
  expect([await state(), await table.count()]).toEqual(["PREPARED", 0]);
  expect(await load("3\td\n")).toMatchObject({ Status: "TXN_NOT_EXISTS" });
  expect(await call("commit")).toMatchObject({ Status: "OK" });
  expect(await call("commit")).toMatchObject({
    Status: "OK",
    Message: expect.stringContaining("already committed"),
  });
  expect(await call("rollback")).toMatchObject({ Status: "FAILED" });
  expect(await contents(table)).toEqual([
    [1, "ab"],
    [2, "c"],
  ]);
});

test("an open transaction commits in one phase, and ignores `enclose`", async () => {
  const { table, call, load } = await begin();
  await load('1\t"a"\n', { enclose: '"' });
  expect(await call("commit")).toMatchObject({ Status: "OK", NumberLoadedRows: 1 });
  expect(await contents(table)).toEqual([[1, '"a"']]);
});

test("a rollback may be repeated, and frees the label", async () => {
  const { table, call, load } = await begin();
  await load("1\ta\n");
  await call("prepare");
  expect([await call("rollback"), await call("rollback")]).toMatchObject([
    { Status: "OK" },
    { Status: "OK" },
  ]);
  expect(await call("commit")).toMatchObject({ Status: "FAILED" });
  expect(await call("commit", { label: uniqueName() })).toMatchObject({ Status: "FAILED" });
  expect(await call("begin")).toMatchObject({ Status: "OK" });
  await call("rollback");
  expect(await table.count()).toBe(0);
});

test("bad rows surface at the prepare, which rolls back", async () => {
  const { call, load, state } = await begin();
  expect(await load("x\ta\n")).toMatchObject({ Status: "OK" });
  expect(await call("prepare")).toMatchObject({ Status: "INTERNAL_ERROR", ErrorURL: expect.any(String) });
  expect(await state()).toBe("ABORTED");
});

test("changed options and a prepare with no data both roll back", async () => {
  const changed = await begin();
  await changed.load("1\ta\n");
  expect(await changed.load("2,b\n", { column_separator: "," })).toMatchObject({
    Status: "INTERNAL_ERROR",
    Message: "load request not equal last.",
  });
  const empty = await begin();
  expect(await empty.call("prepare")).toMatchObject({ Status: "INTERNAL_ERROR" });
  expect([await changed.state(), await empty.state()]).toEqual(["ABORTED", "ABORTED"]);
});

test("a transaction takes one call at a time", async () => {
  const { identity, call, load } = await begin();
  const leaderUrl = `http://${starrocks.feHttp}/api/transaction/load`;
  const { location = "" } = await send("PUT", leaderUrl, { ...EXPECT, ...identity });
  const slow = http.request(location, {
    method: "PUT",
    agent: false,
    headers: { ...basic(), ...EXPECT, ...identity },
  });
  await once(slow, "continue");
  expect([await load("2\tb\n"), await call("prepare")]).toMatchObject([
    { Status: "TXN_IN_PROCESSING" },
    { Status: "TXN_IN_PROCESSING" },
  ]);
  (await once(slow.end("1\ta\n"), "response"))[0].resume();
  expect(await call("commit")).toMatchObject({ Status: "OK", NumberLoadedRows: 1 });
});

test("open, idle and prepared transactions each expire", async () => {
  const prepared = await begin();
  await prepared.load("1\ta\n");
  await prepared.call("prepare", { prepared_timeout: "1" });
  const all = [prepared, await begin({ timeout: "1" }), await begin({ idle_transaction_timeout: "1" })];
  await expect
    .poll(() => Promise.all(all.map(({ state }) => state())), { timeout: 100_000, interval: 300 })
    .toEqual(["ABORTED", "ABORTED", "ABORTED"]);
  expect(await prepared.call("commit")).toMatchObject({ Status: "FAILED" });
});
