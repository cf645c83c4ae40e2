// Streams a directory of CSV files into a table.
import { SparkSession } from "sparkrocks";
import { sparkRemote, starrocks } from "../cluster.ts";
import { streamFolders } from "../stream-folders.ts";
import { createScoreBoard, printScoreBoard } from "./score-board.ts";

await createScoreBoard();
const folders = await streamFolders();
await folders.add("3,starrocks,100", "4,spark,100");

const spark = await SparkSession.builder.remote(sparkRemote).getOrCreate();
const query = await spark.readStream
  .schema("id INT, name STRING, score INT")
  .csv(folders.input)
  .writeStream.format("starrocks")
  .options(starrocks.optionsFor("score_board"))
  .option("checkpointLocation", folders.checkpoint)
  .outputMode("append")
  .trigger({ availableNow: true })
  .start();
await query.awaitTermination();
const load = (await query.lastProgress())?.load;
await spark.stop();
await folders.remove();

console.log(`Loaded ${load?.rowsLoaded} rows under the label ${load?.labels[0]}.`);
await printScoreBoard();
