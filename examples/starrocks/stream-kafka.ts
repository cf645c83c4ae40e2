// Streams JSON messages from Kafka into a Duplicate Key table. The second run finds nothing new to load.
import * as F from "sparkrocks/functions";
import { starrocks } from "../cluster.ts";
import { topicWith } from "../kafka-topic.ts";
import { streamFolders } from "../stream-folders.ts";

await starrocks.recreate("orders", "(id INT, item STRING) DUPLICATE KEY (id) DISTRIBUTED BY HASH(id)");
const folders = await streamFolders();

const orders = ["tea", "milk", "bread"].map((item, index) => JSON.stringify({ id: index + 1, item }));
const topic = await topicWith(orders);

const writer = topic.spark.readStream
  .format("kafka")
  .options({ "kafka.bootstrap.servers": topic.brokers, subscribe: topic.name, startingOffsets: "earliest" })
  .load()
  .select(F.from_json(F.col("value").cast("string"), "id INT, item STRING").alias("message"))
  .select("message.*")
  .writeStream.format("starrocks")
  .options(starrocks.optionsFor("orders"))
  .option("checkpointLocation", folders.checkpoint)
  .trigger({ availableNow: true });

for (const run of ["first", "second"]) {
  const query = await writer.start();
  await query.awaitTermination();
  console.log(`The ${run} run loaded ${(await query.lastProgress())?.load?.rowsLoaded ?? 0} rows.`);
}
await Promise.all([topic.stop(), folders.remove()]);

console.table(await starrocks.sql(`SELECT * FROM ${starrocks.database}.orders ORDER BY id`));
