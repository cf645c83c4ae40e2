import type { Row } from "../../types/values.ts";
import { wrongArgument } from "../column-expression.ts";
import type { MicroBatch } from "../connector.ts";
import type { DataFrame } from "../data-frame.ts";

/** Takes one micro-batch. Spark commits it once the result has resolved, and `df` is gone after that. */
export type BatchHandler<R extends object = Row> = (
  df: DataFrame<R>,
  batchId: number,
  microBatch: MicroBatch,
) => unknown;

/** Takes a stream's rows one at a time. Each micro-batch comes as one partition, number 0. Results are awaited. */
export interface ForeachWriter<R extends object = Row> {
  /** Runs before each micro-batch, and skips its rows by giving `false`. */
  open?(partitionId: number, epochId: number): unknown;
  process(row: R): unknown;
  /** Runs after each micro-batch that was opened or skipped, with what failed it, if anything did. */
  close?(error: unknown): unknown;
}

export function rowByRow(given: ForeachWriter | ((row: Row) => unknown)): BatchHandler {
  const writer = typeof given === "function" ? { process: given } : given;
  if (typeof writer?.process !== "function")
    throw wrongArgument("foreach()", "a function, or an object with a process method", given);
  return async (df, batchId, { signal }) => {
    const isWanted = (await writer.open?.(0, batchId)) !== false;
    let failure: unknown;
    try {
      if (!isWanted) return;
      for await (const row of df.toLocalIterator({ signal })) {
        signal.throwIfAborted();
        await writer.process(row);
      }
    } catch (error) {
      failure = error;
      throw error;
    } finally {
      await writer.close?.(failure);
    }
  };
}
