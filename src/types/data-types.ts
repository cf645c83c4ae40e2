import { InvalidInputError } from "../errors.ts";
import {
  type CharType,
  DAY_TIME_FIELDS,
  type DataType,
  type DayTimeField,
  type DayTimeIntervalType,
  type DecimalType,
  type FractionalTimeType,
  MAX_DECIMAL_PRECISION,
  type SimpleKind,
  type SimpleType,
  type SpatialType,
  type StringType,
  type StructField,
  YEAR_MONTH_FIELDS,
  type YearMonthField,
  type YearMonthIntervalType,
} from "./data-type.ts";

const MAX_INT = 2 ** 31 - 1;

function simple<Kind extends SimpleKind>(kind: Kind): SimpleType<Kind> {
  return Object.freeze({ kind });
}

function within(what: string, value: number, min: number, max: number): number {
  if (Number.isInteger(value) && value >= min && value <= max) return value;
  throw new InvalidInputError(`${what} must be a whole number from ${min} to ${max}, not ${value}.`);
}

function requireOrder(fields: readonly string[], start: string, end: string): void {
  if (fields.includes(start) && fields.indexOf(start) <= fields.indexOf(end)) return;
  throw new InvalidInputError(
    `There is no interval from ${start} to ${end}. Name two of ${fields.join(", ")}, the larger unit first.`,
  );
}

/** Builds Spark types. Wherever a type or a schema is asked for, a DDL string does as well. */
export const DataTypes = {
  void: simple("void"),
  boolean: simple("boolean"),
  tinyint: simple("tinyint"),
  smallint: simple("smallint"),
  int: simple("int"),
  bigint: simple("bigint"),
  float: simple("float"),
  double: simple("double"),
  string: Object.freeze({ kind: "string" }) as StringType,
  binary: simple("binary"),
  date: simple("date"),
  timestamp: simple("timestamp"),
  timestampNtz: simple("timestamp_ntz"),
  calendarInterval: simple("calendar_interval"),
  variant: simple("variant"),

  decimal(precision = 10, scale = 0): DecimalType {
    within("The precision of a DECIMAL", precision, 1, MAX_DECIMAL_PRECISION);
    within(`The scale of a DECIMAL of precision ${precision}`, scale, 0, precision);
    return { kind: "decimal", precision, scale };
  },
  collatedString(collation: string): StringType {
    return collation.toUpperCase() === "UTF8_BINARY" ? { kind: "string" } : { kind: "string", collation };
  },
  char(length: number): CharType {
    return { kind: "char", length: within("The length of a CHAR", length, 0, MAX_INT) };
  },
  varchar(length: number): CharType {
    return { kind: "varchar", length: within("The length of a VARCHAR", length, 0, MAX_INT) };
  },
  time(precision = 6): FractionalTimeType<"time"> {
    return { kind: "time", precision: within("The precision of a TIME", precision, 0, 9) };
  },
  timestampNanos(precision = 9): FractionalTimeType<"timestamp_nanos"> {
    return { kind: "timestamp_nanos", precision: within("A nanosecond precision", precision, 7, 9) };
  },
  timestampNtzNanos(precision = 9): FractionalTimeType<"timestamp_ntz_nanos"> {
    return { kind: "timestamp_ntz_nanos", precision: within("A nanosecond precision", precision, 7, 9) };
  },
  /** With no fields, YEAR TO MONTH; with one, that field alone. */
  yearMonthInterval(start?: YearMonthField, end?: YearMonthField): YearMonthIntervalType {
    const [startField, endField] = [start ?? "year", end ?? start ?? "month"];
    requireOrder(YEAR_MONTH_FIELDS, startField, endField);
    return { kind: "year_month_interval", startField, endField };
  },
  /** With no fields, DAY TO SECOND; with one, that field alone. */
  dayTimeInterval(start?: DayTimeField, end?: DayTimeField): DayTimeIntervalType {
    const [startField, endField] = [start ?? "day", end ?? start ?? "second"];
    requireOrder(DAY_TIME_FIELDS, startField, endField);
    return { kind: "day_time_interval", startField, endField };
  },
  geometry(srid: number | "any"): SpatialType {
    return { kind: "geometry", srid };
  },
  geography(srid: number | "any"): SpatialType {
    return { kind: "geography", srid };
  },
  array<Element extends DataType, ContainsNull extends boolean = true>(
    elementType: Element,
    containsNull: ContainsNull = true as ContainsNull,
  ): { readonly kind: "array"; readonly elementType: Element; readonly containsNull: ContainsNull } {
    return { kind: "array", elementType, containsNull };
  },
  map<Key extends DataType, Item extends DataType, ContainsNull extends boolean = true>(
    keyType: Key,
    valueType: Item,
    valueContainsNull: ContainsNull = true as ContainsNull,
  ): {
    readonly kind: "map";
    readonly keyType: Key;
    readonly valueType: Item;
    readonly valueContainsNull: ContainsNull;
  } {
    return { kind: "map", keyType, valueType, valueContainsNull };
  },
  field<Name extends string, Type extends DataType, Nullable extends boolean = true>(
    name: Name,
    dataType: Type,
    nullable: Nullable = true as Nullable,
    metadata: Readonly<Record<string, unknown>> = {},
  ): StructField & { readonly name: Name; readonly dataType: Type; readonly nullable: Nullable } {
    return { name, dataType, nullable, ...(Object.keys(metadata).length > 0 && { metadata }) };
  },
  struct<const Fields extends readonly StructField[]>(
    fields: Fields,
  ): { readonly kind: "struct"; readonly fields: Fields } {
    return { kind: "struct", fields };
  },
} as const;
