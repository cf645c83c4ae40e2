// Counts page views by the minute. Each micro-batch upserts the counts that it changed.
import { SparkSession } from "sparkrocks";
import * as F from "sparkrocks/functions";
import { sparkRemote, starrocks } from "../cluster.ts";
import { streamFolders } from "../stream-folders.ts";

await starrocks.recreate(
  "page_views",
  "(minute_start DATETIME NOT NULL, page VARCHAR(64) NOT NULL, views BIGINT) PRIMARY KEY (minute_start, page) DISTRIBUTED BY HASH(page)",
);
const folders = await streamFolders();

// Each partition of state costs a task and a file in every micro-batch, and the default is 200.
const spark = await SparkSession.builder
  .remote(sparkRemote)
  .config("spark.sql.shuffle.partitions", 2)
  .getOrCreate();
spark.streams.on("progress", ({ progress: { batchId, numInputRows, load } }) => {
  if (load) console.log(`Batch ${batchId}: ${numInputRows} views changed ${load.rowsLoaded} counts.`);
});
const query = await spark.readStream
  .schema("time TIMESTAMP, page STRING")
  .csv(folders.input)
  .withWatermark("time", "5 minutes")
  .groupBy(F.window("time", "1 minute"), "page")
  .count()
  .selectExpr("window.start AS minute_start", "page", "count AS views")
  .writeStream.format("starrocks")
  .options(starrocks.optionsFor("page_views"))
  .option("checkpointLocation", folders.checkpoint)
  .outputMode("update")
  .start();

await folders.add("2024-03-01 10:00:05,home", "2024-03-01 10:00:40,home", "2024-03-01 10:01:10,docs");
await query.processAllAvailable();
// The first is late but within the watermark. The second moves the watermark on to 10:25.
await folders.add("2024-03-01 10:00:55,home", "2024-03-01 10:30:00,home");
await query.processAllAvailable();
// This one is too late to count.
await folders.add("2024-03-01 10:00:59,home");
await query.processAllAvailable();
await query.stop();
await spark.stop();
await folders.remove();

console.table(await starrocks.sql(`SELECT * FROM ${starrocks.database}.page_views ORDER BY minute_start`));
