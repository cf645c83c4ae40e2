// Reads a table as a DataFrame, and then with no Spark.
import { readRows, SparkSession } from "sparkrocks";
import * as F from "sparkrocks/functions";
import { sparkRemote, starrocks } from "../cluster.ts";
import { createScoreBoard } from "./score-board.ts";

await createScoreBoard("(1, 'starrocks', 100), (2, 'spark', 95), (3, 'flink', 80)");
const options = starrocks.optionsFor("score_board");

const spark = await SparkSession.builder.remote(sparkRemote).getOrCreate();
const scores = spark.read.format("starrocks").options(options).load();
// StarRocks applies the filter, and sends only `name` and `score`.
const best = await scores.where(F.col("score").gt(90)).select("name").orderBy("name").collect();
console.log(`Over 90: ${best.map((row) => row.name).join(", ")}`);
await spark.stop();

for await (const { id, name, score } of readRows("starrocks", options)) {
  console.log(`Without Spark: ${id} ${name} ${score}`);
}
