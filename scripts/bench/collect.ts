// Times collect() against PySpark Connect's on one Spark, and the package's import.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { pathToFileURL } from "node:url";
import { SparkSession } from "../../src/sql/session.ts";
import { pythonEnvironment } from "../python-environment.ts";
import { runTool } from "../spark/tools.ts";
import { withBundle } from "./bundle.ts";
import { median } from "./measure.ts";
import { benchmarkQuery } from "./rows.ts";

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

/** The median milliseconds that a new Node process takes to import the bundled package. */
export function benchmarkImport(runs = 9): Promise<number> {
  return withBundle("src/index.ts", async (file) => {
    const entry = JSON.stringify(pathToFileURL(file));
    const script = `const start = performance.now(); await import(${entry}); console.log(performance.now() - start);`;
    const timings: number[] = [];
    for (let run = 0; run < runs; run++) {
      timings.push(
        Number.parseFloat(await runTool(process.execPath, ["--input-type=module", "--eval", script])),
      );
    }
    return median(timings);
  });
}
