// Counts each page's distinct visitors exactly, in a BITMAP column.
import { SparkSession } from "sparkrocks";
import { sparkRemote, starrocks } from "../cluster.ts";

await starrocks.recreate(
  "page_uv",
  `(
    \`page_id\` INT NOT NULL COMMENT "page ID",
    \`visit_date\` datetime NOT NULL COMMENT "access time",
    \`visit_users\` BITMAP BITMAP_UNION NOT NULL COMMENT "user ID"
  ) ENGINE=OLAP
  AGGREGATE KEY(\`page_id\`, \`visit_date\`)
  DISTRIBUTED BY HASH(\`page_id\`)`,
);

const spark = await SparkSession.builder.remote(sparkRemote).getOrCreate();
const visits = await spark.sql(`
  SELECT * FROM VALUES
    (1, TIMESTAMP '2020-06-23 01:30:30', 13),
    (1, TIMESTAMP '2020-06-23 01:30:30', 23),
    (1, TIMESTAMP '2020-06-23 01:30:30', 33),
    (1, TIMESTAMP '2020-06-23 02:30:30', 13),
    (2, TIMESTAMP '2020-06-23 01:30:30', 23)
  AS visits(page_id, visit_date, visit_users)`);
await visits.write
  .format("starrocks")
  .options(starrocks.optionsFor("page_uv"))
  .option("starrocks.column.types", "visit_users BIGINT")
  .save();
await spark.stop();

console.table(
  await starrocks.sql(
    `SELECT page_id, COUNT(DISTINCT visit_users) AS visitors FROM ${starrocks.database}.page_uv GROUP BY page_id ORDER BY page_id`,
  ),
);
