// Reads a table as a DataFrame, over Thrift and over Arrow Flight SQL, and then with no Spark.
import { readRows, SparkSession } from "sparkrocks";
import * as F from "sparkrocks/functions";
import { doris, sparkRemote } from "../cluster.ts";

await doris.recreate(
  "visits",
  "(page VARCHAR(20), day DATE, views BIGINT SUM, users BITMAP BITMAP_UNION) AGGREGATE KEY (page, day) DISTRIBUTED BY HASH(page)",
);
await doris.sql(`INSERT INTO ${doris.database}.visits VALUES
  ('home', '2024-03-01', 70, to_bitmap(1)), ('home', '2024-03-01', 50, to_bitmap(2)), ('help', '2024-03-01', 4, to_bitmap(2))`);
const options = doris.optionsFor("visits");

const spark = await SparkSession.builder.remote(sparkRemote).getOrCreate();
const visits = spark.read.format("doris").options(options).option("doris.ignore-type", "bitmap").load();
// Doris applies the filter.
await visits.where(F.col("views").gt(100)).show();

// The FE is asked for its Flight port, since `doris.read.arrow-flight-sql.port` is not given.
const overFlight = { ...options, "doris.read.mode": "arrow", "doris.read.bitmap-to-string": true };
for (const { page, users } of await spark.read.format("doris").options(overFlight).load().collect()) {
  console.log(`Users of ${page}: ${users}`);
}
await spark.stop();

const few = { ...options, "doris.read.field": "page,views", "doris.filter.query": "views < 10" };
for await (const { page, views } of readRows("doris", few)) console.log(`Without Spark: ${page} ${views}`);
