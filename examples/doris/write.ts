// Overwrites a table, atomically, and then appends to it in two phases and as Arrow.
import { SparkSession } from "sparkrocks";
import { doris, sparkRemote } from "../cluster.ts";

await doris.recreate("orders", "(id INT, item STRING) DUPLICATE KEY (id) DISTRIBUTED BY HASH(id)");
await doris.sql(`INSERT INTO ${doris.database}.orders VALUES (0, 'stale')`);

const spark = await SparkSession.builder.remote(sparkRemote).getOrCreate();
const options = doris.optionsFor("orders");

await spark
  .createDataFrame([[1, "tea"]], "id INT, item STRING")
  .write.format("doris")
  .options(options)
  .option("save_mode", "Overwrite")
  .save();

const report = await spark
  .createDataFrame(
    [
      [2, "milk"],
      [3, "bread"],
    ],
    "id INT, item STRING",
  )
  .write.format("doris")
  .options(options)
  .option("doris.sink.enable-2pc", true)
  .option("doris.sink.properties.format", "arrow")
  .save();
await spark.stop();

console.log(`Appended ${report.rowsLoaded} rows under the label ${report.labels[0]}.`);
console.table(await doris.sql(`SELECT * FROM ${doris.database}.orders ORDER BY id`));
