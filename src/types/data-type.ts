/** A Spark type that takes no parameters. `void` is the type of a bare NULL. */
export interface SimpleType<Kind extends SimpleKind = SimpleKind> {
  readonly kind: Kind;
}

export type SimpleKind =
  | "void"
  | "boolean"
  | "tinyint"
  | "smallint"
  | "int"
  | "bigint"
  | "float"
  | "double"
  | "binary"
  | "date"
  | "timestamp"
  | "timestamp_ntz"
  | "calendar_interval"
  | "variant";

export interface DecimalType {
  readonly kind: "decimal";
  readonly precision: number;
  readonly scale: number;
}

export interface StringType {
  readonly kind: "string";
  /** Absent for the default, `UTF8_BINARY`. */
  readonly collation?: string;
}

export interface CharType {
  readonly kind: "char" | "varchar";
  readonly length: number;
}

/** A time of day, or a timestamp finer than microseconds. */
export interface FractionalTimeType<Kind extends FractionalTimeKind = FractionalTimeKind> {
  readonly kind: Kind;
  /** Digits after the seconds. */
  readonly precision: number;
}

export type FractionalTimeKind = "time" | "timestamp_nanos" | "timestamp_ntz_nanos";
export type YearMonthField = "year" | "month";
export type DayTimeField = "day" | "hour" | "minute" | "second";

export interface YearMonthIntervalType {
  readonly kind: "year_month_interval";
  readonly startField: YearMonthField;
  readonly endField: YearMonthField;
}

export interface DayTimeIntervalType {
  readonly kind: "day_time_interval";
  readonly startField: DayTimeField;
  readonly endField: DayTimeField;
}

export interface SpatialType {
  readonly kind: "geometry" | "geography";
  /** The spatial reference system; with `any`, each value has its own. */
  readonly srid: number | "any";
}

export interface ArrayType {
  readonly kind: "array";
  readonly elementType: DataType;
  readonly containsNull: boolean;
}

export interface MapType {
  readonly kind: "map";
  readonly keyType: DataType;
  readonly valueType: DataType;
  readonly valueContainsNull: boolean;
}

export interface StructField {
  readonly name: string;
  readonly dataType: DataType;
  readonly nullable: boolean;
  /** JSON values by key, such as `comment`. Absent when there are none. */
  readonly metadata?: Readonly<Record<string, unknown>>;
}

/** The type of a STRUCT value, and the schema of a DataFrame. */
export interface StructType {
  readonly kind: "struct";
  readonly fields: readonly StructField[];
}

/** A Spark type, as plain data. A user-defined type appears as the SQL type that stores it. */
export type DataType =
  | { [Kind in SimpleKind]: SimpleType<Kind> }[SimpleKind]
  | { [Kind in FractionalTimeKind]: FractionalTimeType<Kind> }[FractionalTimeKind]
  | DecimalType
  | StringType
  | CharType
  | YearMonthIntervalType
  | DayTimeIntervalType
  | SpatialType
  | ArrayType
  | MapType
  | StructType;

/** In the order of Spark's field numbers. */
export const YEAR_MONTH_FIELDS: readonly YearMonthField[] = ["year", "month"];
export const DAY_TIME_FIELDS: readonly DayTimeField[] = ["day", "hour", "minute", "second"];
export const MAX_DECIMAL_PRECISION = 38;
