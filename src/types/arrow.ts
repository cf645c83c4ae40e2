import type { RecordBatch } from "apache-arrow";
import { messageOf } from "../errors.ts";
import { distinctNames } from "./row-keys.ts";

export type Arrow = typeof import("apache-arrow");

let loading: Promise<Arrow> | undefined;

/** Loads apache-arrow on first use, which keeps it out of the package's import time. */
export function loadArrow(): Promise<Arrow> {
  loading ??= import("apache-arrow");
  return loading;
}

/** apache-arrow merges the fields of one name in a batch's schema, which leaves the first with the wrong type. */
function withDistinctNames(arrow: Arrow, batch: RecordBatch): RecordBatch {
  const fields = batch.data.type.children;
  const names = distinctNames(fields.map((field) => field.name));
  if (fields.every((field, at) => field.name === names[at])) return batch;
  const renamed = fields.map((field, at) => field.clone({ name: names[at] ?? field.name }));
  return new arrow.RecordBatch(new arrow.Schema(renamed), batch.data);
}

/** Only a server with `spark.sql.execution.arrow.compression.codec` set needs these. */
async function registerCodecs({ compressionRegistry: registry, CompressionType }: Arrow): Promise<void> {
  const [lz4, zstd] = await Promise.all([import("lz4-napi"), import("fzstd")]);
  const decodeLz4 = (bytes: Uint8Array): Uint8Array => lz4.decompressFrameSync(Buffer.from(bytes));
  const decoders = [
    [CompressionType.LZ4_FRAME, decodeLz4],
    [CompressionType.ZSTD, zstd.decompress],
  ] as const;
  for (const [codec, decode] of decoders) {
    // The copy aligns the bytes.
    if (!registry.get(codec)) registry.set(codec, { decode: (bytes) => new Uint8Array(decode(bytes)) });
  }
}

/**
 * Reads an Arrow IPC stream, as each of Spark's result messages is. The batches are views of `ipc`, or of one copy
 * of it if it is not aligned. Repeated column names get the suffixes that they get in rows.
 */
export async function readBatches(ipc: Uint8Array): Promise<RecordBatch[]> {
  const arrow = await loadArrow();
  const aligned =
    ipc.byteOffset % 8 === 0 ? new Uint8Array(ipc.buffer, ipc.byteOffset, ipc.length) : new Uint8Array(ipc);
  const read = (): RecordBatch[] =>
    arrow.RecordBatchReader.from(aligned)
      .readAll()
      .map((batch) => withDistinctNames(arrow, batch));
  try {
    return read();
  } catch (error) {
    if (!messageOf(error).includes("compressed")) throw error;
    await registerCodecs(arrow);
    return read();
  }
}
