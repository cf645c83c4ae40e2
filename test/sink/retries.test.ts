import { setTimeout as sleep } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import { LoadError, SparkError } from "sparkrocks";
import { describe, expect, test } from "vitest";
import { DATABASES, type WriteTuning } from "../support/databases.ts";
import type { Fault } from "../support/fault-proxy.ts";
import { testSession } from "../support/spark.ts";
import { uniqueName } from "../support/starrocks.ts";
import { DUPLICATE_TABLE, failureOf, proxyFor, SCORE_TABLE, UPLOAD } from "../support/writes.ts";

const spark = await testSession();
const ROWS = 100;
const numbered = spark.range(0, ROWS, 1, 1).selectExpr("id", "concat('row ', id) AS name");
const STATE = { path: "get_load_state" };
const answer = (body: object, forward = false): Fault => ({ kind: "answer", body, forward });
const gatewayTimeout = (forward: boolean): Fault => ({
  kind: "answer",
  status: 504,
  body: "<html><h1>504 Gateway Time-out</h1></html>",
  forward,
});
const labelExists = (status: string, forward: boolean) =>
  answer(
    { Status: "Label Already Exists", ExistingJobStatus: status, Message: "Label has already been used." },
    forward,
  );

describe.each(DATABASES)("$format", (db) => {
  async function setUp(tuning: WriteTuning = {}, frame = numbered, definition = DUPLICATE_TABLE) {
    const [table, proxy] = await Promise.all([db.createTable(definition), proxyFor(db)]);
    const options = db.tuning({ feHttp: proxy.address, maxRetries: 3, retryIntervalMs: 1, ...tuning });
    return { table, proxy, writer: frame.write.format(db.format).options(table.options).options(options) };
  }

  test.each<[string, Fault, number]>([
    ["the server commits and the reply is lost", { kind: "drop-reply" }, 1],
    ["the server commits and the reply is cut", { kind: "cut-reply" }, 1],
    ["the request is dropped", { kind: "drop" }, 2],
    ["the request breaks mid-body", { kind: "cut-request", afterBytes: 100 }, 2],
    ["an HTML 504 hides a commit", gatewayTimeout(true), 1],
    ["an HTML 504 hides nothing", gatewayTimeout(false), 2],
    ["the publish times out", answer({ Status: "Publish Timeout" }, true), 1],
    ["the label exists as finished", labelExists("FINISHED", true), 1],
    ["the label exists with a blank status, and has committed", labelExists("", true), 1],
    ["the label exists with a blank status, and is unknown", labelExists("", false), 2],
    ["the label is said to be finished, and is unknown", labelExists("FINISHED", false), 2],
    [
      "the server does not know the transaction's status",
      answer({ Status: "Fail", Message: "Transaction status unknown" }, true),
      1,
    ],
    [
      "a BE fails for a passing reason",
      answer({ Status: "Fail", Message: "call frontend service failed: THRIFT_RPC_ERROR" }),
      2,
    ],
  ])("when %s, every row arrives once", async (_, fault, sends) => {
    const { table, proxy, writer } = await setUp();
    proxy.inject(UPLOAD, fault);
    const report = await writer.save();
    const labels = proxy.matching(UPLOAD).map(({ headers }) => headers.label);
    expect(labels).toEqual(Array(sends).fill(report.labels[0]));
    expect(report.rowsLoaded).toBe(ROWS);
    expect(await table.count()).toBe(ROWS);
  });

  test("a retry sends the same bytes", async () => {
    const { proxy, writer } = await setUp({}, spark.range(ROWS).selectExpr("id", "uuid() AS name"));
    proxy.inject(UPLOAD, gatewayTimeout(false));
    await writer.save();
    const [first, second] = proxy.matching(UPLOAD);
    expect(first?.body.length).toBeGreaterThan(ROWS);
    expect(second?.body).toEqual(first?.body);
  });

  test("a running label is waited for, not sent again", async () => {
    const { table, proxy, writer } = await setUp();
    proxy.inject(UPLOAD, labelExists("RUNNING", true));
    proxy.script(({ path }) => {
      const polls = proxy.matching(STATE).filter((request) => !request.path.includes("probe"));
      return path.includes("get_load_state") && polls.length > 0 && polls.length <= 3
        ? answer({ status: "OK", state: "PREPARE", code: 0, data: "PREPARE" })
        : undefined;
    });
    await writer.save();
    expect(proxy.matching(STATE)).toHaveLength(5);
    expect(proxy.matching(UPLOAD)).toHaveLength(1);
    expect(await table.count()).toBe(ROWS);
  });

  test("a request that arrives after its retry loads nothing", async () => {
    const { table, proxy, writer } = await setUp({ replyTimeoutMs: 1500 });
    let release = () => {};
    proxy.inject(UPLOAD, { kind: "delay", until: new Promise<void>((resolve) => (release = resolve)) });
    await writer.save();
    release();
    await sleep(300);
    expect(await table.count()).toBe(ROWS);
  });

  test("a failure in an HTTP 200 is an error that says what was committed", async () => {
    const { table, proxy, writer } = await setUp({ rowsPerLoad: 30, shared: { "write.concurrency": 1 } });
    proxy.script((request) =>
      request === proxy.matching(UPLOAD)[2]
        ? answer({ Status: "Fail", Message: "too many filtered rows" })
        : undefined,
    );
    const error = await failureOf(writer.save(), LoadError);
    const labels = proxy.matching(UPLOAD).map(({ headers }) => headers.label);
    expect(labels).toHaveLength(3);
    expect(error).toMatchObject({
      reason: "too many filtered rows",
      label: labels[2],
      committed: { rowsLoaded: 60, labels: labels.slice(0, 2) },
      uncertainLabels: [],
    });
    expect(await table.count()).toBe(60);
  });

  test("a doubt that nothing settles is never success, and is named", async () => {
    const { table, proxy, writer } = await setUp({ maxRetries: 1 });
    proxy.inject(UPLOAD, { kind: "drop-reply" }, 2);
    proxy.script(({ path }) => (path.includes("get_load_state") ? gatewayTimeout(false) : undefined));
    const error = await failureOf(writer.save(), LoadError);
    expect(error).toMatchObject({ committed: { rowsLoaded: 0 }, uncertainLabels: [error.label] });
    expect(error.message).toContain("could not tell");
    expect(await table.count()).toBe(ROWS);
  });

  test("a silent server gets a bounded wait, and the label is checked", async () => {
    const { table, proxy, writer } = await setUp({ replyTimeoutMs: 1500 });
    proxy.inject(UPLOAD, { kind: "hang", forward: true });
    expect((await writer.save()).rowsLoaded).toBe(ROWS);
    expect(proxy.matching(UPLOAD)).toHaveLength(1);
    expect(await table.count()).toBe(ROWS);
  });

  test('"too many versions" three times slows the writer down, and then it succeeds', async () => {
    const { table, proxy, writer } = await setUp({ retryIntervalMs: 40 });
    const arrivals: number[] = [];
    proxy.script((request) => {
      if (!proxy.matching(UPLOAD).includes(request)) return undefined;
      return arrivals.push(performance.now()) <= 3
        ? answer({ Status: "Fail", Message: "Too many versions. tablet_id: 1" })
        : undefined;
    });
    await writer.save();
    // Lower bounds only, which a slow machine cannot break.
    const pauses = arrivals.slice(1).map((time, index) => time - (arrivals[index] ?? 0));
    expect(pauses.map((pause, index) => pause >= 39 * 2 ** index)).toEqual([true, true, true]);
    expect(await table.count()).toBe(ROWS);
  });

  test("of one key in two loads the later row wins, though the first load is delayed", async () => {
    const versions = spark.range(0, 2, 1, 1).selectExpr("1 AS id", "concat('version ', id) AS name");
    const { table, proxy, writer } = await setUp({ rowsPerLoad: 1 }, versions, SCORE_TABLE);
    proxy.inject(UPLOAD, { kind: "delay", ms: 400 });
    expect((await writer.save()).labels).toHaveLength(2);
    expect(await table.rows()).toEqual([{ id: 1, name: "version 1", score: 0 }]);
  });

  test("a failure in Spark after some loads says what was committed", async () => {
    const failsLate = spark
      .range(0, 2, 1, 2)
      .selectExpr(
        "id",
        "IF(id = 0, 'first', raise_error(concat('broken ', reflect('java.lang.Thread', 'sleep', 1500L)))) AS name",
      );
    const { table, writer } = await setUp({ rowsPerLoad: 1 }, failsLate);
    const error = await failureOf(writer.save(), LoadError);
    expect(error.cause).toBeInstanceOf(SparkError);
    expect(error.committed.rowsLoaded).toBe(1);
    expect(await table.count()).toBe(1);
  });

  describe("with a Spark job that would run for minutes", () => {
    // One row comes at once. The other task counts up in a property of Spark's JVM for as long as it runs.
    const pulse = uniqueName("pulse");
    const beat = `reflect('java.lang.System', 'setProperty', '${pulse}', concat(id, reflect('java.lang.Thread', 'sleep', 10L)))`;
    const endless = spark
      .range(0, 20_000, 1, 2)
      .where(`IF(id < 10000, id = 0, ${beat} = 'never')`)
      .selectExpr("id", "'first' AS name");
    const readPulse = async () =>
      (await spark.sql(`SELECT reflect('java.lang.System', 'getProperty', '${pulse}')`)).first();
    const isStill = async () => isDeepStrictEqual(await readPulse(), await sleep(300).then(readPulse));
    const expectNoJobLeft = () => expect.poll(isStill, { timeout: 30_000 }).toBe(true);

    test("a failed load cancels it", async () => {
      const { proxy, writer } = await setUp({ rowsPerLoad: 1 }, endless);
      proxy.inject(UPLOAD, answer({ Status: "Fail", Message: "too many filtered rows" }));
      await failureOf(writer.save(), LoadError);
      await expectNoJobLeft();
    });

    test("a signal cancels it, and the load in flight", async () => {
      const { table, proxy, writer } = await setUp({ rowsPerLoad: 1 }, endless);
      const controller = new AbortController();
      proxy.script((request) => {
        if (!proxy.matching(UPLOAD).includes(request)) return undefined;
        controller.abort(new Error("enough"));
        return { kind: "hang" };
      });
      const error = await failureOf(writer.save({ signal: controller.signal }), LoadError);
      expect(error).toMatchObject({ cause: controller.signal.reason, committed: { rowsLoaded: 0 } });
      await expectNoJobLeft();
      expect(await table.count()).toBe(0);
    });
  });
});
