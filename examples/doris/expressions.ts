// Has Doris compute a BITMAP and an HLL column from the two columns that are sent.
import { SparkSession } from "sparkrocks";
import { doris, sparkRemote } from "../cluster.ts";

await doris.recreate(
  "visits",
  "(c1 INT, c2 INT MAX, b BITMAP BITMAP_UNION, h HLL HLL_UNION) AGGREGATE KEY (c1) DISTRIBUTED BY HASH(c1)",
);

const spark = await SparkSession.builder.remote(sparkRemote).getOrCreate();
await spark
  .createDataFrame(
    [
      [1, 13],
      [1, 23],
      [2, 23],
    ],
    "c1 INT, c2 INT",
  )
  .write.format("doris")
  .options(doris.optionsFor("visits"))
  .option("doris.write.fields", "c1,c2,b=to_bitmap(c2),h=hll_hash(c1)")
  .save();
await spark.stop();

console.table(
  await doris.sql(
    `SELECT c1, bitmap_to_string(b) AS b, hll_cardinality(h) AS h FROM ${doris.database}.visits ORDER BY c1`,
  ),
);
