import { execFile } from "node:child_process";
import { mkdir, mkdtemp, rm } from "node:fs/promises";
import { join, resolve } from "node:path";
import { promisify } from "node:util";
import { build } from "tsdown";
import { afterAll, expect, test } from "vitest";
import { createTable } from "../support/starrocks.ts";
import { SCORE_TABLE } from "../support/writes.ts";

// Inside node_modules, so that the builds find their dependencies.
await mkdir("node_modules/.cache", { recursive: true });
const outDir = await mkdtemp(resolve("node_modules/.cache/sparkrocks-build-"));
afterAll(() => rm(outDir, { recursive: true }));
await build({ outDir, dts: false, logLevel: "error" });

const JOB = `(async () => {
  const [index, functions, options] = JSON.parse(process.argv[1]);
  const [{ SparkSession }, F] = await Promise.all([index, functions].map((file) => LOAD(file)));
  const spark = await SparkSession.builder.getOrCreate();
  const df = spark.createDataFrame([[1, "a", 100], [2, "b", 5]], "id INT, name STRING, score INT");
  await df.write.format("starrocks").options(options).save();
  const table = spark.read.format("starrocks").options(options).load();
  console.log(JSON.stringify(await table.where(F.col("score").gt(90)).collect()));
  await spark.stop();
})()`;

test.each([
  ["mjs", "import"],
  ["cjs", "require"],
])("the .%s build writes a table and reads it back", async (extension, load) => {
  const { options } = await createTable(SCORE_TABLE);
  const files = ["index", "functions"].map((name) => join(outDir, `${name}.${extension}`));
  const args = ["--eval", JOB.replace("LOAD", load), JSON.stringify([...files, options])];
  const { stdout } = await promisify(execFile)(process.execPath, args);
  expect(JSON.parse(stdout)).toEqual([{ id: 1, name: "a", score: 100 }]);
});
