import { DataType as ArrowType, Data, Timestamp, TimeUnit } from "apache-arrow";
import type { ColumnType } from "../database/table.ts";
import { UnsupportedError } from "../errors.ts";
import { isText } from "../source/conform-scalar.ts";
import type { ReadColumn, Transport } from "../source/read-source.ts";
import { child } from "../types/column-reader.ts";
import { type DataType, MAX_DECIMAL_PRECISION } from "../types/data-type.ts";
import { DataTypes } from "../types/data-types.ts";
import { UNSCALED_DATETIME } from "./read-schema.ts";
import { partType, textColumn } from "./read-text.ts";

/** The year 10000 in milliseconds since 1970: a larger count can only be of microseconds. */
const BEYOND_MILLIS = 253_402_387_200_000n;
const MINUS = 0x2d;

/** Puts right what Doris sends in a form of its own, so that the pipeline can take it. */
export function mending(transport: Transport): Transport {
  return {
    ...transport,
    async *read(scan, signal) {
      for await (const { rows, columns } of transport.read(scan, signal)) {
        yield { rows, columns: columns.map((data, at) => mendColumn(data, scan.columns[at])) };
      }
    },
  };
}

export function mendColumn(data: Data, column: ReadColumn | undefined): Data {
  if (column === undefined) return data;
  const { name, type, dataType } = column;
  if (type.kind === "largeint" && dataType.kind === "decimal" && hasTooManyDigits(data)) {
    throw new UnsupportedError(
      `A LARGEINT in the column ${name} has more digits than DECIMAL(38,0) holds. Set doris.read.native-types to true to read it as a STRING.`,
    );
  }
  return withText(withTrueUnits(data, type, name), type, dataType);
}

function hasTooManyDigits(data: Data): boolean {
  const { length, values, valueOffsets } = data;
  for (let index = 0; isText(data) && index < length; index++) {
    const start = valueOffsets[index] + Number(values[valueOffsets[index]] === MINUS);
    if (valueOffsets[index + 1] - start > MAX_DECIMAL_PRECISION) return true;
  }
  return false;
}

function rebuilt(data: Data, type: ArrowType, children: Data[]): Data {
  return new Data(type, data.offset, data.length, data.nullCount, data.buffers, children);
}

/** Some releases declare microseconds for every DATETIME, and yet count in the unit of the column's scale. */
function withTrueUnits(data: Data, type: ColumnType, name: string): Data {
  if (data.children.length > 0) {
    const parts = data.children.map((part, at) => withTrueUnits(part, partType(type, at), name));
    return rebuilt(data, data.type, parts);
  }
  if (!ArrowType.isTimestamp(data.type) || data.type.unit !== TimeUnit.MICROSECOND) return data;
  const scale = type.kind === "datetime" && type !== UNSCALED_DATETIME ? type.scale : undefined;
  const isHonest = scale === undefined ? type.kind === "other" && type.name === "timestamptz" : scale > 3;
  if (isHonest || !mayBeCoarser(data)) return data;
  if (scale === undefined) {
    throw new UnsupportedError(
      `The unit of the times in the column ${name} depends on its scale, which the FE does not tell over HTTP. Set doris.query.port.`,
    );
  }
  return rebuilt(
    data,
    new Timestamp(scale === 0 ? TimeUnit.SECOND : TimeUnit.MILLISECOND, data.type.timezone),
    [],
  );
}

function mayBeCoarser(data: Data): boolean {
  let mayBe = false;
  for (let index = 0; index < data.length; index++) {
    const count: bigint = data.getValid(index) ? data.values[index] : 0n;
    if (count > BEYOND_MILLIS || count < -BEYOND_MILLIS) return false;
    mayBe ||= count !== 0n;
  }
  return mayBe;
}

/** Prints whatever is to be a STRING, at any depth. */
function withText(data: Data, type: ColumnType, target: DataType): Data {
  switch (target.kind) {
    case "string":
      return textColumn(data, type);
    case "array":
      return withTextParts(data, type, [target.elementType]);
    case "struct":
      return withTextParts(
        data,
        type,
        target.fields.map(({ dataType }) => dataType),
      );
    case "map": {
      const entries = withTextParts(child(data, 0), partType(type, 0), [target.keyType, target.valueType]);
      return rebuilt(data, data.type, [entries]);
    }
    default:
      return data;
  }
}

function withTextParts(data: Data, type: ColumnType, targets: readonly DataType[]): Data {
  const parts = data.children.map((part, at) =>
    withText(part, partType(type, at), targets[at] ?? DataTypes.string),
  );
  return rebuilt(data, data.type, parts);
}
