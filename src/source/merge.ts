import { Wakeup } from "../connect/wakeup.ts";
import type { ReadSettings } from "./read-options.ts";
import type { RawBatch } from "./read-source.ts";

const QUEUED_BYTES = 32 << 20;

export type Part = (signal: AbortSignal) => AsyncIterable<RawBatch>;

function sizeOf({ columns }: RawBatch): number {
  return columns.reduce((sum, column) => sum + column.byteLength, 0);
}

/** The batches of several parts, fetched side by side and a little ahead. The first failure ends them all. */
export async function* merge(
  parts: readonly Part[],
  { concurrency, queuedBatches }: Pick<ReadSettings, "concurrency" | "queuedBatches">,
  signal: AbortSignal,
): AsyncGenerator<RawBatch> {
  const stop = new AbortController();
  const stopped = AbortSignal.any([signal, stop.signal]);
  const pending = parts.values();
  const queue: RawBatch[] = [];
  const filled = new Wakeup();
  const drained = parts.slice(0, concurrency).map(() => new Wakeup());
  let [bytes, working] = [0, drained.length];

  async function work(room: Wakeup): Promise<void> {
    try {
      for (const part of pending) {
        for await (const batch of part(stopped)) {
          queue.push(batch);
          bytes += sizeOf(batch);
          filled.notify();
          while (!stopped.aborted && (queue.length >= queuedBatches || bytes >= QUEUED_BYTES))
            await room.wait();
          stopped.throwIfAborted();
        }
      }
    } catch (error) {
      stop.abort(error);
    }
    working--;
    filled.notify();
  }

  const wakeAll = (): void => {
    for (const each of [filled, ...drained]) each.notify();
  };
  stopped.addEventListener("abort", wakeAll);
  const workers = drained.map(work);
  try {
    while (working > 0 || queue.length > 0) {
      stopped.throwIfAborted();
      const batch = queue.shift();
      if (batch === undefined) {
        await filled.wait();
        continue;
      }
      bytes -= sizeOf(batch);
      wakeAll();
      yield batch;
    }
    stopped.throwIfAborted();
  } finally {
    stop.abort();
    await Promise.all(workers);
  }
}
