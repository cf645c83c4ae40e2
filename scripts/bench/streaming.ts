import { readdir } from "node:fs/promises";
import { basename, join } from "node:path";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import type { SourceOptions, SparkSession, StreamingQueryProgress } from "sparkrocks";
import { streamFolders } from "../../examples/stream-folders.ts";
import type { LocalSpark } from "../spark/start-spark.ts";
import { javaTool, runTool } from "../spark/tools.ts";
import { median } from "./measure.ts";

/** A sink, whose table is made from `STREAM_TABLE`. */
export interface StreamSink {
  readonly format: string;
  readonly options: SourceOptions;
}

/** The median duration of a small micro-batch. */
export interface StreamLatency {
  readonly noopMs: number;
  readonly sinkMs: number;
}

/** What is held after this many micro-batches, while the query runs. Heaps are measured after a full collection. */
export interface StreamFootprint {
  readonly batches: number;
  readonly clientHeapMb: number;
  readonly driverHeapMb: number;
  readonly views: number;
  readonly cachedBlocks: number;
}

export const STREAM_TABLE = "(id BIGINT, name STRING) DUPLICATE KEY (id) DISTRIBUTED BY HASH(id)";
/** For the Spark of `measureStreamFootprint`, which otherwise keeps the last 1,000 jobs and queries for its UI. */
export const SHORT_HISTORY: Readonly<Record<string, string>> = {
  "spark.ui.retainedJobs": "50",
  "spark.ui.retainedStages": "50",
  "spark.sql.ui.retainedExecutions": "50",
};
const ROWS_PER_BATCH = 100;
const ROUNDS = 3;
const SAMPLES = 5;

/** Runs both sinks in turn, so that they meet the same machine. The first round only warms up. */
export async function benchmarkStreaming(
  spark: SparkSession,
  sink: StreamSink,
  batches: number = 40,
): Promise<StreamLatency> {
  const noop: number[] = [];
  const loaded: number[] = [];
  for (let round = 0; round < ROUNDS; round++) {
    const durations = async (each: StreamSink): Promise<number[]> =>
      (await runStream(spark, each, batches)).map(({ batchDuration }) => batchDuration);
    const [first, second] = [await durations({ format: "noop", options: {} }), await durations(sink)];
    if (round === 0) continue;
    noop.push(...first);
    loaded.push(...second);
  }
  return { noopMs: median(noop), sinkMs: median(loaded) };
}

/** Samples one long query five times. `server` is the Spark behind `spark`, with a local master. */
export async function measureStreamFootprint(
  server: LocalSpark,
  spark: SparkSession,
  sink: StreamSink,
  batches: number = 1000,
): Promise<StreamFootprint[]> {
  setFlagsFromString("--expose-gc");
  const collectGarbage: () => void = runInNewContext("gc");
  const samples: StreamFootprint[] = [];
  const sample = async (done: number): Promise<StreamFootprint> => {
    collectGarbage();
    const clientHeapMb = Math.round(process.memoryUsage().heapUsed / 2 ** 20);
    const [histogram, views, files] = await Promise.all([
      runTool(javaTool("jcmd"), [String(server.pid), "GC.class_histogram"]),
      spark.sql("SHOW VIEWS").then((frame) => frame.count()),
      readdir(join(server.directory, "tmp"), { recursive: true }),
    ]);
    const driverHeapMb = Math.round(Number(/^Total\s+\d+\s+(\d+)/m.exec(histogram)?.[1]) / 2 ** 20);
    const cachedBlocks = files.filter((file) => basename(file).startsWith("rdd_")).length;
    return { batches: done, clientHeapMb, driverHeapMb, views, cachedBlocks };
  };
  await runStream(spark, sink, batches, async (done) => {
    if (done % Math.ceil(batches / SAMPLES) === 0) samples.push(await sample(done));
  });
  return samples;
}

/** Gives the progress of the latest micro-batches. The query goes on until the last `onBatch` has resolved. */
async function runStream(
  spark: SparkSession,
  { format, options }: StreamSink,
  batches: number,
  onBatch?: (done: number) => Promise<void>,
): Promise<StreamingQueryProgress[]> {
  const folders = await streamFolders();
  const query = await spark.readStream
    .load({ format: "rate-micro-batch", rowsPerBatch: ROWS_PER_BATCH, numPartitions: 1 })
    .selectExpr("value AS id", "concat('row ', value) AS name")
    .writeStream.format(format)
    .options(options)
    .start({ checkpointLocation: folders.checkpoint });
  try {
    for (let done = 0; done < batches; ) {
      await query.awaitTermination({ timeoutMs: 1000 });
      const reached = Math.min(batches, ((await query.lastProgress())?.batchId ?? -1) + 1);
      for (; done < reached; done++) await onBatch?.(done + 1);
    }
    return (await query.recentProgress()).slice(1);
  } finally {
    await query.stop();
    await folders.remove();
  }
}
