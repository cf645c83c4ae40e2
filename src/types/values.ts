import type { Temporal } from "temporal-polyfill";
import type { Variant } from "./variant.ts";

/** A GEOMETRY or GEOGRAPHY value. */
export type SpatialValue = {
  readonly srid: number;
  /** The shape in Well-Known Binary. */
  readonly wkb: Uint8Array;
};

/** Any value that Spark returns. Which one a column holds depends on its Spark type alone. */
export type Value =
  | null
  | boolean
  | number
  | bigint
  | string
  | Uint8Array
  | Temporal.PlainDate
  | Temporal.PlainTime
  | Temporal.PlainDateTime
  | Temporal.Instant
  | Temporal.Duration
  | Variant
  | Value[]
  | Map<Value, Value>
  | Row;

/** A row, or a STRUCT value, whose columns the compiler does not know. */
export interface Row {
  [column: string]: Value;
}

/** Any value that can be sent to Spark. `undefined` is NULL. */
export type InputValue =
  | Exclude<Value, Value[] | Map<Value, Value> | Row>
  | undefined
  | Date
  | Temporal.ZonedDateTime
  | readonly InputValue[]
  | ReadonlyMap<InputValue, InputValue>
  | { readonly [field: string]: InputValue };
