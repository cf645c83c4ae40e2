import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { pythonEnvironment } from "../../scripts/python-environment.ts";
import type { Tagged } from "./comparable.ts";

const RUNNER = fileURLToPath(new URL("pyspark-runner.py", import.meta.url));
const STOP_TIMEOUT_MS = 10_000;

export type PythonOutcome = { value: Tagged } | { error: string; errorClass: string | null };

/** Starts one PySpark Connect session, which runs programs in the order given. */
export async function startPySpark(remote: string) {
  const { program, env } = await pythonEnvironment();
  // PySpark turns timestamps into the process's local time.
  const child = spawn(program, [RUNNER, remote], { env: { ...env, TZ: "UTC", PYTHONUTF8: "1" } });
  const closed = once(child, "close");
  const replies = createInterface(child.stdout)[Symbol.asyncIterator]();
  let log = "";
  child.stderr.on("data", (chunk) => {
    log = (log + chunk).slice(-4000);
  });
  child.stdin.on("error", (error) => {
    log += error.message;
  });

  return {
    async run(source: string): Promise<PythonOutcome> {
      child.stdin.write(`${JSON.stringify(source)}\n`);
      const reply = await replies.next();
      if (reply.done) throw new Error(`PySpark ended early:\n${log}`);
      return JSON.parse(reply.value);
    },
    async stop() {
      child.stdin.end();
      const timer = setTimeout(() => child.kill("SIGKILL"), STOP_TIMEOUT_MS);
      await closed.finally(() => clearTimeout(timer));
    },
  };
}
