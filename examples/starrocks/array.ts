// Loads arrays, nested too. The JVM connector needs column.types for them; here it is optional.
import { SparkSession } from "sparkrocks";
import { sparkRemote, starrocks } from "../cluster.ts";

await starrocks.recreate(
  "array_tbl",
  `(
    \`id\` INT NOT NULL,
    \`a0\` ARRAY<STRING>,
    \`a1\` ARRAY<ARRAY<INT>>
  ) ENGINE=OLAP
  PRIMARY KEY(\`id\`)
  DISTRIBUTED BY HASH(\`id\`)`,
);

const spark = await SparkSession.builder.remote(sparkRemote).getOrCreate();
await spark
  .createDataFrame(
    [
      {
        id: 1,
        a0: ["hello", "starrocks"],
        a1: [
          [1, 2],
          [3, 4],
        ],
      },
    ],
    "id INT, a0 ARRAY<STRING>, a1 ARRAY<ARRAY<INT>>",
  )
  .write.format("starrocks")
  .options(starrocks.optionsFor("array_tbl"))
  .option("starrocks.column.types", "a0 ARRAY<STRING>, a1 ARRAY<ARRAY<INT>>")
  .save();
await spark.stop();

console.table(await starrocks.sql(`SELECT * FROM ${starrocks.database}.array_tbl`));
