// Appends two rows.
import { SparkSession } from "sparkrocks";
import { sparkRemote, starrocks } from "../cluster.ts";
import { createScoreBoard, printScoreBoard } from "./score-board.ts";

await createScoreBoard();

const spark = await SparkSession.builder.remote(sparkRemote).getOrCreate();
const df = spark.createDataFrame(
  [
    [1, "starrocks", 100],
    [2, "spark", 100],
  ],
  "id INT, name STRING, score INT",
);
const report = await df.write
  .format("starrocks")
  .options(starrocks.optionsFor("score_board"))
  .mode("append")
  .save();
await spark.stop();

console.log(`Loaded ${report.rowsLoaded} rows under the label ${report.labels[0]}.`);
await printScoreBoard();
