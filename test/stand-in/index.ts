import { fork } from "node:child_process";
import { once } from "node:events";
import { createRequire } from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";

/** A port that is left out is chosen freely. */
export interface ClusterPorts {
  feHttp?: number;
  followerHttp?: number;
  beHttp?: number;
  mysql?: number;
  beThrift?: number;
  beFlight?: number;
  flightPort?: number;
}

/** Each address is `host:port`. */
export interface ClusterAddresses extends Record<Exclude<keyof ClusterPorts, "flightPort">, string> {
  /** The FE's Arrow Flight SQL port. */
  flightPort: number;
  user: string;
  password: string;
}

export interface StandInOptions {
  starrocks?: ClusterPorts;
  doris?: ClusterPorts;
}

interface Clusters {
  starrocks: ClusterAddresses;
  doris: ClusterAddresses;
}

export type StartReport = { clusters: Clusters } | { error: string };

export interface StandIn extends Clusters {
  pid: number | undefined;
  /** Ends the process. All data goes with it. */
  stop(): Promise<void>;
}

const START_TIMEOUT_MS = 120_000;

/** Starts an empty stand-in on loopback, in a child process that ends when this one does. */
export async function startStandIn(options: StandInOptions = {}): Promise<StandIn> {
  const loader = pathToFileURL(createRequire(import.meta.url).resolve("tsx")).href;
  const child = fork(fileURLToPath(new URL("./main.ts", import.meta.url)), [JSON.stringify(options)], {
    execArgv: ["--import", loader],
    // Each running DuckDB query takes one of these threads.
    env: { ...process.env, UV_THREADPOOL_SIZE: "32" },
  });
  const exited = once(child, "exit");
  const stop = async (): Promise<void> => {
    child.kill("SIGKILL");
    await exited;
  };
  const report = await Promise.race([
    once(child, "message", { signal: AbortSignal.timeout(START_TIMEOUT_MS) }).then(
      ([message]) => message as StartReport,
      () => ({ error: `no answer within ${START_TIMEOUT_MS} ms` }),
    ),
    exited.then(([code]) => ({ error: `its process ended with code ${code}` })),
  ]);
  if ("clusters" in report) return { ...report.clusters, pid: child.pid, stop };
  await stop();
  throw new Error(`The stand-in did not start: ${report.error}`);
}
