import { setTimeout as sleep } from "node:timers/promises";
import { SparkSession } from "sparkrocks";
import * as F from "sparkrocks/functions";
import { describe, expect, test } from "vitest";
import { DATABASES } from "../support/databases.ts";
import { testSession } from "../support/spark.ts";
import { DUPLICATE_TABLE, proxyFor, UPLOAD } from "../support/writes.ts";
import { clientProcess, drain, FEW_PARTITIONS, fileStream, until, viewsOf } from "./support.ts";

const spark = await testSession(FEW_PARTITIONS);
const SHORT_LEASE = { "sparkrocks.lease.ms": 2000 };

describe.each(DATABASES)("a client of $format", (db) => {
  test.each([
    ["append", ["1,a", "2,a"]],
    ["complete", ["2,a"]],
  ] as const)(
    "that wakes after a takeover changes nothing in %s mode, and fails",
    async (outputMode, expected) => {
      const { df, add, input, options } = await fileStream(spark);
      const [table, proxy] = await Promise.all([db.createTable(DUPLICATE_TABLE), proxyFor(db)]);
      const settings = { ...table.options, ...options };
      let wake = () => {};
      proxy.inject(UPLOAD, { kind: "delay", until: new Promise<void>((resolve) => (wake = resolve)) });
      await add("1,a");
      const zombie = clientProcess({
        input,
        outputMode,
        format: db.format,
        options: { ...settings, ...db.tuning({ feHttp: proxy.address }) },
      });
      await until(() => proxy.matching(UPLOAD).length > 0);
      zombie.child.kill("SIGSTOP");

      await add("2,a");
      const rows =
        outputMode === "append"
          ? df.dropDuplicates("id").as()
          : df.groupBy("name").agg(F.max("id").alias("id")).as();
      await drain(rows.writeStream.format(db.format).options(settings).outputMode(outputMode));
      wake();
      await until(() => proxy.matching(UPLOAD)[0]?.reply);
      zombie.child.kill("SIGCONT");

      expect(await zombie.exited, zombie.output()).toBe(1);
      expect(zombie.output()).toMatch(/taken over by a later start|stopped from elsewhere/);
      expect((await table.rows()).map(({ id, name }) => `${id},${name}`)).toEqual(expected);
    },
  );

  test("that is killed leaves no query and no view once its lease has run out", async () => {
    const { add, input, options, committed } = await fileStream(spark);
    const [table, proxy] = await Promise.all([db.createTable(DUPLICATE_TABLE), proxyFor(db)]);
    const remote = `${process.env.SPARK_REMOTE}/;session_id=${crypto.randomUUID()}`;
    proxy.inject(UPLOAD, { kind: "hang" });
    await add("1,a");
    const settings = {
      ...table.options,
      ...options,
      ...SHORT_LEASE,
      ...db.tuning({ feHttp: proxy.address }),
    };
    const { child } = clientProcess(
      { input, outputMode: "append", format: db.format, options: settings },
      remote,
    );
    await using same = await SparkSession.builder.remote(remote).create();
    await until(() => proxy.matching(UPLOAD).length > 0);
    await sleep(1.5 * SHORT_LEASE["sparkrocks.lease.ms"]);
    expect([(await same.streams.active()).length, (await viewsOf(same)).length]).toEqual([1, 1]);

    child.kill("SIGKILL");
    await until(async () => (await same.streams.active()).length === 0);
    expect([await viewsOf(same), await committed()]).toEqual([[], []]);
  });
});

test("an idle query whose client was silent past its lease has failed, not finished", async () => {
  const { df } = await fileStream(spark);
  const query = await df.writeStream
    .option("sparkrocks.lease.ms", 1000)
    .foreachBatch(() => {})
    .start();
  const ended = expect(query.awaitTermination()).rejects.toThrow(
    /did not hear from this process for 1000 ms/,
  );
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2500);
  await ended;
  expect(await spark.streams.active()).toEqual([]);
});

test("a handler that outlives a takeover cannot commit, and learns of it by its signal", async () => {
  const { df, add, options } = await fileStream(spark);
  let held: { signal: AbortSignal; confirm(): Promise<void> } | undefined;
  await add("1,a");
  const writer = df.writeStream.options(options);
  const old = await writer
    .foreachBatch((_batch, _batchId, microBatch) => new Promise(() => (held = microBatch)))
    .start();
  const ended = expect(old.awaitTermination()).rejects.toThrow(
    /taken over by a later start|stopped from elsewhere/,
  );
  await until(() => held);
  await held?.confirm();

  const replayed: number[] = [];
  await drain(writer.foreachBatch((_batch, batchId) => replayed.push(batchId)));
  await expect(held?.confirm()).rejects.toThrow(/The query ended during micro-batch 0/);
  await ended;
  expect([replayed, held?.signal.aborted]).toEqual([[0], true]);
});

test("a dropped view fails the batch that reads it", async () => {
  const { df, add, options, committed } = await fileStream(spark);
  await add("1,a");
  const dropping = df.writeStream.options(options).foreachBatch(async (batch) => {
    for (const view of await viewsOf(spark)) await spark.catalog.dropTempView(String(view));
    await batch.collect();
  });
  await expect(drain(dropping)).rejects.toThrow(/TABLE_OR_VIEW_NOT_FOUND/);
  expect(await committed()).toEqual([]);
});

test("stopping the session in mid-batch is no success", async () => {
  const session = spark.newSession();
  const { df, add, options, committed } = await fileStream(session);
  await add("1,a");
  const query = await df.writeStream
    .options(options)
    .foreachBatch(() => session.stop())
    .start();
  await expect(query.awaitTermination()).rejects.toThrow(
    /session was stopped while this streaming query was running/,
  );
  await until(() => session.isStopped);
  expect(await committed()).toEqual([]);
});
