import { runTool } from "../spark/tools.ts";
import { withBundle } from "./bundle.ts";
import { median } from "./measure.ts";

export interface Footprint {
  /** The median. */
  readonly seconds: number;
  /** The highest resident set size of any run. */
  readonly peakMegabytes: number;
}

/** Saves each number of rows in turn, with default options, each time in a new process. */
export function benchmarkScale(
  remote: string,
  options: object,
  sizes: readonly number[],
  runs: number,
): Promise<Footprint[]> {
  return withBundle("scripts/bench/one-save.ts", async (file) => {
    const results: Footprint[][] = sizes.map(() => []);
    for (let run = 0; run < runs; run++) {
      for (const [index, rows] of sizes.entries()) {
        results[index]?.push(
          JSON.parse(await runTool(process.execPath, [file, remote, String(rows), JSON.stringify(options)])),
        );
      }
    }
    return results.map((all) => ({
      seconds: median(all.map(({ seconds }) => seconds)),
      peakMegabytes: Math.max(...all.map(({ peakMegabytes }) => peakMegabytes)),
    }));
  });
}
