import { isUtf8 } from "node:buffer";
import { DataType as Arrow, type Data, DateUnit, RecordBatchReader } from "apache-arrow";
import { messageOf, notImplemented, ServerError } from "../engine/errors.ts";
import { scalarReader } from "../engine/scalar-text.ts";
import { aliasOf, type DataType, type Field, type Value } from "../engine/types.ts";
import { BackendError } from "./error-wording.ts";
import { roundMicros } from "./text-values.ts";

type Getter = (row: number) => Value;

/** Timestamps become wall time at +08:00, whatever the field or the `timezone` header says. */
const FIXED_OFFSET_MICROS = 8n * 3600n * 1_000_000n;
const NANOS_PER_UNIT = [1_000_000_000n, 1_000_000n, 1000n, 1n];
const NUMBER_ARRAYS = {
  tinyint: Int8Array,
  smallint: Int16Array,
  int: Int32Array,
  bigint: BigInt64Array,
  float: Float32Array,
  double: Float64Array,
};

/** Reads IPC streams that lie back to back, up to the first that has no rows. */
export function* arrowRows(body: Buffer, inputs: Field[]): Iterable<Value[]> {
  const row: Value[] = inputs.map(() => null);
  try {
    for (const stream of body.length > 0 ? RecordBatchReader.readAll(body) : []) {
      let rows = 0;
      for (const { schema, data, numRows } of stream) {
        if (numRows === 0) continue;
        // Older BEs go by name and newer ones by position, so both must agree.
        const names = schema.fields.map(({ name }) => name);
        if (names.length !== inputs.length || inputs.some(({ name }, i) => name !== names[i]))
          throw failure(
            `the arrow fields [${names}] are not the columns [${inputs.map(({ name }) => name)}]`,
          );
        const getters = inputs.map(({ type }, i) => getter(type, data.children[i] as Data));
        for (let index = 0; index < numRows; index++) {
          for (let i = 0; i < getters.length; i++) row[i] = (getters[i] as Getter)(index);
          yield row;
        }
        rows += numRows;
      }
      if (rows === 0) return;
    }
  } catch (error) {
    throw error instanceof ServerError ? error : failure(`failed to read arrow stream: ${messageOf(error)}`);
  }
}

function failure(message: string): BackendError {
  return new BackendError("INTERNAL_ERROR", message);
}

function getter(type: DataType, data: Data): Getter {
  const get = presentGetter(type, data);
  if (!get)
    throw failure(`Failed to convert from arrow to block: ${data.type} cannot be read as ${type.kind}`);
  return data.nullCount === 0 ? get : (row) => (data.getValid(row) ? get(row) : null);
}

function presentGetter(type: DataType, data: Data): Getter | undefined {
  const given: Arrow = data.type;
  const alias = aliasOf(type);
  if (type.kind === "json" || alias?.startsWith("ip"))
    throw notImplemented(`Arrow input for ${alias ?? "json"}`);
  switch (type.kind) {
    case "boolean":
      return Arrow.isBool(given) ? (row) => ((data.values[row >> 3] >> (row & 7)) & 1) === 1 : undefined;
    case "tinyint":
    case "smallint":
    case "int":
    case "bigint":
    case "float":
    case "double": {
      // The buffer is copied unchecked, so another width or kind gives other numbers and no error.
      const { BYTES_PER_ELEMENT } = NUMBER_ARRAYS[type.kind];
      const values = new NUMBER_ARRAYS[type.kind](copyOf(data, data.length * BYTES_PER_ELEMENT));
      return (row) => values[row] ?? null;
    }
    case "largeint": {
      const read = scalarReader(type);
      return bytesGetter(data, (bytes, start, end) => {
        const value = read(bytes, start, end);
        if (value === undefined) throw failure(`parse number fail, string: '${bytes.subarray(start, end)}'`);
        return value;
      });
    }
    case "decimal":
      return Arrow.isDecimal(given) && given.bitWidth === 128
        ? decimalGetter(data, type.precision)
        : undefined;
    case "date":
      return Arrow.isDate(given) && given.unit === DateUnit.DAY ? (row) => data.values[row] : undefined;
    case "datetime":
      return timestampGetter(data, type.scale ?? 6);
    case "char":
    case "varchar": {
      const mayBeBinary = !Arrow.isUtf8(given);
      return bytesGetter(data, (bytes, start, end) => {
        if (mayBeBinary && !isUtf8(bytes.subarray(start, end)))
          throw notImplemented("strings that are not valid UTF-8");
        return bytes.toString("utf8", start, end);
      });
    }
    case "array":
      return Arrow.isList(given) ? listGetter(data, getter(type.item, data.children[0] as Data)) : undefined;
    case "map":
      return Arrow.isMap(given)
        ? listGetter(data, tupleGetter([type.key, type.value], data.children[0] as Data))
        : undefined;
    case "struct":
      return Arrow.isStruct(given) && data.children.length === type.fields.length
        ? tupleGetter(
            type.fields.map((field) => field.type),
            data,
          )
        : undefined;
    default:
      return undefined;
  }
}

function valueBytes({ values }: Data): Buffer {
  return values ? Buffer.from(values.buffer, values.byteOffset, values.byteLength) : Buffer.alloc(0);
}

function copyOf(data: Data, length: number): ArrayBuffer {
  const copy = new Uint8Array(length);
  valueBytes(data).copy(copy);
  return copy.buffer;
}

function bytesGetter(
  data: Data,
  read: (bytes: Buffer, start: number, end: number) => Value,
): Getter | undefined {
  const { type, valueOffsets } = data;
  const bytes = valueBytes(data);
  if (Arrow.isFixedSizeBinary(type))
    return (row) => read(bytes, row * type.byteWidth, (row + 1) * type.byteWidth);
  if (!Arrow.isUtf8(type) && !Arrow.isBinary(type)) return undefined;
  return (row) => read(bytes, valueOffsets[row], valueOffsets[row + 1]);
}

/** The digits are taken as they are, whatever scale the field declares. */
function decimalGetter(data: Data, precision: number): Getter {
  const words = new BigInt64Array(copyOf(data, data.length * 16));
  const limit = 10n ** BigInt(precision);
  return (row) => {
    const value = ((words[row * 2 + 1] as bigint) << 64n) | BigInt.asUintN(64, words[row * 2] as bigint);
    if (value > -limit && value < limit) return value;
    throw new BackendError("DATA_QUALITY_ERROR", `decimal value is not valid for definition, value=${value}`);
  };
}

function timestampGetter({ type, values }: Data, scale: number): Getter | undefined {
  if (!Arrow.isTimestamp(type)) return undefined;
  if (!type.timezone)
    throw notImplemented("Arrow timestamps without a zone, which releases read differently");
  const nanos = NANOS_PER_UNIT[type.unit] as bigint;
  return (row) => {
    if (values[row] < 0n)
      throw notImplemented("negative Arrow timestamps, which older releases store wrongly");
    return roundMicros((values[row] * nanos) / 1000n + FIXED_OFFSET_MICROS, scale);
  };
}

function listGetter({ valueOffsets }: Data, item: Getter): Getter {
  return (row) =>
    Array.from({ length: valueOffsets[row + 1] - valueOffsets[row] }, (_, i) => item(valueOffsets[row] + i));
}

/** Fields pair by position. */
function tupleGetter(types: DataType[], data: Data): Getter {
  const fields = types.map((type, i) => getter(type, data.children[i] as Data));
  return (row) => fields.map((field) => field(row));
}
