// Times collect() against PySpark Connect's on one Spark, and the package's import. Run it, or call its functions.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdir, mkdtemp, rm } from "node:fs/promises";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath, pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { build } from "tsdown";
import { SparkSession } from "../../src/sql/session.ts";
import { pythonEnvironment } from "../python-environment.ts";
import { useSpark } from "../spark/start-spark.ts";
import { runTool } from "../spark/tools.ts";
import { benchmarkQuery } from "./rows.ts";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** Answers each line on its input with one timed collect(). */
const PYSPARK_PROGRAM = `
import json, sys, time
from pyspark.sql import SparkSession
spark = SparkSession.builder.remote(sys.argv[1]).getOrCreate()
for _ in sys.stdin:
    frame = spark.sql(sys.argv[2])
    clock, cpu = time.perf_counter(), time.process_time()
    rows = frame.collect()
    timing = {"seconds": time.perf_counter() - clock, "cpuSeconds": time.process_time() - cpu, "rows": len(rows)}
    del rows
    print(json.dumps(timing), flush=True)
spark.stop()
`;

export interface CollectTiming {
  readonly seconds: number;
  /** Of the client's process, in all its threads. */
  readonly cpuSeconds: number;
}

export interface CollectComparison {
  readonly sparkrocks: CollectTiming;
  readonly pyspark: CollectTiming;
  /** PySpark's seconds over ours. */
  readonly speedup: number;
}

type Run = CollectTiming & { readonly rows: number };

function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1] as number;
}

function summary([_warmUp, ...runs]: readonly Run[], rows: number): CollectTiming {
  if (runs.some((run) => run.rows !== rows)) throw new Error(`A collect() did not return ${rows} rows.`);
  return {
    seconds: median(runs.map((run) => run.seconds)),
    cpuSeconds: median(runs.map((run) => run.cpuSeconds)),
  };
}

async function timeCollect(spark: SparkSession, query: string): Promise<Run> {
  const frame = await spark.sql(query);
  const [clock, cpu] = [performance.now(), process.cpuUsage()];
  const { length: rows } = await frame.collect();
  const { user, system } = process.cpuUsage(cpu);
  return { seconds: (performance.now() - clock) / 1000, cpuSeconds: (user + system) / 1e6, rows };
}

/** The two clients take turns. Each figure is the median of `runs`, after one run to warm up. */
export async function benchmarkCollect(
  remote: string,
  rows = 1_000_000,
  runs = 5,
): Promise<CollectComparison> {
  const query = benchmarkQuery(rows);
  const { program, env } = await pythonEnvironment();
  const spark = await SparkSession.builder.remote(remote).create();
  const python = spawn(program, ["-c", PYSPARK_PROGRAM, remote, query], {
    env,
    stdio: ["pipe", "pipe", "inherit"],
  });
  const exit = once(python, "close");
  const answers = createInterface(python.stdout)[Symbol.asyncIterator]();
  const [ours, theirs]: [Run[], Run[]] = [[], []];
  try {
    for (let run = 0; run <= runs; run++) {
      ours.push(await timeCollect(spark, query));
      python.stdin.write("\n");
      const answer = await answers.next();
      if (answer.done) throw new Error("PySpark ended before it answered. Its output is above.");
      theirs.push(JSON.parse(answer.value));
    }
  } finally {
    python.stdin.end();
    await Promise.all([exit, spark.stop()]);
  }
  const [sparkrocks, pyspark] = [summary(ours, rows), summary(theirs, rows)];
  return { sparkrocks, pyspark, speedup: pyspark.seconds / sparkrocks.seconds };
}

/** Bundles the package, and gives the median milliseconds that a new Node process takes to import it. */
export async function benchmarkImport(runs = 9): Promise<number> {
  // Inside node_modules, so that the bundle finds its dependencies.
  const cache = join(ROOT, "node_modules", ".cache");
  await mkdir(cache, { recursive: true });
  const outDir = await mkdtemp(join(cache, "sparkrocks-bench-"));
  try {
    await build({
      config: false,
      cwd: ROOT,
      entry: "src/index.ts",
      outDir,
      dts: false,
      fixedExtension: true,
      logLevel: "error",
    });
    const entry = JSON.stringify(pathToFileURL(join(outDir, "index.mjs")));
    const script = `const start = performance.now(); await import(${entry}); console.log(performance.now() - start);`;
    const timings: number[] = [];
    for (let run = 0; run < runs; run++) {
      timings.push(
        Number.parseFloat(await runTool(process.execPath, ["--input-type=module", "--eval", script])),
      );
    }
    return median(timings);
  } finally {
    await rm(outDir, { recursive: true, force: true });
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const options = {
    rows: { type: "string", default: "1000000" },
    runs: { type: "string", default: "5" },
  } as const;
  const { rows, runs } = parseArgs({ options }).values;
  const server = await useSpark();
  try {
    const { speedup, ...clients } = await benchmarkCollect(server.remote, Number(rows), Number(runs));
    for (const [name, { seconds, cpuSeconds }] of Object.entries(clients)) {
      console.log(`${name}: ${seconds.toFixed(2)} s, ${cpuSeconds.toFixed(2)} s of client CPU`);
    }
    console.log(`collect() of ${rows} rows is ${speedup.toFixed(1)} times as fast as PySpark's.`);
  } finally {
    await server.stop();
  }
  console.log(`The import takes ${(await benchmarkImport()).toFixed(0)} ms.`);
}
