import { createHash, randomBytes } from "node:crypto";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Table, tableToIPC, Utf8, vectorFromArray } from "apache-arrow";
import { zipSync } from "fflate";
import { afterAll, describe, expect, test, vi } from "vitest";
import { LocalRelation, type Relation } from "../../src/connect/gen/relations.ts";
import { SessionLostError, SparkError } from "../../src/connect/spark-error.ts";
import { InvalidInputError, UnsupportedError } from "../../src/errors.ts";
import { startGrpcProxy } from "./grpc-proxy.ts";
import {
  createView,
  failureOf,
  firstColumn,
  newClient,
  query,
  remote,
  sleeping,
  wideRows,
} from "./helpers.ts";
import { startTcpProxy } from "./tcp-proxy.ts";

const patiently = { timeout: 30_000 };

describe("results", () => {
  test("a 20 MB string arrives", async () => {
    const [text] = await firstColumn(
      newClient().execute(query("SELECT repeat('0123456789', 2000000 + int(id)) FROM range(1)")),
    );
    expect(text === "0123456789".repeat(2_000_000)).toBe(true);
  });

  test("a batch past grpc_max_message_size comes in chunks, where Spark can do that", async () => {
    const client = newClient(`${remote}/;grpc_max_message_size=65536`);
    const result = firstColumn(
      client.execute(query("SELECT concat_ws(',', sequence(id, 99999)) FROM range(1)")),
    );
    if (await client.isAtLeast("4.1"))
      expect(await result).toEqual([Array.from({ length: 100_000 }, (_, i) => i).join()]);
    else await expect(result).rejects.toThrow(/Raise or remove grpc_max_message_size/);
  });

  test("a reader that stops holds Spark back", async () => {
    const proxy = await startTcpProxy(remote);
    for await (const response of wideRows(newClient(proxy.url), 25_000)) {
      if (!response.arrowBatch) continue;
      await sleep(700);
      expect(proxy.bytes()).toBeLessThan(12_000_000);
      break;
    }
  });

  test("many calls share one signal without a warning", async () => {
    const client = newClient();
    const emitWarning = vi.spyOn(process, "emitWarning");
    const { signal } = new AbortController();
    const numbers = Array.from({ length: 12 }, (_, i) => i);
    const results = await Promise.all(
      numbers.map((i) => firstColumn(client.execute(query(`SELECT ${i}`), { signal }))),
    );
    expect(results.flat()).toEqual(numbers);
    expect(emitWarning).not.toHaveBeenCalled();
    emitWarning.mockRestore();
  });

  test("a signal that is already aborted sends nothing", async () => {
    const proxy = await startGrpcProxy(remote);
    const client = newClient(proxy.url);
    await client.version();
    expect(await failureOf(client.executeCommand(createView("v"), { signal: AbortSignal.abort("no") }))).toBe(
      "no",
    );
    await client.close();
    expect(proxy.calls("ExecutePlan")).toEqual([]);
  });
});

describe("errors", () => {
  test("carry what Spark knows, and the caller's stack", async () => {
    const client = newClient();
    const error = await failureOf(firstColumn(client.execute(query("SELECT * FROM nowhere"))));
    expect(error).toBeInstanceOf(SparkError);
    expect(error.errorClass).toBe("TABLE_OR_VIEW_NOT_FOUND");
    expect(error.exceptionClasses).toContain("org.apache.spark.sql.AnalysisException");
    expect(error.stack).toContain("firstColumn");
    if (!(await client.isAtLeast("4.0"))) return;
    expect(error).toMatchObject({
      sqlState: "42P01",
      messageParameters: { relationName: "`nowhere`" },
      queryContext: [{ type: "sql", fragment: "nowhere", startIndex: 14, stopIndex: 20 }],
    });
    expect(error.serverStack).toMatch(/\n\tat org\.apache\.spark\./);
  });

  test("of a task give its reason, with no JVM frames in the message", async () => {
    const error = await failureOf(
      firstColumn(newClient().execute(query("SELECT raise_error(concat('row ', id)) FROM range(1)"))),
    );
    expect(error.message).toContain("row 0");
    expect(error.message).not.toContain("\tat ");
    expect(error.serverStack).toContain("\tat ");
  });

  test("that only quote a lost session leave ours usable", async () => {
    const client = newClient();
    const error = await failureOf(
      firstColumn(client.execute(query("SELECT raise_error('[INVALID_HANDLE.SESSION_CLOSED] x')"))),
    );
    expect(error).toBeInstanceOf(SparkError);
    expect(client.isUsable).toBe(true);
  });

  test("name the version that a feature needs", async () => {
    const client = newClient();
    const [major, minor] = (await client.version()).split(".");
    const asked = ["3.4", `${major}.${minor}`, `${major}.10`, "10.0"];
    expect(await Promise.all(asked.map((version) => client.isAtLeast(version)))).toEqual([
      true,
      true,
      false,
      false,
    ]);
    const error = await failureOf(client.requireVersion("99.1", "df.fly()"));
    expect(error).toBeInstanceOf(UnsupportedError);
    expect(error.message).toBe(
      `df.fly() needs Spark 99.1 or later; the server runs ${await client.version()}.`,
    );
  });
});

describe("deep plans", () => {
  const chain = (length: number) => {
    let root: Relation = { range: { end: 1n, step: 1n } };
    for (let i = 0; i < length; i++)
      root = {
        withColumns: {
          input: root,
          aliases: [{ name: ["id"], expr: { expressionString: { expression: "id + 1" } } }],
        },
      };
    return { root };
  };

  test("1,000 chained calls are refused with the limit and the way out", async () => {
    const client = newClient();
    for (const call of [
      firstColumn(client.execute(chain(1000))),
      client.analyze({ schema: { plan: chain(1000) } }),
    ].map(failureOf)) {
      const error = await call;
      expect(error).toBeInstanceOf(InvalidInputError);
      expect(error.message).toMatch(/nested too deeply.*marshallerRecursionLimit.*withColumns/);
    }
    expect(await firstColumn(client.execute(chain(20)))).toEqual([20n]);
  });

  test("a deeply nested schema is read", async () => {
    const ddlString = `a ${"STRUCT<a: ".repeat(40)}INT${">".repeat(40)}`;
    let type = (await newClient().analyze({ ddlParse: { ddlString } })).ddlParse?.parsed;
    for (let level = 0; level <= 40; level++) type = type?.struct?.fields?.[0]?.dataType;
    expect(type).toEqual({ integer: {} });
  });
});

test("an interrupt by tag stops the calls with that tag alone", async () => {
  const client = newClient();
  client.addTag("session");
  const both = failureOf(firstColumn(client.execute(sleeping(600_000), { tags: ["call"] })));
  await vi.waitFor(async () => expect(await client.interrupt({ tag: "call" })).toHaveLength(1), patiently);
  expect((await both).errorClass).toBe("OPERATION_CANCELED");

  const responses = client.execute(sleeping(600_000));
  const { operationId } = (await responses.next()).value;
  expect(await client.interrupt({ tag: "call" })).toEqual([]);
  expect(await client.interrupt({ tag: "session" })).toEqual([operationId]);
  await expect(firstColumn(responses)).rejects.toBeInstanceOf(SparkError);
  expect(() => client.addTag("a,b")).toThrow(/no comma/);
});

test("an operation is interrupted by its id", async () => {
  const client = newClient();
  const responses = client.execute(sleeping(600_000));
  const { operationId } = (await responses.next()).value;
  expect(await client.interrupt({ operationId })).toEqual([operationId]);
  await expect(firstColumn(responses)).rejects.toMatchObject({ errorClass: "OPERATION_CANCELED" });
});

describe("sessions", () => {
  const viewOf = (client) => firstColumn(client.execute(query("SELECT count(*) FROM v")));

  test("session_id joins a session, and its end is noticed", async () => {
    const first = newClient();
    await first.executeCommand(createView("v"));
    const second = newClient(`${remote}/;session_id=${first.sessionId}`);
    expect(await viewOf(second)).toEqual([3n]);
    await first.close();
    await expect(viewOf(first)).rejects.toThrow(/has been stopped/);
    // Spark 3.5 cannot release a session.
    if (await second.isAtLeast("4.0")) await expect(viewOf(second)).rejects.toBeInstanceOf(SessionLostError);
  });

  test("a new session is empty and a clone is not", async () => {
    const client = newClient();
    await client.executeCommand(createView("v"));
    const fresh = client.newSession();
    await expect(viewOf(fresh).finally(() => fresh.close())).rejects.toMatchObject({
      errorClass: "TABLE_OR_VIEW_NOT_FOUND",
    });
    if (!(await client.isAtLeast("4.1")))
      return await expect(client.cloneSession()).rejects.toThrow(/needs Spark 4.1/);
    const clone = await client.cloneSession();
    expect(await viewOf(clone).finally(() => clone.close())).toEqual([3n]);
  });
});

describe("artifacts", () => {
  const directory = mkdtempSync(join(tmpdir(), "sparkrocks-artifacts-"));
  afterAll(() => rmSync(directory, { recursive: true }));
  const file = (name: string, content: Uint8Array | string) => {
    writeFileSync(join(directory, name), content);
    return join(directory, name);
  };

  test("a blob of several chunks arrives whole, and is sent once", async () => {
    const proxy = await startGrpcProxy(remote);
    const client = newClient(proxy.url);
    const text = Array.from({ length: 400_000 }, (_, i) => i).join();
    const data = tableToIPC(new Table({ text: vectorFromArray([text], new Utf8()) }));
    const isChunked = await client.isAtLeast("4.1");
    const blob = isChunked ? data : LocalRelation.encode({ data }).finish();
    const [hash] = await client.cacheBlobs([blob]);
    const uploads = proxy.calls("AddArtifacts").length;
    expect(await client.cacheBlobs([blob, blob])).toEqual([hash, hash]);
    expect(proxy.calls("AddArtifacts")).toHaveLength(uploads);
    const input = isChunked
      ? { chunkedCachedLocalRelation: { dataHashes: [hash] } }
      : { cachedLocalRelation: { hash } };
    const root = { project: { input, expressions: [{ expressionString: { expression: "md5(text)" } }] } };
    expect(await firstColumn(client.execute({ root }))).toEqual([
      createHash("md5").update(text).digest("hex"),
    ]);
  });

  test("files, jars and archives reach the session", async () => {
    const client = newClient();
    const zip = zipSync({ "a.txt": randomBytes(10) });
    const id = client.sessionId;
    await client.addLocalArtifacts([file(`${id}.bin`, randomBytes(2_200_000)), file(`${id}.txt`, "")], {
      file: true,
    });
    await client.addLocalArtifacts([file(`${id}.jar`, zip)]);
    await client.addLocalArtifacts([`${file(`${id}.zip`, zip)}#unpacked`], { archive: true });
    const listed = async (kind: string) => (await firstColumn(client.execute(query(`LIST ${kind}`)))).join();
    expect(await listed("FILES")).toContain(`${id}.bin`);
    expect(await listed("FILES")).toContain(`${id}.txt`);
    expect(await listed("JARS")).toContain(`${id}.jar`);
    expect(await listed("ARCHIVES")).toContain(`${id}.zip#unpacked`);
  });

  test.each([
    [() => join(directory, "missing.jar"), {}, /missing.jar.*ENOENT/],
    [() => directory, { file: true }, /not a file/],
    [() => file("a.csv", "a"), {}, /not a .jar, so say what it is/],
    [() => file("a.csv", "a"), { archive: true }, /must end in .zip/],
    [() => file("a.zip", "a"), { archive: true, file: true }, /only one of/],
  ])("a file that cannot be added is refused (%#)", async (path, kind, message) => {
    await expect(newClient().addLocalArtifacts([path()], kind)).rejects.toThrow(message);
  });
});
