import type { RecordBatch } from "apache-arrow";
import { parseColumnType } from "../../src/database/column-type.ts";
import type { Table } from "../../src/database/table.ts";
import { returnBytes } from "../../src/encode/spare-memory.ts";
import type { RowEncoding } from "../../src/sink/row-encoding.ts";
import type { DataFrame } from "../../src/sql/data-frame.ts";
import { planStarRocksEncoding } from "../../src/starrocks/encoding.ts";
import type { StructType } from "../../src/types/data-type.ts";
import { simpleString } from "../../src/types/ddl-print.ts";
import { median } from "./measure.ts";

export interface EncoderSpeed {
  readonly format: "csv" | "json";
  /** Per second of the process's CPU time, which other work on the machine disturbs less than the clock. */
  readonly rowsPerSecond: number;
  readonly bytesPerRow: number;
}

/**
 * Holds the frame's Arrow batches in memory, so keep it to about a million rows. Then it times choosing a
 * format and encoding alone, on one thread: the median of `runs`, after one run to warm up.
 */
export async function benchmarkEncoder(frame: DataFrame, runs: number = 5): Promise<EncoderSpeed[]> {
  const table = tableFor(await frame.schema());
  const batches: RecordBatch[] = [];
  const speeds: EncoderSpeed[] = [];
  for (const format of ["csv", "json"] as const) {
    const properties = new Map([["format", format]]);
    const encoding = await planStarRocksEncoding({ frame, table, properties, bitmapHash64: false });
    if (batches.length === 0) for await (const batch of encoding.frame.toArrowBatches()) batches.push(batch);
    const rows = batches.reduce((sum, batch) => sum + batch.numRows, 0);
    const bytes = encodeAll(encoding, batches);
    const seconds = Array.from({ length: runs }, () => cpuSeconds(() => encodeAll(encoding, batches)));
    speeds.push({ format, rowsPerSecond: rows / median(seconds), bytesPerRow: bytes / rows });
  }
  return speeds;
}

function encodeAll(encoding: RowEncoding, batches: readonly RecordBatch[]): number {
  return batches.reduce((total, batch) => {
    const bytes = encoding.formatFor(batch).encode(batch);
    // As a write does once the load has committed.
    returnBytes(bytes);
    return total + bytes.length;
  }, 0);
}

function cpuSeconds(work: () => void): number {
  const before = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1e6;
}

function tableFor({ fields }: StructType): Table {
  const flags = { nullable: true, isKey: false, hasDefault: false, autoIncrement: false, generated: false };
  const columns = fields.map(({ name, dataType }) => {
    const typeText = simpleString(dataType).replace(/timestamp(_ntz)?/g, "datetime");
    return { ...flags, name, typeText, type: parseColumnType(typeText) };
  });
  return { name: { database: "bench", table: "rows" }, model: "duplicate", partitioning: "none", columns };
}
