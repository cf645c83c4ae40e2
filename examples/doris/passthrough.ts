// Streams JSON messages from Kafka as they are. Doris parses them, not Spark.
import { doris } from "../cluster.ts";
import { topicWith } from "../kafka-topic.ts";
import { streamFolders } from "../stream-folders.ts";

await doris.recreate("orders", "(id INT, item STRING) DUPLICATE KEY (id) DISTRIBUTED BY HASH(id)");
const folders = await streamFolders();
const topic = await topicWith([
  '{"id":1,"item":"tea"}',
  '{"item":"milk","id":2}',
  '{"id":3,"item":"bread","note":"extra"}',
]);

const query = await topic.spark.readStream
  .format("kafka")
  .options({ "kafka.bootstrap.servers": topic.brokers, subscribe: topic.name, startingOffsets: "earliest" })
  .load()
  .selectExpr("CAST(value AS STRING)")
  .writeStream.format("doris")
  .options(doris.optionsFor("orders"))
  .option("doris.sink.streaming.passthrough", true)
  .option("doris.sink.properties.format", "json")
  .option("checkpointLocation", folders.checkpoint)
  .trigger({ availableNow: true })
  .start();
await query.awaitTermination();
await Promise.all([topic.stop(), folders.remove()]);

console.table(await doris.sql(`SELECT * FROM ${doris.database}.orders ORDER BY id`));
