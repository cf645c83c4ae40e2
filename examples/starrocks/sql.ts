// Loads, partly updates and conditionally updates a table, all in Spark SQL.
import { SparkSession } from "sparkrocks";
import { sparkRemote, starrocks } from "../cluster.ts";
import { optionList } from "../sql-text.ts";
import { createScoreBoard } from "./score-board.ts";

await createScoreBoard('(1, "starrocks", 100), (2, "spark", 100)');
const options = optionList(starrocks.optionsFor("score_board"));
const spark = await SparkSession.builder.remote(sparkRemote).getOrCreate();

async function print(step: string): Promise<void> {
  const rows = await (await spark.sql("SELECT * FROM score_board ORDER BY id")).collect();
  console.log(`${step}: ${rows.map(({ id, name, score }) => `${id} ${name} ${score}`).join(", ")}`);
}

await spark.sql(`CREATE TABLE score_board USING starrocks OPTIONS(${options})`);
await spark.sql('INSERT INTO score_board VALUES (5, "starrocks", 100), (6, "spark", 100)');
await print("Insert");

await spark.sql(`
  CREATE TABLE names USING starrocks OPTIONS(
    ${options},
    "starrocks.write.properties.partial_update"="true",
    "starrocks.columns"="id,name"
  )`);
await spark.sql('INSERT INTO names VALUES (1, "starrocks-update"), (2, "spark-update")');
await print("Partial update");

await spark.sql(`
  CREATE TABLE records USING starrocks OPTIONS(
    ${options},
    "starrocks.write.properties.merge_condition"="score"
  )`);
await spark.sql('INSERT INTO records VALUES (1, "starrocks-record", 99), (2, "spark-record", 101)');
await print("Conditional update");

await spark.stop();
