// Generated from scripts/functions/signatures.txt. Do not edit.
import type { Column } from "../../column.ts";
import type { ColumnOrName, ColumnOrValue } from "../../column-types.ts";
import type { ColumnOrNameOrNumber, List } from "../argument-types.ts";
import { Call } from "../call.ts";
import { lit } from "../columns.ts";

/** A map from alternating keys and values. @since Spark 2.0 */
export function create_map<R extends string = never>(
  ...keysAndValues: List<ColumnOrNameOrNumber<R>>
): Column<unknown, string, R> {
  return new Call("create_map").rest("keysAndValues", "numeric", keysAndValues).build({ sql: "map" });
}

/** One map with the entries of all. @since Spark 2.4 */
export function map_concat<R extends string = never>(
  ...cols: List<ColumnOrName<R>>
): Column<unknown, string, R> {
  return new Call("map_concat").rest("cols", "column", cols).build();
}

/** Whether the map has this key. @since Spark 3.4 */
export function map_contains_key<R extends string = never>(
  col: ColumnOrName<R>,
  key: ColumnOrValue<R>,
): Column<boolean | null, string, R> {
  return new Call("map_contains_key").add("col", "column", col).add("key", "value", key).build();
}

/** A map as an array of structs of `key` and `value`. @since Spark 3.0 */
export function map_entries<R extends string = never>(col: ColumnOrName<R>): Column<unknown, string, R> {
  return new Call("map_entries").add("col", "column", col).build();
}

/** A map that pairs two arrays by position. @since Spark 2.4 */
export function map_from_arrays<R extends string = never>(
  keys: ColumnOrName<R>,
  values: ColumnOrName<R>,
): Column<unknown, string, R> {
  return new Call("map_from_arrays").add("keys", "column", keys).add("values", "column", values).build();
}

/** A map from an array of two-field structs. @since Spark 2.4 */
export function map_from_entries<R extends string = never>(col: ColumnOrName<R>): Column<unknown, string, R> {
  return new Call("map_from_entries").add("col", "column", col).build();
}

/** A map's keys, as an array. @since Spark 2.3 */
export function map_keys<R extends string = never>(col: ColumnOrName<R>): Column<unknown, string, R> {
  return new Call("map_keys").add("col", "column", col).build();
}

/** A map's values, as an array. @since Spark 2.3 */
export function map_values<R extends string = never>(col: ColumnOrName<R>): Column<unknown, string, R> {
  return new Call("map_values").add("col", "column", col).build();
}

/**
 * Reads text like `a:1,b:2` as a map. The delimiters are regular expressions.
 * @param pairDelimiter Default: ",".
 * @param keyValueDelimiter Default: ":".
 * @since Spark 3.5
 */
export function str_to_map<R extends string = never>(
  col: ColumnOrName<R>,
  pairDelimiter?: ColumnOrName<R>,
  keyValueDelimiter?: ColumnOrName<R>,
): Column<unknown, string, R> {
  return new Call("str_to_map")
    .add("col", "column", col)
    .add("pairDelimiter", "column", pairDelimiter ?? lit(","))
    .add("keyValueDelimiter", "column", keyValueDelimiter ?? lit(":"))
    .build();
}

/** A struct whose fields are these columns, under their names. @since Spark 1.4 */
export function struct<R extends string = never>(...cols: List<ColumnOrName<R>>): Column<unknown, string, R> {
  return new Call("struct").rest("cols", "column", cols).build();
}

/** A struct from alternating constant names and values. @since Spark 3.5 */
export function named_struct<R extends string = never>(
  ...namesAndValues: List<ColumnOrName<R>>
): Column<unknown, string, R> {
  return new Call("named_struct").rest("namesAndValues", "column", namesAndValues).build();
}
