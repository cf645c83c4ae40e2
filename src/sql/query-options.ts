import type { CallOptions } from "../call-options.ts";
import type { ExecutionProgress } from "../connect/progress.ts";

/** What an action that runs a Spark job accepts. */
export interface QueryOptions extends CallOptions {
  /** Tags for this call alone, beside the session's, for `spark.interruptTag`. */
  readonly tags?: readonly string[] | undefined;
  /** Called as the job's tasks finish. Spark 3.5 sends no progress. */
  readonly onProgress?: ((progress: ExecutionProgress) => void) | undefined;
}
