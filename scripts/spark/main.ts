// Runs a local Spark Connect server until it is interrupted.
import { parseArgs } from "node:util";
import { messageOf } from "../../src/errors.ts";
import { startSpark } from "./start-spark.ts";

try {
  const { values } = parseArgs({
    options: {
      version: { type: "string" },
      master: { type: "string" },
      port: { type: "string", default: "15002" },
    },
  });
  const spark = await startSpark({ ...values, port: Number(values.port) });
  console.log(`Spark ${spark.version} is ready at ${spark.remote} (pid ${spark.pid}, log ${spark.logFile})`);
  for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => void spark.stop());
} catch (error) {
  console.error(messageOf(error));
  process.exitCode = 1;
}
