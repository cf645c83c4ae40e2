import type { Float, Int8, Int16, Int32, Int64, Table, Uint8, Uint16, Uint32 } from "apache-arrow";
import type { StructType } from "../types/data-type.ts";
import type { InferredRow, InferredValue, InputRowOf, RowOf } from "../types/row-types.ts";
import type { Row, Value } from "../types/values.ts";

/** The second argument of `createDataFrame`: DDL, a struct type, column names, or nothing. */
export type LocalSchema = string | StructType | readonly string[] | undefined;

/** Naming a tuple makes the compiler keep the type at each position of an array literal. */
type AnyRow = object | readonly [];

/** The first argument of `createDataFrame`: rows as objects or tuples, or an Arrow table. */
export type LocalData<Schema> =
  Table | Iterable<Schema extends string | StructType ? InputRowOf<Schema> : AnyRow>;

/** A widened tuple gives every column the type of any of its values. */
type ValueAt<Item, Position, Name> = Item extends readonly unknown[]
  ? InferredValue<Position extends keyof Item ? Item[Position] : Item[number]>
  : InferredValue<Name extends keyof Item ? Item[Name] : undefined>;

type NamedRow<Item, Names extends readonly string[]> = string extends Names[number]
  ? Row
  : number extends Names["length"]
    ? Record<Names[number], Value>
    : {
        -readonly [At in keyof Names & `${number}` as Names[At] & string]: ValueAt<Item, At, Names[At]>;
      } & {};

type ArrowValue<Type> = Type extends { TValue: infer Item }
  ? [Item] extends [string]
    ? string | null
    : [Item] extends [boolean]
      ? boolean | null
      : Type extends Int8 | Int16 | Int32 | Uint8 | Uint16 | Float
        ? number | null
        : Type extends Int64 | Uint32
          ? bigint | null
          : Value
  : Value;

type ArrowRow<Columns> = string extends keyof Columns
  ? Row
  : { [Name in keyof Columns]: ArrowValue<Columns[Name]> } & {};

/** The rows of the DataFrame that `createDataFrame` makes. */
export type LocalRow<Data, Schema> = Schema extends string | StructType
  ? RowOf<Schema>
  : Data extends Table<infer Columns>
    ? Schema extends readonly string[]
      ? Record<Schema[number], Value>
      : ArrowRow<Columns>
    : Data extends Iterable<infer Item>
      ? Schema extends readonly string[]
        ? NamedRow<Item, Schema>
        : [Item] extends [readonly unknown[]]
          ? Row
          : InferredRow<Item>
      : Row;
