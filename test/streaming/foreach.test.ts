import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { type DataFrame, InvalidInputError, SparkRocksError } from "sparkrocks";
import * as F from "sparkrocks/functions";
import { describe, expect, expectTypeOf, test } from "vitest";
import { DATABASES } from "../support/databases.ts";
import { testSession } from "../support/spark.ts";
import { DUPLICATE_TABLE, failureOf, warningsOf } from "../support/writes.ts";
import { drain, FEW_PARTITIONS, fileStream, until, viewsOf } from "./support.ts";

const spark = await testSession(FEW_PARTITIONS);

test("a micro-batch is computed once, can be used many times, and is gone afterwards", async () => {
  const { df, add, checkpoint } = await fileStream(spark);
  await add("1,a", "2,b", "3,c");
  const rows = df
    .observe("seen", F.count("id").alias("rows"))
    .withColumn("token", F.expr("reflect('java.util.UUID', 'randomUUID')"))
    .withColumn("nested", F.expr("map(name, array(named_struct('d', 1.50, 'none', nullif(id, 1))))"));
  let kept: DataFrame<object> | undefined;
  const query = await drain(
    rows.writeStream.foreachBatch(async (batch, batchId) => {
      kept = batch;
      const first = await batch.orderBy("id").collect();
      expectTypeOf(first[0]?.name).toEqualTypeOf<string | null | undefined>();
      expect(first[0]?.nested).toEqual(new Map([["a", [{ d: "1.50", none: null }]]]));
      expect([batchId, await batch.isStreaming()]).toEqual([0, false]);
      expect(await batch.join(batch.select("token"), "token").count()).toBe(3);
      await batch.write.parquet(join(checkpoint, "copy"));
      expect(await spark.read.parquet(join(checkpoint, "copy")).orderBy("id").collect()).toEqual(first);
    }),
  );
  expect(await query.lastProgress()).toMatchObject({
    numInputRows: 3,
    observedMetrics: { seen: { rows: 3 } },
  });
  await expect(kept?.count()).rejects.toThrow(/Micro-batch 0 is over/);
  expect(await viewsOf(spark)).toEqual([]);
});

test("state moves on in full when the handler reads nothing, or one row", async () => {
  const { df, add } = await fileStream(spark);
  let last: unknown;
  const query = await df
    .groupBy("name")
    .count()
    .writeStream.outputMode("update")
    .foreachBatch(async (batch, batchId) => {
      if (batchId === 1) await batch.first();
      if (batchId === 2) last = (await batch.collect()).map(({ count }) => count);
    })
    .start();
  for (let batch = 0; batch < 3; batch++) {
    await add(...[..."abcdef"].map((name) => `1,${name}`));
    await query.processAllAvailable();
  }
  expect(last).toEqual(Array(6).fill(3n));
});

test("a handler's error fails the query, and the next start replays the batch", async () => {
  const { df, add, options, committed } = await fileStream(spark);
  const writer = df.writeStream.options(options);
  const mine = new RangeError("not today");
  await add("1,a");
  await expect(drain(writer.foreachBatch(() => Promise.reject(mine)))).rejects.toBe(mine);
  await expect(spark.streams.awaitAnyTermination()).rejects.toBe(mine);
  await spark.streams.resetTerminated();
  expect(await spark.streams.awaitAnyTermination({ timeoutMs: 20 })).toBe(false);

  const warnings = await warningsOf(async () => {
    const query = await writer.foreachBatch(() => Promise.reject("mere text")).start();
    await until(() => query.exception());
    expect(await query.exception()).toMatchObject({ name: "SparkRocksError", cause: "mere text" });
  });
  expect(warnings).toEqual([expect.stringMatching(/has failed, and nothing awaits it.*mere text/)]);
  expect(await committed()).toEqual([]);

  const seen: unknown[] = [];
  await drain(writer.foreachBatch(async (batch, batchId) => seen.push(batchId, await batch.collect())));
  expect([seen, await committed()]).toEqual([[0, [{ id: 1n, name: "a" }]], [0]]);
});

test("a handler may stop its own query, which aborts its signal and leaves the batch uncommitted", async () => {
  const { df, add, options, committed } = await fileStream(spark);
  let wasAborted: boolean | undefined;
  const query = await df.writeStream
    .options(options)
    .foreachBatch(async (_batch, _batchId, { signal }) => {
      await (await spark.streams.active())[0]?.stop();
      wasAborted = signal.aborted;
    })
    .start();
  await add("1,a");
  expect(await query.awaitTermination()).toBe(true);
  await until(() => wasAborted);
  expect([await committed(), await viewsOf(spark)]).toEqual([[], []]);
});

test("a temporary checkpoint goes with its query", async () => {
  const query = await (await fileStream(spark)).df.writeStream.foreachBatch(() => {}).start();
  const [{ folder } = {}] = await (
    await spark.sql("SELECT reflect('java.lang.System', 'getProperty', 'java.io.tmpdir') AS folder")
  ).collect();
  const ours = () =>
    readdirSync(String(folder))
      .map((name) => join(String(folder), name, "metadata"))
      .filter(
        (file) =>
          file.includes("sparkrocks_stream_") &&
          existsSync(file) &&
          readFileSync(file, "utf8").includes(query.id),
      );
  expect(ours()).toHaveLength(1);
  await query.stop();
  await until(() => ours().length === 0);
});

test("foreach takes a function, or a writer that is opened and closed for each batch", async () => {
  const { df, add } = await fileStream(spark);
  const calls: unknown[] = [];
  const mine = new SparkRocksError("no c");
  await add("1,a", "2,b");
  await drain(df.writeStream.foreach(({ name }) => calls.push(name)));
  expect(calls.splice(0)).toEqual(["a", "b"]);

  const query = await df.writeStream
    .foreach({
      open: (partitionId, epochId) => calls.push(`open ${partitionId} ${epochId}`) && epochId > 0,
      process: async ({ name }) => (name === "c" ? Promise.reject(mine) : calls.push(name)),
      close: (error) => calls.push(error),
    })
    .start();
  await query.processAllAvailable();
  await add("3,x", "4,c", "5,y");
  await expect(query.awaitTermination()).rejects.toBe(mine);
  expect(calls).toEqual(["open 0 0", undefined, "open 0 1", "x", mine]);
});

describe.each(DATABASES)("save({ microBatch }) into $format", (db) => {
  test("is skipped by a replay, and needs a label prefix for each write", async () => {
    const { df, add, options } = await fileStream(spark);
    const [one, two] = await Promise.all([db.createTable(DUPLICATE_TABLE), db.createTable(DUPLICATE_TABLE)]);
    const both = (secondPrefix: string) =>
      df.writeStream.options(options).foreachBatch(async (batch, _batchId, microBatch) => {
        const writer = batch.write.format(db.format);
        await writer.options({ ...one.options, ...db.tuning({ labelPrefix: "one" }) }).save({ microBatch });
        await writer
          .options({ ...two.options, ...db.tuning({ labelPrefix: secondPrefix }) })
          .save({ microBatch });
        await expect(batch.write.format("noop").save({ microBatch })).rejects.toThrow(/Remove microBatch/);
      });
    await add("1,a", "2,b");
    expect((await failureOf(drain(both("one")), InvalidInputError)).message).toMatch(
      /a label prefix of its own/,
    );
    expect([await one.count(), await two.count()]).toEqual([2, 0]);
    await drain(both("two"));
    expect([await one.count(), await two.count()]).toEqual([2, 2]);
  });
});
