import type { CallOptions } from "../../call-options.ts";
import type { OptionValue } from "../source-options.ts";

export type OutputMode = "append" | "update" | "complete";

/** When micro-batches run. Intervals are in Spark's words, such as "5 seconds". Without one, each follows the last. */
export type Trigger =
  /** At this interval. */
  | { readonly processingTime: string }
  /** Until what had arrived at the start is done; then the query ends. */
  | { readonly availableNow: true }
  /** One micro-batch, whatever the source's rate limits; then the query ends. */
  | { readonly once: true }
  /** No micro-batches, and a checkpoint at this interval. For Spark's own sinks. */
  | { readonly continuous: string }
  /** Long-running batches of this length. For Spark's own sinks, on Spark 4.1. */
  | { readonly realTime: string };

/** What the writer's methods of the same names would set, and the format's options. `signal` cancels only the start. */
export interface StartOptions extends CallOptions {
  readonly format?: string | undefined;
  readonly outputMode?: OutputMode | undefined;
  readonly partitionBy?: string | readonly string[] | undefined;
  readonly queryName?: string | undefined;
  readonly [option: string]: OptionValue | readonly string[] | CallOptions["signal"];
}

/** `signal` and the timeout end the wait, not the query. */
export interface WaitOptions extends CallOptions {
  /** Default: no limit. */
  readonly timeoutMs?: number | undefined;
}
