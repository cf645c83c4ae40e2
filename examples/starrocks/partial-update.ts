// Changes the names and leaves the scores as they are.
import { SparkSession } from "sparkrocks";
import { sparkRemote, starrocks } from "../cluster.ts";
import { createScoreBoard, printScoreBoard } from "./score-board.ts";

await createScoreBoard('(1, "starrocks", 100), (2, "spark", 100)');

const spark = await SparkSession.builder.remote(sparkRemote).getOrCreate();
const names = spark.createDataFrame(
  [
    [1, "starrocks-update"],
    [2, "spark-update"],
  ],
  "id INT, name STRING",
);
await names.write
  .format("starrocks")
  .options(starrocks.optionsFor("score_board"))
  .option("starrocks.write.properties.partial_update", true)
  .option("starrocks.columns", "id,name")
  .save();
await spark.stop();

await printScoreBoard();
