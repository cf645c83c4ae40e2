import type { Temporal } from "temporal-polyfill";
import type { DataType } from "./data-type.ts";
import type { ParsedDdl } from "./ddl-types.ts";
import type { InputValue, Row, SpatialValue, Value } from "./values.ts";
import type { Variant } from "./variant.ts";

type Numeric = number | bigint;
type InstantTypes = [Temporal.Instant, Temporal.Instant | Temporal.ZonedDateTime | Date | string];
type OrText<Type> = [Type, Type | string];

/** For each scalar kind, what Spark returns and what may be sent. */
interface Scalars {
  void: [null, null];
  boolean: [boolean, boolean];
  tinyint: [number, Numeric];
  smallint: [number, Numeric];
  int: [number, Numeric];
  bigint: [bigint, Numeric];
  float: [number, Numeric];
  double: [number, Numeric];
  decimal: [string, Numeric | string];
  string: [string, string];
  char: [string, string];
  varchar: [string, string];
  binary: [Uint8Array, Uint8Array | ArrayBuffer];
  date: [Temporal.PlainDate, Temporal.PlainDate | Date | string];
  time: OrText<Temporal.PlainTime>;
  timestamp: InstantTypes;
  timestamp_nanos: InstantTypes;
  timestamp_ntz: OrText<Temporal.PlainDateTime>;
  timestamp_ntz_nanos: OrText<Temporal.PlainDateTime>;
  year_month_interval: OrText<Temporal.Duration>;
  day_time_interval: OrText<Temporal.Duration>;
  calendar_interval: OrText<Temporal.Duration>;
  variant: [Variant, InputValue | object];
  geometry: [SpatialValue, SpatialValue];
  geography: [SpatialValue, SpatialValue];
}

type Outline<Type> = Type extends string ? ParsedDdl<Type> : Type;
type FieldOutline = { readonly name: string; readonly dataType: unknown; readonly nullable: boolean };
type NullIf<Nullable> = true extends Nullable ? null : never;
/** Makes the compiler show an object's properties instead of the types that made it. */
type Shown<Shape> = { [Key in keyof Shape]: Shape[Key] } & {};

type HasRepeat<Fields, Seen = never> = Fields extends readonly [
  infer First extends FieldOutline,
  ...infer Rest,
]
  ? First["name"] extends Seen
    ? true
    : HasRepeat<Rest, Seen | First["name"]>
  : false;

/** Whether the fields give each property a known name. */
type AreKnown<Fields extends readonly FieldOutline[]> = string extends Fields[number]["name"]
  ? false
  : HasRepeat<Fields> extends true
    ? false
    : true;

type Output<Type> = DataType extends Type
  ? Value
  : Type extends { kind: infer Kind extends keyof Scalars }
    ? Scalars[Kind][0]
    : Type extends { elementType: infer Element; containsNull: infer Nullable }
      ? (Output<Element> | NullIf<Nullable>)[]
      : Type extends { keyType: infer Key; valueType: infer Item; valueContainsNull: infer Nullable }
        ? Map<Output<Key>, Output<Item> | NullIf<Nullable>>
        : OutputRow<Type>;

type OutputRow<Type> = Type extends { fields: infer Fields extends readonly FieldOutline[] }
  ? AreKnown<Fields> extends true
    ? Shown<{
        [Field in Fields[number] as Field["name"]]: Output<Field["dataType"]> | NullIf<Field["nullable"]>;
      }>
    : Row
  : Row;

type Input<Type, Nullable = false> =
  | (true extends Nullable ? null | undefined : never)
  | (DataType extends Type
      ? InputValue
      : Type extends { kind: infer Kind extends keyof Scalars }
        ? Scalars[Kind][1]
        : Type extends { elementType: infer Element; containsNull: infer ContainsNull }
          ? ArrayLike<Input<Element, ContainsNull>> & object
          : Type extends { keyType: infer Key; valueType: infer Item; valueContainsNull: infer ContainsNull }
            ?
                | ReadonlyMap<Input<Key>, Input<Item, ContainsNull>>
                | (string extends Input<Key> ? Readonly<Record<string, Input<Item, ContainsNull>>> : never)
            : InputRow<Type>);

type FieldInput<Field> = Field extends FieldOutline ? Input<Field["dataType"], Field["nullable"]> : never;
type InputTuple<Fields> = { readonly [Position in keyof Fields]: FieldInput<Fields[Position]> };

type InputObject<Field extends FieldOutline> = Shown<
  { readonly [One in Field as true extends One["nullable"] ? never : One["name"]]: FieldInput<One> } & {
    readonly [One in Field as true extends One["nullable"] ? One["name"] : never]?: FieldInput<One>;
  }
>;

/** A tuple that the compiler has widened, as it does in `const rows = [[1, "a"]]`. A true tuple has a `0`. */
type WidenedTuple<Item> = readonly Item[] & { readonly 0?: never };

/** The compiler matches this with types that name no property, such as `Row`, and with none that does. */
type UntypedObject = { readonly [Symbol.species]?: never };

type InputRow<Type> = Type extends { fields: infer Fields extends readonly FieldOutline[] }
  ? AreKnown<Fields> extends true
    ?
        | InputObject<Fields[number]>
        | InputTuple<Fields>
        | WidenedTuple<FieldInput<Fields[number]>>
        | UntypedObject
    : object
  : object;

/** The JS type of a Spark type's values, apart from NULL: `ValueOf<"ARRAY<INT>">` is `(number | null)[]`. */
export type ValueOf<Type extends DataType | string> = Output<Outline<Type>>;

/**
 * The rows of a schema: `RowOf<"id INT NOT NULL, name STRING">` is `{ id: number; name: string | null }`.
 * It is the untyped `Row` if the compiler cannot see the schema's text.
 */
export type RowOf<Schema extends DataType | string> = OutputRow<Outline<Schema>>;

/** A row that may be sent under a schema: an object, or a tuple in the order of the columns. */
export type InputRowOf<Schema extends DataType | string> = InputRow<Outline<Schema>>;

type Unchanged =
  | Uint8Array
  | Variant
  | Temporal.PlainDate
  | Temporal.PlainTime
  | Temporal.PlainDateTime
  | Temporal.Instant
  | Temporal.Duration;

/** What a value comes back as when its type is inferred. */
export type InferredValue<Sent> = unknown extends Sent
  ? Value
  : Sent extends null | undefined
    ? null
    : Sent extends string
      ? string
      : Sent extends number
        ? number
        : Sent extends bigint
          ? bigint
          : Sent extends boolean
            ? boolean
            : InferredObject<Sent>;

type InferredObject<Sent> = Sent extends Date | Temporal.ZonedDateTime
  ? Temporal.Instant
  : Sent extends Uint8Array | ArrayBuffer
    ? Uint8Array
    : Sent extends Unchanged
      ? Sent
      : Sent extends ReadonlyMap<infer Key, infer Item>
        ? Map<InferredValue<Key>, InferredValue<Item>>
        : Sent extends ArrayLike<infer Element>
          ? InferredValue<Element>[]
          : InferredRow<Sent>;

type KeysOfAny<Sent> = Sent extends unknown ? keyof Sent : never;
type PropertyOfAny<Sent, Key> = Sent extends unknown
  ? Key extends keyof Sent
    ? Sent[Key]
    : undefined
  : never;
type Method = (...args: never[]) => unknown;

/** What objects come back as when their schema is inferred. A property that some lack may be NULL. */
export type InferredRow<Sent> =
  string extends KeysOfAny<Sent>
    ? Row
    : [KeysOfAny<Sent>] extends [never]
      ? Row
      : Shown<{
          [Key in Exclude<KeysOfAny<Sent>, symbol> as [PropertyOfAny<Sent, Key>] extends [Method]
            ? never
            : Key]: InferredValue<PropertyOfAny<Sent, Key>>;
        }>;
