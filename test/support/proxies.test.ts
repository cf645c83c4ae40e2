import { once } from "node:events";
import https from "node:https";
import { expect, onTestFinished, test } from "vitest";
import { EXPECT, follow, loadState, loadUrl, send } from "../stand-in/conformance/raw-http.ts";
import { createCertificates, testCertificates } from "./certificates.ts";
import { type Fault, startFaultProxy } from "./fault-proxy.ts";
import { startMysqlTlsProxy } from "./mysql-tls-proxy.ts";
import { connect, createTable, starrocks, uniqueName } from "./starrocks.ts";

test.each<[Fault, string, string]>([
  [{ kind: "delay", ms: 20 }, "Success", "VISIBLE"],
  [{ kind: "slow-read", bytesPerSecond: 200 }, "Success", "VISIBLE"],
  [{ kind: "drop" }, "broken", "UNKNOWN"],
  [{ kind: "cut-request" }, "broken", "ABORTED"],
  [{ kind: "drop-reply" }, "broken", "VISIBLE"],
  [{ kind: "cut-reply" }, "broken", "VISIBLE"],
  [{ kind: "answer", body: { Status: "Fail" } }, "Fail", "UNKNOWN"],
  [{ kind: "answer", body: { Status: "Publish Timeout" }, forward: true }, "Publish Timeout", "VISIBLE"],
])("under %j the client sees %s and the label is %s", async (fault, seen, state) => {
  const table = await createTable("(id INT)");
  await using proxy = await startFaultProxy(starrocks.feHttp);
  proxy.inject({ hop: "be" }, fault);
  const label = uniqueName();
  const reply = await follow("PUT", loadUrl(table, proxy.address), { ...EXPECT, label }, "1\n2\n").catch(
    () => undefined,
  );
  expect(reply?.json.Status ?? "broken").toBe(seen);
  await expect.poll(() => loadState(table, label), { timeout: 30_000 }).toBe(state);
  expect(proxy.requests.map(({ hop }) => hop)).toEqual(["fe", "be"]);
});

test("header bytes pass unchanged, and bodies are recorded", async () => {
  const table = await createTable("(id INT, `城市` STRING)");
  await using proxy = await startFaultProxy(starrocks.feHttp);
  const columns = Buffer.from("`城市`,id").toString("latin1");
  const { location = "" } = await send("PUT", loadUrl(table, proxy.address), EXPECT);
  await send("PUT", location, { columns }, "x\t1");
  expect(await table.rows()).toEqual([{ id: 1, 城市: "x" }]);
  expect(proxy.matching({ hop: "be" })[0]?.body.toString()).toBe("x\t1");
});

test("both proxies serve TLS that only the test authority vouches for", async () => {
  const [{ ca }, stranger] = await Promise.all([testCertificates(), createCertificates()]);
  await using web = await startFaultProxy(starrocks.feHttp, { tls: true });
  const get = (authority: string) =>
    once(https.get(`${web.url}/api/health`, { ca: authority, agent: false }), "response");
  expect((await get(ca))[0].resume().statusCode).toBe(200);
  await expect(get(stranger.ca)).rejects.toThrow(/certificate/);

  const mysql = await startMysqlTlsProxy(starrocks.mysql);
  onTestFinished(() => mysql.close());
  const address = { host: "127.0.0.1", port: Number(mysql.address.split(":")[1]) };
  const connection = await connect({ ...address, ssl: { ca } });
  expect((await connection.query("SELECT 'secure' AS v"))[0]).toEqual([{ v: "secure" }]);
  await connection.end();
  await expect(connect({ ...address, ssl: { ca: stranger.ca } })).rejects.toThrow(/certificate/);
});
