import { setImmediate } from "node:timers/promises";
import { DuckDBDataChunk, type DuckDBValue } from "@duckdb/node-api";
import bindings from "@duckdb/node-bindings";
import { duckType, toDuck } from "./duck-values.ts";
import type { Storage } from "./storage.ts";
import { type DataType, INTEGER_BITS, isNested, type Value } from "./types.ts";

const CHUNK_ROWS = 2048;
const STRING_SLOT_BYTES = 16;

/**
 * Copies rows into a new table with columns c0, c1 and so on, and lets other requests run between chunks.
 * The source may yield the same array each time. Returns the number of rows.
 */
export function appendRows(
  storage: Storage,
  table: string,
  types: readonly DataType[],
  rows: Iterable<readonly Value[]>,
): Promise<number> {
  return storage.withConnection(async (connection) => {
    await connection.run(`CREATE TABLE ${table} (${types.map((type, i) => `c${i} ${duckType(type)}`)})`);
    const appender = await connection.createAppender(table);
    const chunk = DuckDBDataChunk.create(types.map(duckType));
    const writers = types.map((type, index) => columnWriter(type, chunk, index));
    let count = 0;
    let total = 0;
    const flush = (): void => {
      chunk.rowCount = count;
      for (const writer of writers) writer.flush(count);
      appender.appendDataChunk(chunk);
      chunk.reset();
      total += count;
      count = 0;
    };
    try {
      for (const row of rows) {
        for (let i = 0; i < writers.length; i++) (writers[i] as ColumnWriter).set(count, row[i] ?? null);
        if (++count < CHUNK_ROWS) continue;
        flush();
        await setImmediate();
      }
      if (count > 0) flush();
      return total;
    } finally {
      appender.closeSync();
    }
  });
}

interface ColumnWriter {
  set(row: number, value: Value): void;
  flush(rows: number): void;
}

function columnWriter(type: DataType, chunk: DuckDBDataChunk, index: number): ColumnWriter {
  if (isNested(type)) {
    const values: DuckDBValue[] = [];
    return {
      set: (_, value) => void values.push(toDuck(type, value)),
      flush: () => chunk.setColumnValues(index, values.splice(0)),
    };
  }
  // The library's own vectors check and box every value, which is several times slower.
  const vector = bindings.data_chunk_get_vector(chunk.chunk, index);
  const validity = new Uint8Array(CHUNK_ROWS / 8).fill(0xff);
  const fixedWidth = byteWidth(type);
  const width = fixedWidth || STRING_SLOT_BYTES;
  const data = new DataView(new ArrayBuffer(CHUNK_ROWS * width));
  const longStrings: [row: number, value: string | Uint8Array][] = [];
  const store = fixedWidth ? numberStore(type, width, data) : stringStore(data, longStrings);
  return {
    set(row, value) {
      if (value === null) validity[row >> 3] = (validity[row >> 3] as number) & ~(1 << (row & 7));
      else store(row, value);
    },
    flush(rows) {
      bindings.copy_data_to_vector(vector, 0, data.buffer, 0, rows * width);
      new Uint8Array(data.buffer).fill(0);
      for (const [row, value] of longStrings.splice(0)) {
        if (typeof value === "string") bindings.vector_assign_string_element(vector, row, value);
        else bindings.vector_assign_string_element_len(vector, row, value);
      }
      bindings.vector_ensure_validity_writable(vector);
      bindings.copy_data_to_vector_validity(vector, 0, validity.buffer, 0, validity.length);
      validity.fill(0xff);
    },
  };
}

function byteWidth(type: DataType): number {
  if (type.kind === "decimal")
    return type.precision > 18 ? 16 : type.precision > 9 ? 8 : type.precision > 4 ? 4 : 2;
  const bits: Partial<Record<string, number>> = {
    ...INTEGER_BITS,
    boolean: 8,
    float: 32,
    double: 64,
    date: 32,
    datetime: 64,
  };
  return (bits[type.kind] ?? 0) / 8;
}

/** A short ASCII string fits in its slot, after its length. Any other costs a call into DuckDB. */
function stringStore(data: DataView, longStrings: [number, string | Uint8Array][]): ColumnWriter["set"] {
  return (row, value) => {
    const at = row * STRING_SLOT_BYTES;
    if (typeof value === "string" && value.length <= STRING_SLOT_BYTES - 4) {
      let length = 0;
      while (length < value.length && value.charCodeAt(length) < 0x80)
        data.setUint8(at + 4 + length, value.charCodeAt(length++));
      if (length === value.length) return data.setUint32(at, length, true);
    }
    longStrings.push([row, value as string | Uint8Array]);
  };
}

function numberStore(type: DataType, width: number, data: DataView): ColumnWriter["set"] {
  if (type.kind === "float") return (row, value) => data.setFloat32(row * 4, value as number, true);
  if (type.kind === "double") return (row, value) => data.setFloat64(row * 8, value as number, true);
  if (width === 1) return (row, value) => data.setInt8(row, Number(value));
  if (width === 2) return (row, value) => data.setInt16(row * 2, Number(value), true);
  if (width === 4) return (row, value) => data.setInt32(row * 4, Number(value), true);
  return (row, value) => {
    const at = row * width;
    if (typeof value === "number" && width === 8) {
      data.setUint32(at, value >>> 0, true);
      data.setInt32(at + 4, Math.floor(value / 2 ** 32), true);
      return;
    }
    const big = BigInt(value as number);
    data.setBigInt64(at, big, true);
    if (width === 16) data.setBigInt64(at + 8, big >> 64n, true);
  };
}
