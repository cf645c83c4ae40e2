// Estimates each page's distinct visitors, in an HLL column.
import { SparkSession } from "sparkrocks";
import { sparkRemote, starrocks } from "../cluster.ts";

await starrocks.recreate(
  "hll_uv",
  `(
    \`page_id\` INT NOT NULL COMMENT "page ID",
    \`visit_date\` datetime NOT NULL COMMENT "access time",
    \`visit_users\` HLL HLL_UNION NOT NULL COMMENT "user ID"
  ) ENGINE=OLAP
  AGGREGATE KEY(\`page_id\`, \`visit_date\`)
  DISTRIBUTED BY HASH(\`page_id\`)`,
);

const spark = await SparkSession.builder.remote(sparkRemote).getOrCreate();
const visitedAt = new Date("2023-07-24T12:00:00Z");
await spark
  .createDataFrame(
    [
      [3, visitedAt, 78],
      [4, visitedAt, 2],
      [3, visitedAt, 674],
    ],
    "page_id INT, visit_date TIMESTAMP, visit_users INT",
  )
  .write.format("starrocks")
  .options(starrocks.optionsFor("hll_uv"))
  .option("starrocks.column.types", "visit_users BIGINT")
  .save();
await spark.stop();

console.table(
  await starrocks.sql(
    `SELECT page_id, COUNT(DISTINCT visit_users) AS visitors FROM ${starrocks.database}.hll_uv GROUP BY page_id ORDER BY page_id`,
  ),
);
