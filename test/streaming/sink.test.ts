import { rm } from "node:fs/promises";
import { join } from "node:path";
import { inspect } from "node:util";
import { InvalidInputError, LoadError, SparkError } from "sparkrocks";
import * as F from "sparkrocks/functions";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { clientOf } from "../../src/sql/internals.ts";
import { startTcpProxy } from "../connect/tcp-proxy.ts";
import { DATABASES } from "../support/databases.ts";
import { testSession } from "../support/spark.ts";
import { createTable, starrocks } from "../support/starrocks.ts";
import { DUPLICATE_TABLE, failureOf, proxyFor, UPLOAD, warningsOf } from "../support/writes.ts";
import { drain, FEW_PARTITIONS, fileStream, until, viewsOf } from "./support.ts";

const spark = await testSession({ ...FEW_PARTITIONS, "spark.sql.sources.partitionOverwriteMode": "dynamic" });
const COUNTS = "(name VARCHAR(9) NOT NULL, count BIGINT) PRIMARY KEY (name) DISTRIBUTED BY HASH(name)";

describe.each(DATABASES)("a stream into $format", (db) => {
  async function streamInto(definition = DUPLICATE_TABLE) {
    const [table, stream] = await Promise.all([db.createTable(definition), fileStream(spark)]);
    return {
      ...stream,
      table,
      writer: (df = stream.df.as()) =>
        df.writeStream.format(db.format).options({ ...table.options, ...stream.options }),
      rows: async () => (await table.rows()).map((row) => Object.values(row).join(",")),
      /** Leaves the checkpoint as a crash between the load's commit and Spark's would. */
      async forgetCommit(batchId: number) {
        for (const name of [`${batchId}`, `.${batchId}.crc`])
          await rm(join(stream.checkpoint, "commits", name), { force: true });
      },
    };
  }

  test("commits each micro-batch under its stored label, and nothing for an empty one", async () => {
    const { writer, add, rows, df, committed } = await streamInto();
    const proxy = await proxyFor(db);
    const query = await writer(df.where("id > 0").as())
      .options(db.tuning({ feHttp: proxy.address, labelPrefix: "app" }))
      .start();
    for (const lines of [["1,a", "2,b"], ["0,filtered"], ["3,c"]]) {
      await add(...lines);
      await query.processAllAvailable();
    }
    expect(await rows()).toEqual(["1,a", "2,b", "3,c"]);
    expect(await committed()).toEqual([0, 1, 2]);
    const labels = [`app-${query.id}-0`, `app-${query.id}-2`];
    expect(proxy.matching(UPLOAD).map(({ headers }) => headers.label)).toEqual(labels);
    expect((await query.recentProgress()).filter(({ load }) => load)).toMatchObject([
      {
        batchId: 0,
        numInputRows: 2,
        sink: { numOutputRows: 2 },
        load: { rowsLoaded: 2, labels: [labels[0]] },
      },
      { batchId: 1, sink: { description: db.format, numOutputRows: 0 }, load: { rowsLoaded: 0, labels: [] } },
      { batchId: 2, numInputRows: 1, load: { rowsLoaded: 1, labels: [labels[1]] } },
    ]);
    expect(await viewsOf(spark)).toEqual([]);
  });

  test("skips a replay that has other values, and still moves its state on; a new checkpoint loads again", async () => {
    const { writer, add, df, table, forgetCommit, checkpoint } = await streamInto();
    const unique = df.dropDuplicates("id").withColumn("name", F.expr("uuid()")).as();
    await add("1,a", "2,b");
    const first = await drain(writer(unique));
    const loaded = await table.rows();
    await forgetCommit(0);
    await rm(join(checkpoint, "state", "0", "0", "1.delta"));
    await rm(join(checkpoint, "state", "0", "1", "1.delta"));
    await add("1,a", "2,b", "3,c");

    const second = await drain(writer(unique));
    expect(second.id).toBe(first.id);
    expect((await second.recentProgress()).map(({ load }) => load)).toMatchObject([
      { rowsLoaded: 0, labels: [expect.stringContaining(`${first.id}-0`)] },
      { rowsLoaded: 1 },
    ]);
    expect(await table.rows()).toEqual([...loaded, { id: "3", name: expect.any(String) }]);

    await drain(writer(unique).option("checkpointLocation", `${checkpoint}-new`));
    expect(await table.count()).toBe(6);
  });

  test("adds a replay to an Aggregate table once, and fails rather than skip a rewound checkpoint's batches", async () => {
    const stream = await streamInto(
      "(name VARCHAR(9), id BIGINT SUM) AGGREGATE KEY (name) DISTRIBUTED BY HASH(name)",
    );
    const files = spark.readStream.schema("id BIGINT, name STRING").option("maxFilesPerTrigger", 1);
    const writer = stream.writer(files.csv(stream.input).as());
    for (const line of ["1,a", "10,a"]) await stream.add(line);
    await drain(writer);
    await stream.forgetCommit(1);
    await drain(writer);
    expect(await stream.rows()).toEqual(["a,11"]);

    for (const batchId of [0, 1]) await stream.forgetCommit(batchId);
    for (const name of ["1", ".1.crc"]) await rm(join(stream.checkpoint, "offsets", name));
    const error = await failureOf(drain(writer), InvalidInputError);
    expect(error.message).toMatch(/Micro-batch 1 was not loaded.*copied or rewound/);
    expect(await stream.rows()).toEqual(["a,11"]);
  });

  test("upserts in update mode, with the trigger once", async () => {
    const { writer, add, df, rows } = await streamInto(COUNTS);
    const counts = writer(df.groupBy("name").count().as()).outputMode("update").trigger({ once: true });
    for (const lines of [["1,a", "2,b"], ["3,a"]]) {
      await add(...lines);
      await (await counts.start()).awaitTermination();
    }
    expect(await rows()).toEqual(["a,2", "b,1"]);
  });

  test("replaces the whole table in complete mode, even by nothing, and again in a replay", async () => {
    const { writer, add, df, rows, table, forgetCommit } = await streamInto(
      `(count BIGINT NOT NULL, name VARCHAR(9)) DUPLICATE KEY (count)
       PARTITION BY RANGE (count) (PARTITION low VALUES LESS THAN ("10"), PARTITION high VALUES LESS THAN ("99"))
       DISTRIBUTED BY HASH(name)`,
    );
    const singles = writer(df.groupBy("name").count().where("count = 1").as()).outputMode("complete");
    await db.sql(`INSERT INTO ${table.identifier} VALUES (50, 'old')`);
    await add("1,a", "2,b", "3,b");
    await drain(singles);
    expect(await rows()).toEqual(["1,a"]);

    await forgetCommit(0);
    await add("4,a");
    const query = await drain(singles);
    expect((await query.recentProgress()).map(({ load }) => load?.rowsLoaded)).toEqual([1, 0]);
    expect(await rows()).toEqual([]);
  });

  test("commits a micro-batch that is many times the buffer as one load", async () => {
    const { writer, add, df, table } = await streamInto();
    const many = df
      .selectExpr("explode(sequence(1, 60000)) AS id")
      .selectExpr("id", "repeat('x', 50) AS name");
    await add("1,a");
    const query = await drain(
      writer(many.as()).options(db.tuning({ shared: { "write.buffer.size": "256k" }, rowsPerLoad: 1000 })),
    );
    expect((await query.lastProgress())?.load).toMatchObject({
      rowsLoaded: 60_000,
      labels: [expect.any(String)],
    });
    expect(await db.sql(`SELECT count(*) AS n, count(DISTINCT id) AS ids FROM ${table.identifier}`)).toEqual([
      { n: "60000", ids: "60000" },
    ]);
  });

  test("stops with the load's error, commits nothing, and rides out dropped connections after a restart", async () => {
    const { writer, add, rows, committed } = await streamInto();
    const proxy = await proxyFor(db);
    const proxied = writer().options(db.tuning({ feHttp: proxy.address, retryIntervalMs: 10 }));
    proxy.inject(UPLOAD, { kind: "answer", body: { Status: "Fail", Message: "too many filtered rows" } });
    await add("1,a");
    const query = await proxied.start();
    const error = await failureOf(query.processAllAvailable(), LoadError);
    expect(error.reason).toContain("too many filtered rows");
    await expect(query.awaitTermination()).rejects.toBe(error);
    expect([await query.exception(), await query.isActive()]).toEqual([error, false]);
    expect([await rows(), await committed(), await viewsOf(spark)]).toEqual([[], [], []]);

    proxy.inject({ hop: "fe", method: "PUT" }, { kind: "drop" }, 2);
    proxy.inject(UPLOAD, { kind: "drop-reply" });
    await drain(proxied);
    expect([await rows(), await committed()]).toEqual([["1,a"], [0]]);
  });

  test("stops with Spark's error when a micro-batch cannot be computed", async () => {
    const { writer, add, df, rows } = await streamInto();
    await add("1,a");
    const failing = writer(df.where("assert_true(id > 1, 'id too small') IS NULL").as());
    expect((await failureOf(drain(failing), SparkError)).message).toContain("id too small");
    expect(await rows()).toEqual([]);
  });

  test("stop() in mid-load leaves the micro-batch to the next start", async () => {
    const { writer, add, rows, committed } = await streamInto();
    const proxy = await proxyFor(db);
    proxy.inject(UPLOAD, { kind: "hang", forward: true });
    await add("1,a");
    const query = await writer()
      .options(db.tuning({ feHttp: proxy.address }))
      .start();
    await until(() => proxy.matching(UPLOAD)[0]?.reply);
    await query.stop();
    expect([await query.awaitTermination(), await query.exception(), await committed()]).toEqual([
      true,
      undefined,
      [],
    ]);
    await drain(writer());
    expect([await rows(), await committed()]).toEqual([["1,a"], [0]]);
  });

  test("creates its table at the start, and warns once for the whole query", async () => {
    const { writer, add, table } = await streamInto();
    const identifier = `${table.identifier}_made`;
    const tuning = db.tuning({
      shared: { "table.identifier": identifier, "write.create.keys": "id", "write.atomc": true },
    });
    const warnings = await warningsOf(async () => {
      const query = await writer().options(tuning).option("sparkrocks.lease.ms", 60_000).start();
      expect(await db.sql(`SELECT * FROM ${identifier}`)).toEqual([]);
      for (const line of ["1,a", "1,b"]) {
        await add(line);
        await query.processAllAvailable();
      }
    });
    expect(warnings).toEqual([expect.stringContaining("write.atomc")]);
    expect(await db.sql(`SELECT * FROM ${identifier}`)).toEqual([{ id: "1", name: "b" }]);
  });

  test("takes Spark's default checkpoint location, and warns when a restart would not find it", async () => {
    await using session = spark.newSession();
    const table = await db.createTable(DUPLICATE_TABLE);
    const { df, add, checkpoint } = await fileStream(session);
    await session.conf.set("spark.sql.streaming.checkpointLocation", checkpoint);
    const writer = df.writeStream.format(db.format).options(table.options);
    expect(await warningsOf(() => drain(writer))).toEqual([expect.stringContaining("Without a queryName")]);
    await add("1,a");
    const [first, second] = [
      await drain(writer.queryName("scores")),
      await drain(writer.queryName("scores")),
    ];
    expect([second.id, second.name, await table.count()]).toEqual([first.id, "scores", 1]);
  });

  test("tells Spark neither the write options nor a handler's error", async () => {
    const { writer, add, table } = await streamInto();
    const execute = vi.spyOn(clientOf(spark), "execute");
    onTestFinished(() => execute.mockRestore());
    await add("1,a");
    await drain(writer());
    await add("2,b");
    const failing = writer()
      .option("password", "s3cret")
      .foreachBatch(() => Promise.reject(new Error("s3cret")));
    await expect(drain(failing)).rejects.toThrow("s3cret");
    const sent = inspect(
      execute.mock.calls.map(([plan]) => plan),
      { depth: null, maxArrayLength: null },
    );
    expect(sent).toContain("checkpointLocation");
    for (const secret of ["password", "s3cret", table.name]) expect(sent).not.toContain(secret);
  });

  test("refuses at the start what could never work", async () => {
    const { writer, df, table } = await streamInto();
    const sums = await db.createTable(
      "(name VARCHAR(9), id BIGINT SUM) AGGREGATE KEY (name) DISTRIBUTED BY HASH(name)",
    );
    const refusals = [
      [writer().option("checkpointLocation", undefined), /needs the option checkpointLocation.*restart/],
      [writer().option("checkpointLocation", " "), /checkpointLocation is empty/],
      [
        writer().options(db.tuning({ shared: { "table.identifier": `${table.database}.nowhere` } })),
        /does not exist/,
      ],
      [writer().options(db.tuning({ labelPrefix: "no spaces" })), /label.prefix/],
      [writer(df.withColumn("zz", F.lit(1)).as()), /zz/],
      [writer().outputMode("update"), /Duplicate Key table, and would keep them all/],
      [writer().options(sums.options).outputMode("update"), /SUM column id/],
      [writer().partitionBy("id"), /partitionBy/],
      [writer().trigger({ continuous: "1 second" }), /continuous/],
      [writer().option("asyncProgressTrackingEnabled", true), /A replay would not hold the same rows/],
      [writer().option("sparkrocks.lease.ms", "soon"), /sparkrocks.lease.ms needs a whole number/],
      [writer(spark.range(1).as()), /spark.readStream/],
    ] as const;
    for (const [refused, message] of refusals)
      expect((await failureOf(refused.start(), InvalidInputError)).message).toMatch(message);
    await expect(writer().start("/somewhere")).rejects.toThrow(/A path cannot be used/);
    await expect(writer().toTable("t")).rejects.toThrow(/toTable\(\) cannot be used/);
    await expect(writer().outputMode("complete").start()).rejects.toThrow(SparkError);
    expect(() => spark.readStream.format(db.format).options(table.options).load()).toThrow(db.format);
    expect(await spark.streams.active()).toEqual([]);
  });
});

test("a complete stream rides out a restart of StarRocks' MySQL port", async () => {
  const [table, { df, add, options }] = await Promise.all([createTable(COUNTS), fileStream(spark)]);
  const proxy = await startTcpProxy(`sc://${starrocks.mysql}`);
  const query = await df
    .groupBy("name")
    .count()
    .writeStream.format("starrocks")
    .options({ ...table.options, ...options })
    .options({
      "starrocks.fe.jdbc.url": proxy.url.replace("sc:", "jdbc:mysql:"),
      "write.max.retries": 1000,
      "write.retry.interval.ms": 50,
    })
    .start({ outputMode: "complete" });
  proxy.refuse(true);
  await add("1,a");
  await until(async () => (await viewsOf(spark)).length > 0);
  expect(await query.awaitTermination({ timeoutMs: 500 })).toBe(false);
  proxy.refuse(false);
  await query.processAllAvailable();
  expect(await table.rows()).toEqual([{ name: "a", count: "1" }]);
});
