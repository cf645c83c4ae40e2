// The stand-in's own process. `startStandIn` forks it and passes its options as JSON.
import { serveDoris } from "./doris/cluster.ts";
import { messageOf } from "./engine/errors.ts";
import type { StandInOptions, StartReport } from "./index.ts";
import { serveStarRocks } from "./starrocks/cluster.ts";

// A normal exit would wait for running queries, and nothing here needs saving.
process.on("disconnect", () => process.kill(process.pid, "SIGKILL"));

const options: StandInOptions = JSON.parse(process.argv[2] ?? "{}");
let report: StartReport;
try {
  const [starrocks, doris] = await Promise.all([
    serveStarRocks(options.starrocks ?? {}),
    serveDoris(options.doris ?? {}),
  ]);
  report = { clusters: { starrocks, doris } };
} catch (error) {
  report = { error: messageOf(error) };
}
process.send?.(report);
