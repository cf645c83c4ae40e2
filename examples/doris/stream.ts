// Streams a directory of CSV files into a table.
import { SparkSession } from "sparkrocks";
import { doris, sparkRemote } from "../cluster.ts";
import { streamFolders } from "../stream-folders.ts";

await doris.recreate("orders", "(id INT, item STRING) DUPLICATE KEY (id) DISTRIBUTED BY HASH(id)");
const folders = await streamFolders();
await folders.add("1,tea", "2,milk", "3,bread");

const spark = await SparkSession.builder.remote(sparkRemote).getOrCreate();
const query = await spark.readStream
  .schema("id INT, item STRING")
  .csv(folders.input)
  .writeStream.format("doris")
  .options(doris.optionsFor("orders"))
  .option("checkpointLocation", folders.checkpoint)
  .trigger({ availableNow: true })
  .start();
await query.awaitTermination();
await spark.stop();
await folders.remove();

console.table(await doris.sql(`SELECT * FROM ${doris.database}.orders ORDER BY id`));
