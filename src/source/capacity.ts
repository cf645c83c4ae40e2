import type { RecordBatch } from "apache-arrow";
import { displayName } from "../database/sql-text.ts";
import { UnsupportedError } from "../errors.ts";
import { SHARED_READ_OPTIONS } from "./read-options.ts";
import type { ReadSource } from "./read-source.ts";

/** After this much, the rows so far show the size of a row, and a count is cheap beside the read. */
const SAMPLE_BYTES = 32 << 20;
/** The first rows may be larger than the rest, so an estimate refuses only what is clearly too much. */
const ESTIMATE_MARGIN = 1.25;

export interface Capacity {
  readonly bytes: number;
  /** Where the limit comes from, to follow "the 8 MB that". */
  readonly reason: string;
  /** The rows of the whole scan. */
  count(): Promise<number>;
}

/** Passes batches on, and refuses as soon as it is clear that they will not all fit. */
export async function* withinCapacity(
  source: ReadSource,
  batches: AsyncIterable<RecordBatch>,
  capacity: Capacity,
): AsyncGenerator<RecordBatch> {
  let [rows, bytes] = [0, 0];
  let total: number | undefined;
  for await (const batch of batches) {
    rows += batch.numRows;
    bytes += batch.data.byteLength;
    if (source.sql && bytes > Math.min(SAMPLE_BYTES, capacity.bytes / 4)) total ??= await capacity.count();
    const estimate = Math.max(bytes, (bytes / rows) * (total ?? 0));
    if (bytes > capacity.bytes || estimate > capacity.bytes * ESTIMATE_MARGIN) {
      const via = source.given.nameOf(SHARED_READ_OPTIONS.via);
      throw new UnsupportedError(
        `Reading ${displayName(source.name)} would put about ${sizeText(estimate)} on Spark's driver, more than the ` +
          `${sizeText(capacity.bytes)} that ${capacity.reason}. Read fewer columns or rows, or set ${via} to jdbc ` +
          "or jvm, so that the executors read for themselves.",
      );
    }
    yield batch;
  }
}

function sizeText(bytes: number): string {
  const power = Math.min(Math.floor(Math.log2(Math.max(bytes, 1)) / 10), 4);
  return `${Number((bytes / 1024 ** power).toFixed(1))} ${["bytes", "KB", "MB", "GB", "TB"][power]}`;
}
