import type { RecordBatch } from "apache-arrow";

export type Arrow = typeof import("apache-arrow");

let loading: Promise<Arrow> | undefined;

/** Loads apache-arrow on first use, which keeps it out of the package's import time. */
export function loadArrow(): Promise<Arrow> {
  loading ??= import("apache-arrow");
  return loading;
}

/**
 * Reads an Arrow IPC stream, as each of Spark's result messages is. The batches are views of `ipc`, or of one copy
 * of it if it is not aligned. Names can repeat, so take columns by position from `batch.data.children`.
 */
export async function readBatches(ipc: Uint8Array): Promise<RecordBatch[]> {
  const { RecordBatchReader } = await loadArrow();
  const aligned =
    ipc.byteOffset % 8 === 0 ? new Uint8Array(ipc.buffer, ipc.byteOffset, ipc.length) : new Uint8Array(ipc);
  return RecordBatchReader.from(aligned).readAll();
}
