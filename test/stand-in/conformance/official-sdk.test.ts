import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { fetchMavenJar } from "../../../scripts/spark/maven.ts";
import { javaTool, runTool } from "../../../scripts/spark/tools.ts";
import { startFaultProxy } from "../../support/fault-proxy.ts";
import { createTable, starrocks } from "../../support/starrocks.ts";
import { contents } from "./raw-http.ts";

const JARS = [
  "com.starrocks:starrocks-stream-load-sdk:1.0:jar-with-dependencies",
  "org.slf4j:slf4j-api:1.7.36",
];

test("the official Stream Load SDK loads, plainly and in a transaction", async () => {
  const classPath = (await Promise.all(JARS.map(fetchMavenJar))).join(":");
  const table = await createTable("(id INT, way STRING) DUPLICATE KEY (id)");
  await using proxy = await startFaultProxy(starrocks.feHttp);
  const program = fileURLToPath(new URL("./SdkLoad.java", import.meta.url));
  await runTool(javaTool("java"), [
    "-cp",
    classPath,
    program,
    proxy.url,
    starrocks.user,
    starrocks.password,
    table.database,
    table.name,
  ]);

  expect(await contents(table)).toEqual([
    [1, "plain"],
    [2, "plain"],
    [3, "transaction"],
    [4, "transaction"],
  ]);
  const calls = proxy
    .matching(({ hop, method }) => hop === "fe" && method !== "GET")
    .map(({ path }) => path.split("/").at(-1));
  expect([...new Set(calls)]).toEqual(["_stream_load", "begin", "load", "prepare", "commit"]);
});
