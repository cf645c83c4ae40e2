// Replaces a row only when the new score is at least the stored one.
import { SparkSession } from "sparkrocks";
import { sparkRemote, starrocks } from "../cluster.ts";
import { createScoreBoard, printScoreBoard } from "./score-board.ts";

await createScoreBoard('(1, "starrocks", 100), (2, "spark", 100)');

const spark = await SparkSession.builder.remote(sparkRemote).getOrCreate();
await spark
  .createDataFrame(
    [
      [1, "starrocks-update", 99],
      [2, "spark-update", 101],
    ],
    "id INT, name STRING, score INT",
  )
  .write.format("starrocks")
  .options(starrocks.optionsFor("score_board"))
  .option("starrocks.write.properties.merge_condition", "score")
  .save();
await spark.stop();

await printScoreBoard();
