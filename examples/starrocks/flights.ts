// Loads 3 million US flights from Parquet, then checks the table against Spark.
// The data is the US Bureau of Transportation Statistics', as packaged by vega-datasets.
import assert from "node:assert";
import { fileURLToPath } from "node:url";
import { Presets, SingleBar } from "cli-progress";
import { SparkSession } from "sparkrocks";
import { sparkRemote, starrocks } from "../cluster.ts";

const file =
  process.env.FLIGHTS_PARQUET ??
  fileURLToPath(new URL("../../node_modules/vega-datasets/data/flights-3m.parquet", import.meta.url));
const table = `${starrocks.database}.flights`;
await starrocks.recreate(
  "flights",
  `(\`date\` DATETIME, delay INT, distance INT, origin VARCHAR(3), destination VARCHAR(3))
  DUPLICATE KEY(\`date\`) DISTRIBUTED BY HASH(origin)`,
);

const spark = await SparkSession.builder.remote(sparkRemote).getOrCreate();
const flights = spark.read.parquet(file);
const totals = ["count(*) AS flights", "sum(delay) AS delay", "sum(distance) AS distance"];
const [inSpark = {}] = await flights.selectExpr(...totals).collect();

const bar = new SingleBar(
  { format: "{bar} {percentage}% | {value} of {total} rows", noTTYOutput: true },
  Presets.shades_classic,
);
bar.start(Number(inSpark.flights), 0);
const report = await flights.write
  .format("starrocks")
  .options(starrocks.optionsFor("flights"))
  .option("starrocks.write.buffer.size", "16m")
  .save({ onProgress: ({ rowsLoaded }) => bar.update(rowsLoaded) })
  .finally(() => bar.stop());
await spark.stop();
console.log(`Loaded ${report.rowsLoaded} rows in ${report.labels.length} loads and ${report.durationMs} ms.`);

console.log(`\nThe first rows of ${table}, read back by SQL:`);
console.table(await starrocks.sql(`SELECT * FROM ${table} ORDER BY 1, 2, 3, 4, 5 LIMIT 5`));

const [inTable = {}] = await starrocks.sql(`SELECT ${totals.join(", ")} FROM ${table}`);
const asNumbers = (row: object): object =>
  Object.fromEntries(Object.entries(row).map(([name, value]) => [name, Number(value)]));
console.table({ Spark: asNumbers(inSpark), table: asNumbers(inTable) });
assert.deepStrictEqual(asNumbers(inTable), asNumbers(inSpark));
console.log("The row count and the column sums equal Spark's.");
