// Fails on any public name of PySpark's that we neither have nor list in docs/left-out.md.
import { execFile } from "node:child_process";
import { readFile } from "node:fs/promises";
import { fileURLToPath } from "node:url";
import { parseArgs, promisify } from "node:util";
import { ConnectClient } from "../src/connect/client.ts";
import * as F from "../src/functions.ts";
import { Observation, SparkSession, Window } from "../src/sql/index.ts";
import { StreamingQuery } from "../src/sql/streaming/query.ts";
import { SessionStreams } from "../src/sql/streaming/session-streams.ts";
import { pythonEnvironment } from "./python-environment.ts";

const PYTHON_TIMEOUT_MS = 100_000;
const beside = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

// Nothing here talks to a server, so the client never connects.
const client = new ConnectClient("sc://127.0.0.1");
const spark = new SparkSession(client);
const df = spark.range(1);

/** Each of PySpark's classes, by its path under `pyspark.sql.connect`, and one of our objects of that kind. */
const CLASSES: Record<string, object> = {
  "session.SparkSession": spark,
  "dataframe.DataFrame": df,
  "column.Column": F.col("id"),
  "group.GroupedData": df.groupBy("id"),
  "window.Window": Window,
  "window.WindowSpec": Window.orderBy("id"),
  "dataframe.DataFrameNaFunctions": df.na,
  "dataframe.DataFrameStatFunctions": df.stat,
  "readwriter.DataFrameReader": spark.read,
  "readwriter.DataFrameWriter": df.write,
  "readwriter.DataFrameWriterV2": df.writeTo("t"),
  "merge.MergeIntoWriter": df.mergeInto("t", F.lit(true)),
  "catalog.Catalog": spark.catalog,
  "conf.RuntimeConf": spark.conf,
  "observation.Observation": new Observation("o"),
  "tvf.TableValuedFunction": spark.tvf,
  "udf.UDFRegistration": spark.udf,
  "streaming.readwriter.DataStreamReader": spark.readStream,
  "streaming.readwriter.DataStreamWriter": df.writeStream,
  "streaming.query.StreamingQuery": new StreamingQuery(SessionStreams.of(client), { id: "", runId: "" }),
  "streaming.query.StreamingQueryManager": spark.streams,
};

async function pySparkNames(): Promise<Record<string, string[]>> {
  const { program, env } = await pythonEnvironment();
  const args = [beside("compare-surface.py"), ...Object.keys(CLASSES)];
  const { stdout } = await promisify(execFile)(program, args, { env, timeout: PYTHON_TIMEOUT_MS });
  return JSON.parse(stdout);
}

/** The names in a page's table rows, which start like `| DataFrame | \`rdd\`, \`toPandas\` |`. */
function listedNames(page: string): Set<string> {
  const rows = [...page.matchAll(/^\| (\w+) +\| (`.+?) \|/gm)];
  return new Set(
    rows.flatMap(([, part, names = ""]) => names.match(/\w+/g)?.map((name) => `${part}.${name}`) ?? []),
  );
}

const { values } = parseArgs({
  options: { "left-out": { type: "string", default: beside("../docs/left-out.md") } },
});
const listed = listedNames(await readFile(values["left-out"], "utf8"));
const faults: string[] = [];

for (const [path, names] of Object.entries(await pySparkNames())) {
  const [part, ours] = [path.split(".").at(-1), CLASSES[path] ?? F];
  const has = (name: string): boolean =>
    name in ours ||
    (ours.constructor !== undefined && Object.hasOwn(ours.constructor, name) && name !== "name");
  for (const name of names) {
    const isListed = listed.delete(`${part}.${name}`);
    if (has(name) === isListed) {
      faults.push(`${part}.${name} ${isListed ? "is listed as left out, but exists" : "is missing"}`);
    }
  }
  console.log(`${part}: ${names.filter(has).length} of ${names.length}`);
}
for (const name of listed) faults.push(`${name} is listed as left out, but PySpark has no such name`);

if (faults.length > 0) {
  console.error(faults.join("\n"));
  process.exitCode = 1;
}
