import { useSpark } from "../../scripts/spark/start-spark.ts";

/** Gives every test file one Spark through `SPARK_REMOTE`. `SPARK_VERSION` and `SPARK_MASTER` choose which. */
export default async function setup() {
  const spark = await useSpark({
    master: process.env.SPARK_MASTER || "local[2]",
    conf: { "spark.sql.shuffle.partitions": "4" },
  });
  process.env.SPARK_REMOTE = spark.remote;
  return spark.stop;
}
