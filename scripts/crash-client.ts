// The process that the crash run and the takeover tests kill: one stream of CSV files into a table.
import { type OutputMode, SparkSession } from "sparkrocks";
import * as F from "sparkrocks/functions";

export interface ClientSettings {
  readonly remote: string;
  /** A folder of files with the lines `id,name`. */
  readonly input: string;
  readonly format: string;
  readonly options: Readonly<Record<string, string | number | boolean>>;
  /** `append` loads each id once, however often it comes; `complete` keeps the last id of each name. */
  readonly outputMode: Exclude<OutputMode, "update">;
  /** Ends by itself once it has loaded what is there. */
  readonly drains?: boolean;
}

const { remote, input, format, options, outputMode, drains }: ClientSettings = JSON.parse(
  process.argv[2] ?? "",
);
await using spark = await SparkSession.builder
  .remote(remote, { retryTimeoutMs: 1500 })
  .config("spark.sql.shuffle.partitions", 1)
  .create();
const lines = spark.readStream
  .schema("id BIGINT, name STRING")
  .option("maxFilesPerTrigger", 1)
  .csv(input)
  .as();
// Both keep state, and the shuffle deals a replay's rows in another order.
const rows =
  outputMode === "append"
    ? lines.dropDuplicates("id").repartition(2, F.rand())
    : lines.groupBy("name").agg(F.max("id").alias("id"));
const writer = rows.writeStream.format(format).options(options).outputMode(outputMode);
const query = await (drains ? writer.trigger({ availableNow: true }) : writer).start();
console.log("started");
await query.awaitTermination();
