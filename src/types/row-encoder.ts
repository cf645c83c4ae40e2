import type { DataType as ArrowType, Data, RecordBatch, Struct } from "apache-arrow";
import type { Arrow } from "./arrow.ts";
import { toArrowType } from "./arrow-type.ts";
import { type ColumnBuffers, ColumnBuilder } from "./column-builder.ts";
import type { StructType } from "./data-type.ts";
import { inRow } from "./mismatch.ts";

const BATCH_BYTES = 1 << 20;
const BATCH_ROWS = 1 << 16;

/** Checks rows, which are objects or tuples, against a schema and copies them into batches of about a megabyte. */
export function* encodeRows(rows: Iterable<unknown>, schema: StructType): Generator<ColumnBuffers> {
  const tally = { bytes: 0 };
  let builder = new ColumnBuilder(schema, false, tally);
  let index = 0;
  for (const row of rows) {
    try {
      builder.append(row);
    } catch (error) {
      throw inRow(index, error);
    }
    index++;
    if (tally.bytes < BATCH_BYTES && builder.length < BATCH_ROWS) continue;
    yield builder.finish();
    tally.bytes = 0;
    builder = new ColumnBuilder(schema, false, tally);
  }
  if (builder.length > 0) yield builder.finish();
}

function toData(arrow: Arrow, type: ArrowType, column: ColumnBuffers): Data {
  const children = column.children?.map((child, at) => toData(arrow, type.children[at]?.type, child));
  const offsets = column.offsets && new Int32Array(column.offsets.buffer);
  const values = column.values && new type.ArrayType(column.values.buffer);
  return new arrow.Data(
    type,
    0,
    column.length,
    column.nullCount,
    [offsets, values, column.validity],
    children,
  );
}

/** Wraps encoded rows, without a copy. */
export function toRecordBatch(arrow: Arrow, schema: StructType, rows: ColumnBuffers): RecordBatch {
  const type = toArrowType(arrow, schema) as Struct;
  return new arrow.RecordBatch(new arrow.Schema(type.children), toData(arrow, type, rows) as Data<Struct>);
}
