import { useSpark } from "../../scripts/spark/start-spark.ts";

/** Gives every test file one Spark through `SPARK_REMOTE`. `SPARK_VERSION` and `SPARK_MASTER` choose which. */
export default async function setup() {
  const spark = await useSpark({
    master: process.env.SPARK_MASTER || "local[2]",
    conf: {
      "spark.sql.shuffle.partitions": "4",
      // Test files share it. The runs that must fit the default 1 GB start their own.
      "spark.driver.memory": "2g",
      // Queries this short end before the optimizing compiler pays for its CPU time.
      "spark.driver.extraJavaOptions":
        "-XX:TieredStopAtLevel=1 -XX:ReservedCodeCacheSize=256m -XX:+UseParallelGC",
    },
  });
  process.env.SPARK_REMOTE = spark.remote;
  return spark.stop;
}
