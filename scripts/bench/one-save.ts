// One save() in a process of its own, for its peak memory. Takes Spark's address, a number of rows and options as JSON.
import { SparkSession } from "../../src/index.ts";
import { benchmarkQuery } from "./rows.ts";

const [remote = "", rows = "", options = "{}"] = process.argv.slice(2);
const spark = await SparkSession.builder.remote(remote).create();
const save = async (count: number): Promise<number> => {
  const frame = await spark.sql(benchmarkQuery(count));
  const { rowsLoaded, durationMs } = await frame.write
    .format("starrocks")
    .options(JSON.parse(options))
    .save();
  if (rowsLoaded !== count) throw new Error(`${rowsLoaded} of ${count} rows were loaded.`);
  return durationMs / 1000;
};
await save(Math.min(Number(rows), 1_000_000));
const seconds = await save(Number(rows));
await spark.stop();
console.log(JSON.stringify({ seconds, peakMegabytes: process.resourceUsage().maxRSS / 1024 }));
