// Fills a BITMAP and an HLL column from Spark SQL.
import { SparkSession } from "sparkrocks";
import { sparkRemote, starrocks } from "../cluster.ts";
import { optionList } from "../sql-text.ts";

const spark = await SparkSession.builder.remote(sparkRemote).getOrCreate();

for (const [table, type] of Object.entries({ page_uv: "BITMAP BITMAP_UNION", hll_uv: "HLL HLL_UNION" })) {
  await starrocks.recreate(
    table,
    `(page_id INT NOT NULL, visit_date DATETIME NOT NULL, visit_users ${type} NOT NULL)
    AGGREGATE KEY(page_id, visit_date) DISTRIBUTED BY HASH(page_id)`,
  );
  await spark.sql(`
    CREATE TABLE ${table} USING starrocks OPTIONS(
      ${optionList(starrocks.optionsFor(table))},
      "starrocks.column.types"="visit_users BIGINT"
    )`);
}

await spark.sql(`
  INSERT INTO page_uv VALUES
    (1, CAST('2020-06-23 01:30:30' AS TIMESTAMP), 13),
    (1, CAST('2020-06-23 01:30:30' AS TIMESTAMP), 23),
    (1, CAST('2020-06-23 01:30:30' AS TIMESTAMP), 33),
    (1, CAST('2020-06-23 02:30:30' AS TIMESTAMP), 13),
    (2, CAST('2020-06-23 01:30:30' AS TIMESTAMP), 23)`);
await spark.sql("INSERT INTO hll_uv VALUES (3, :at, 78), (4, :at, 2), (3, :at, 674)", {
  at: new Date("2023-07-24T12:00:00Z"),
});
await spark.stop();

for (const table of ["page_uv", "hll_uv"]) {
  const pages = await starrocks.sql(
    `SELECT page_id, COUNT(DISTINCT visit_users) AS visitors FROM ${starrocks.database}.${table} GROUP BY page_id ORDER BY page_id`,
  );
  console.log(
    `${table}: ${pages.map(({ page_id, visitors }) => `page ${page_id} has ${visitors}`).join(", ")}`,
  );
}
