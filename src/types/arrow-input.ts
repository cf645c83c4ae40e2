import type { DataType as ArrowType, Data, Field, RecordBatch, Table, Type } from "apache-arrow";
import { InvalidInputError } from "../errors.ts";
import {
  arrayReader,
  type ColumnReader,
  child,
  mapReader,
  orNull,
  presentReader,
  type Read,
  shared,
  structReader,
} from "./column-reader.ts";
import type { DataType, StructType } from "./data-type.ts";
import { DataTypes } from "./data-types.ts";
import { MIXED_SRID } from "./storage-type.ts";
import { dateOf, dateTimeOf, dayTimeDurationOf, instantOf, MILLIS_PER_DAY, timeOf } from "./temporal.ts";
import type { Value } from "./values.ts";

/** Arrow's type numbers, repeated here so that reading a table does not load the library. */
const Id = {
  Dictionary: -1,
  Null: 1,
  Int: 2,
  Float: 3,
  Binary: 4,
  Utf8: 5,
  Bool: 6,
  Decimal: 7,
  Date: 8,
  Time: 9,
  Timestamp: 10,
  Interval: 11,
  List: 12,
  Struct: 13,
  FixedSizeBinary: 15,
  FixedSizeList: 16,
  Map: 17,
  Duration: 18,
  LargeBinary: 19,
  LargeUtf8: 20,
  LargeList: 21,
} as const satisfies { [Name in keyof typeof Type]?: (typeof Type)[Name] };

/** The parameters that one or another Arrow type has. */
type AnyArrowType = ArrowType &
  Readonly<Record<"bitWidth" | "precision" | "scale" | "unit" | "byteWidth" | "listSize", number>> & {
    readonly isSigned: boolean;
    readonly timezone?: string | null;
    readonly dictionary: ArrowType;
  };

/** The Spark type that holds an Arrow column's values, and how to read those that are not NULL. */
type Source = readonly [type: DataType, reader: ColumnReader];

const INTEGERS = [
  DataTypes.tinyint,
  DataTypes.smallint,
  DataTypes.int,
  DataTypes.bigint,
  DataTypes.decimal(20, 0),
];

function asInSpark(type: DataType | undefined): Source | undefined {
  return type && [type, presentReader(type)];
}

function clockSource(type: DataType, unit: number, fromNanos: (nanos: bigint) => Value): Source {
  const nanosPerUnit = 1000n ** BigInt(3 - unit);
  return [type, shared((count: number | bigint) => fromNanos(BigInt(count) * nanosPerUnit))];
}

function dictionaryReader(valueReader: ColumnReader): ColumnReader {
  const decoded = new WeakMap<Data, Value[]>();
  const valuesOf = (part: Data): Value[] => {
    const read = valueReader(part);
    if (!decoded.has(part))
      decoded.set(
        part,
        Array.from({ length: part.length }, (_, index) => read(index)),
      );
    return decoded.get(part) as Value[];
  };
  return ({ dictionary, values }) => {
    const entries = ([] as Value[]).concat(...(dictionary?.data ?? []).map(valuesOf));
    return (index) => entries[Number(values[index])] ?? null;
  };
}

function fixedListReader(size: number, elementReader: ColumnReader): ColumnReader {
  return (data) => {
    const element = elementReader(child(data, 0));
    return (index) => Array.from({ length: size }, (_, at) => element(index * size + at));
  };
}

function structSource(fields: readonly Field[]): Source | undefined {
  const marks = fields[1]?.metadata;
  if (marks?.get("variant") === "true") return asInSpark(DataTypes.variant);
  const kind = (["geometry", "geography"] as const).find((name) => marks?.get(name) === "true");
  const srid = Number(marks?.get("srid"));
  if (kind) return asInSpark({ kind, srid: srid === MIXED_SRID ? "any" : srid });
  const { schema, readers } = fieldSources(fields);
  return [schema, structReader(schema, readers)];
}

function sourceOfType(type: AnyArrowType, name: string): Source | undefined {
  const first = type.children?.[0] as Field;
  switch (type.typeId as number) {
    case Id.Null:
      return asInSpark(DataTypes.void);
    case Id.Bool:
      return asInSpark(DataTypes.boolean);
    case Id.Int: {
      const holder = INTEGERS[Math.log2(type.bitWidth / 8) + (type.isSigned ? 0 : 1)];
      return holder && [holder, presentReader(DataTypes.int)];
    }
    case Id.Float:
      return asInSpark([undefined, DataTypes.float, DataTypes.double][type.precision]);
    case Id.Decimal:
      return type.bitWidth === 128 ? asInSpark(DataTypes.decimal(type.precision, type.scale)) : undefined;
    case Id.Utf8:
    case Id.LargeUtf8:
      return asInSpark(DataTypes.string);
    case Id.Binary:
    case Id.LargeBinary:
      return asInSpark(DataTypes.binary);
    case Id.FixedSizeBinary:
      return [
        DataTypes.binary,
        ({ values, stride }) =>
          (index) =>
            values.subarray(index * stride, (index + 1) * stride),
      ];
    case Id.Date:
      // A time of day in a millisecond date stays an Instant, which DATE then refuses.
      return type.unit === 0 ? asInSpark(DataTypes.date) : [DataTypes.date, shared(dateOfMillis)];
    case Id.Time:
      return clockSource(DataTypes.time(), type.unit, timeOf);
    case Id.Timestamp:
      return type.timezone
        ? clockSource(DataTypes.timestamp, type.unit, instantOf)
        : clockSource(DataTypes.timestampNtz, type.unit, dateTimeOf);
    case Id.Duration:
      return clockSource(DataTypes.dayTimeInterval(), type.unit, durationOfNanos);
    case Id.Interval:
      return asInSpark([DataTypes.yearMonthInterval(), undefined, DataTypes.calendarInterval][type.unit]);
    case Id.Dictionary: {
      const [valueType, reader] = sourceOf({ name, type: type.dictionary });
      return [valueType, dictionaryReader(reader)];
    }
    case Id.List:
    case Id.LargeList:
    case Id.FixedSizeList: {
      const [element, reader] = sourceOf({ name, type: first.type });
      return [
        DataTypes.array(element),
        type.listSize === undefined ? arrayReader(reader) : fixedListReader(type.listSize, reader),
      ];
    }
    case Id.Map: {
      const [key, value] = (first.type.children as Field[]).map((part) =>
        sourceOf({ name, type: part.type }),
      ) as [Source, Source];
      return [DataTypes.map(key[0], value[0]), mapReader(key[1], value[1])];
    }
    case Id.Struct:
      return structSource(type.children);
    default:
      return undefined;
  }
}

function dateOfMillis(millis: bigint): Value {
  const days = Number(millis) / MILLIS_PER_DAY;
  return Number.isInteger(days) ? dateOf(days) : instantOf(millis * 1_000_000n);
}

function durationOfNanos(nanos: bigint): Value {
  return dayTimeDurationOf(nanos / 1000n).with({ nanoseconds: Number(nanos % 1000n) });
}

function sourceOf({ name, type }: Pick<Field, "name" | "type">): Source {
  const source = sourceOfType(type, name);
  if (source) return [source[0], orNull(source[1])];
  throw new InvalidInputError(
    `The Arrow column ${name} holds ${type}, which has no Spark type. Convert it first.`,
  );
}

/** Every field is nullable, because apache-arrow's own builders call fields NOT NULL that hold NULLs. */
function fieldSources(fields: readonly Field[]): { schema: StructType; readers: ColumnReader[] } {
  const sources = fields.map((field) => [field.name, ...sourceOf(field)] as const);
  return {
    schema: DataTypes.struct(sources.map(([name, type]) => DataTypes.field(name, type))),
    readers: sources.map(([, , reader]) => reader),
  };
}

/** Goes by shape, so that a table from another copy of apache-arrow is recognised. */
export function isArrowTable(value: unknown): value is Table {
  const table = value as Partial<Table> | null | undefined;
  return Array.isArray(table?.batches) && Array.isArray(table.schema?.fields);
}

/** Reads Arrow data of any common layout as tuples, with the Spark schema that holds them. */
export function readArrow(
  fields: readonly Field[],
  batches: Iterable<RecordBatch>,
): { schema: StructType; rows: Iterable<Value[]> } {
  const { schema, readers } = fieldSources(fields);
  function* rows(): Generator<Value[]> {
    for (const { data } of batches) {
      const columns = readers.map((reader, position): Read => reader(child(data, position)));
      for (let index = 0; index < data.length; index++) yield columns.map((read) => read(index));
    }
  }
  return { schema, rows: rows() };
}
