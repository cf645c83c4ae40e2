// Generated from scripts/functions/signatures.txt. Do not edit.
import type { Column } from "../../column.ts";
import type { ColumnOrName, ColumnOrValue } from "../../column-types.ts";
import type { ColumnOr, ColumnOrNameOrNumber, List } from "../argument-types.ts";
import { Call } from "../call.ts";
import { randomSeed } from "../defaults.ts";

/** An array of the arguments. @since Spark 1.4 */
export function array<R extends string = never>(
  ...cols: List<ColumnOrNameOrNumber<R>>
): Column<unknown, string, R> {
  return new Call("array").rest("cols", "numeric", cols).build();
}

/** The array with one more element at its end. @since Spark 3.4 */
export function array_append<R extends string = never>(
  col: ColumnOrName<R>,
  element: ColumnOrValue<R>,
): Column<unknown, string, R> {
  return new Call("array_append").add("col", "column", col).add("element", "value", element).build();
}

/** The array with one more element at its start. @since Spark 3.5 */
export function array_prepend<R extends string = never>(
  col: ColumnOrName<R>,
  element: ColumnOrValue<R>,
): Column<unknown, string, R> {
  return new Call("array_prepend").add("col", "column", col).add("element", "value", element).build();
}

/** The array with an element put in at a position from 1, or from the end if negative. @since Spark 3.4 */
export function array_insert<R extends string = never>(
  col: ColumnOrName<R>,
  position: ColumnOrNameOrNumber<R>,
  element: ColumnOrValue<R>,
): Column<unknown, string, R> {
  return new Call("array_insert")
    .add("col", "column", col)
    .add("position", "numeric", position)
    .add("element", "value", element)
    .build();
}

/** The array without any element equal to this one. @since Spark 2.4 */
export function array_remove<R extends string = never>(
  col: ColumnOrName<R>,
  element: ColumnOrValue<R>,
): Column<unknown, string, R> {
  return new Call("array_remove").add("col", "column", col).add("element", "value", element).build();
}

/** The array without its NULLs. @since Spark 3.4 */
export function array_compact<R extends string = never>(col: ColumnOrName<R>): Column<unknown, string, R> {
  return new Call("array_compact").add("col", "column", col).build();
}

/** The array with each value once. @since Spark 2.4 */
export function array_distinct<R extends string = never>(col: ColumnOrName<R>): Column<unknown, string, R> {
  return new Call("array_distinct").add("col", "column", col).build();
}

/** Whether the array holds this element. @since Spark 1.5 */
export function array_contains<R extends string = never>(
  col: ColumnOrName<R>,
  element: ColumnOrValue<R>,
): Column<boolean | null, string, R> {
  return new Call("array_contains").add("col", "column", col).add("element", "value", element).build();
}

/** Where an element first occurs, from 1, or 0. @since Spark 2.4 */
export function array_position<R extends string = never>(
  col: ColumnOrName<R>,
  element: ColumnOrValue<R>,
): Column<bigint | null, string, R> {
  return new Call("array_position").add("col", "column", col).add("element", "value", element).build();
}

/** The distinct elements of `left` that `right` lacks. @since Spark 2.4 */
export function array_except<R extends string = never>(
  left: ColumnOrName<R>,
  right: ColumnOrName<R>,
): Column<unknown, string, R> {
  return new Call("array_except").add("left", "column", left).add("right", "column", right).build();
}

/** The distinct elements that both arrays hold. @since Spark 2.4 */
export function array_intersect<R extends string = never>(
  left: ColumnOrName<R>,
  right: ColumnOrName<R>,
): Column<unknown, string, R> {
  return new Call("array_intersect").add("left", "column", left).add("right", "column", right).build();
}

/** The distinct elements that either array holds. @since Spark 2.4 */
export function array_union<R extends string = never>(
  left: ColumnOrName<R>,
  right: ColumnOrName<R>,
): Column<unknown, string, R> {
  return new Call("array_union").add("left", "column", left).add("right", "column", right).build();
}

/** Whether two arrays share an element other than NULL. @since Spark 2.4 */
export function arrays_overlap<R extends string = never>(
  left: ColumnOrName<R>,
  right: ColumnOrName<R>,
): Column<boolean | null, string, R> {
  return new Call("arrays_overlap").add("left", "column", left).add("right", "column", right).build();
}

/** Pairs up arrays by position, as an array of structs. @since Spark 2.4 */
export function arrays_zip<R extends string = never>(
  ...cols: List<ColumnOrName<R>>
): Column<unknown, string, R> {
  return new Call("arrays_zip").rest("cols", "column", cols).build();
}

/** The elements as one string, leaving out NULLs unless they have a replacement. @since Spark 2.4 */
export function array_join<R extends string = never>(
  col: ColumnOrName<R>,
  delimiter: ColumnOr<string, R>,
  nullReplacement?: ColumnOr<string, R>,
): Column<string | null, string, R> {
  return new Call("array_join")
    .add("col", "column", col)
    .add("delimiter", "text", delimiter)
    .optional("nullReplacement", "text", nullReplacement)
    .build();
}

/** The largest element. @since Spark 2.4 */
export function array_max<R extends string = never>(col: ColumnOrName<R>): Column<unknown, string, R> {
  return new Call("array_max").add("col", "column", col).build();
}

/** The smallest element. @since Spark 2.4 */
export function array_min<R extends string = never>(col: ColumnOrName<R>): Column<unknown, string, R> {
  return new Call("array_min").add("col", "column", col).build();
}

/** An array of one value, `count` times. @since Spark 2.4 */
export function array_repeat<R extends string = never>(
  col: ColumnOrName<R>,
  count: ColumnOrNameOrNumber<R>,
): Column<unknown, string, R> {
  return new Call("array_repeat").add("col", "column", col).add("count", "numeric", count).build();
}

/** The number of elements; NULL for a NULL array. @since Spark 3.5 */
export function array_size<R extends string = never>(col: ColumnOrName<R>): Column<number | null, string, R> {
  return new Call("array_size").add("col", "column", col).build();
}

/** The number of elements of an array, or entries of a map. @since Spark 1.5 */
export function size<R extends string = never>(col: ColumnOrName<R>): Column<number | null, string, R> {
  return new Call("size").add("col", "column", col).build();
}

/** The number of elements or entries, like `size`. @since Spark 3.5 */
export function cardinality<R extends string = never>(
  col: ColumnOrName<R>,
): Column<number | null, string, R> {
  return new Call("cardinality").add("col", "column", col).build();
}

/** Joins strings, binaries or arrays end to end; NULL if any is. @since Spark 1.5 */
export function concat<R extends string = never>(...cols: List<ColumnOrName<R>>): Column<unknown, string, R> {
  return new Call("concat").rest("cols", "column", cols).build();
}

/** An array's element at a position from 1, or a map's value for a key. @since Spark 2.4 */
export function element_at<R extends string = never>(
  col: ColumnOrName<R>,
  key: ColumnOrValue<R>,
): Column<unknown, string, R> {
  return new Call("element_at").add("col", "column", col).add("key", "value", key).build();
}

/** `element_at`, with NULL past the end. A string names a column here. @since Spark 3.5 */
export function try_element_at<R extends string = never>(
  col: ColumnOrName<R>,
  key: ColumnOrNameOrNumber<R>,
): Column<unknown, string, R> {
  return new Call("try_element_at").add("col", "column", col).add("key", "numeric", key).build();
}

/** An array's element at an index from 0, or NULL past the end. @since Spark 3.4 */
export function get<R extends string = never>(
  col: ColumnOrName<R>,
  index: ColumnOrNameOrNumber<R>,
): Column<unknown, string, R> {
  return new Call("get").add("col", "column", col).add("index", "numeric", index).build();
}

/** Joins an array of arrays into one. @since Spark 2.4 */
export function flatten<R extends string = never>(col: ColumnOrName<R>): Column<unknown, string, R> {
  return new Call("flatten").add("col", "column", col).build();
}

/** A string or an array backwards. @since Spark 1.5 */
export function reverse<R extends string = never>(col: ColumnOrName<R>): Column<unknown, string, R> {
  return new Call("reverse").add("col", "column", col).build();
}

/** The integers, dates or timestamps from `start` through `stop`. @since Spark 2.4 */
export function sequence<R extends string = never>(
  start: ColumnOrNameOrNumber<R>,
  stop: ColumnOrNameOrNumber<R>,
  step?: ColumnOrNameOrNumber<R>,
): Column<unknown, string, R> {
  return new Call("sequence")
    .add("start", "numeric", start)
    .add("stop", "numeric", stop)
    .optional("step", "numeric", step)
    .build();
}

/**
 * The elements in a random order.
 * @param seed By default, one drawn when the Column is built. Needs Spark 4.0.
 * @since Spark 2.4
 */
export function shuffle<R extends string = never>(
  col: ColumnOrName<R>,
  seed?: ColumnOr<number | bigint, R>,
): Column<unknown, string, R> {
  return new Call("shuffle")
    .add("col", "column", col)
    .add("seed", "number", seed ?? randomSeed(), "4.0")
    .build();
}

/** `length` elements from a position that counts from 1, or from the end if negative. @since Spark 2.4 */
export function slice<R extends string = never>(
  col: ColumnOrName<R>,
  start: ColumnOrNameOrNumber<R>,
  length: ColumnOrNameOrNumber<R>,
): Column<unknown, string, R> {
  return new Call("slice")
    .add("col", "column", col)
    .add("start", "numeric", start)
    .add("length", "numeric", length)
    .build();
}

/**
 * The elements in order, with NULL as the smallest.
 * @param ascending Default: true.
 * @since Spark 1.5
 */
export function sort_array<R extends string = never>(
  col: ColumnOrName<R>,
  ascending?: ColumnOr<boolean, R>,
): Column<unknown, string, R> {
  return new Call("sort_array")
    .add("col", "column", col)
    .add("ascending", "boolean", ascending ?? true)
    .build();
}

/** A row for each element of an array, or entry of a map. @since Spark 1.4 */
export function explode<R extends string = never>(col: ColumnOrName<R>): Column<unknown, string, R> {
  return new Call("explode").add("col", "column", col).build();
}

/** `explode`, with one row of NULL for an empty or NULL input. @since Spark 2.3 */
export function explode_outer<R extends string = never>(col: ColumnOrName<R>): Column<unknown, string, R> {
  return new Call("explode_outer").add("col", "column", col).build();
}

/** `explode`, with each element's index from 0. @since Spark 2.1 */
export function posexplode<R extends string = never>(col: ColumnOrName<R>): Column<unknown, string, R> {
  return new Call("posexplode").add("col", "column", col).build();
}

/** `explode_outer`, with each element's index from 0. @since Spark 2.3 */
export function posexplode_outer<R extends string = never>(col: ColumnOrName<R>): Column<unknown, string, R> {
  return new Call("posexplode_outer").add("col", "column", col).build();
}

/** A row for each struct of an array, with its fields as columns. @since Spark 3.4 */
export function inline<R extends string = never>(col: ColumnOrName<R>): Column<unknown, string, R> {
  return new Call("inline").add("col", "column", col).build();
}

/** `inline`, with one row of NULL for an empty or NULL input. @since Spark 3.4 */
export function inline_outer<R extends string = never>(col: ColumnOrName<R>): Column<unknown, string, R> {
  return new Call("inline_outer").add("col", "column", col).build();
}

/** Deals the columns out over a constant number of rows. @since Spark 3.5 */
export function stack<R extends string = never>(
  rows: ColumnOrNameOrNumber<R>,
  ...cols: List<ColumnOrName<R>>
): Column<unknown, string, R> {
  return new Call("stack").add("rows", "numeric", rows).rest("cols", "column", cols, 1).build();
}

/** The cosine of the angle between two arrays of FLOAT. @since Spark 4.2 */
export function vector_cosine_similarity<R extends string = never>(
  left: ColumnOrName<R>,
  right: ColumnOrName<R>,
): Column<number | null, string, R> {
  return new Call("vector_cosine_similarity")
    .add("left", "column", left)
    .add("right", "column", right)
    .build({ since: "4.2" });
}

/** The dot product of two arrays of FLOAT. @since Spark 4.2 */
export function vector_inner_product<R extends string = never>(
  left: ColumnOrName<R>,
  right: ColumnOrName<R>,
): Column<number | null, string, R> {
  return new Call("vector_inner_product")
    .add("left", "column", left)
    .add("right", "column", right)
    .build({ since: "4.2" });
}

/** The straight-line distance between two arrays of FLOAT. @since Spark 4.2 */
export function vector_l2_distance<R extends string = never>(
  left: ColumnOrName<R>,
  right: ColumnOrName<R>,
): Column<number | null, string, R> {
  return new Call("vector_l2_distance")
    .add("left", "column", left)
    .add("right", "column", right)
    .build({ since: "4.2" });
}

/** A vector's length under the norm of a FLOAT degree: 1, 2 (the default) or infinity. @since Spark 4.2 */
export function vector_norm<R extends string = never>(
  vector: ColumnOrName<R>,
  degree?: ColumnOrName<R>,
): Column<number | null, string, R> {
  return new Call("vector_norm")
    .add("vector", "column", vector)
    .optional("degree", "column", degree)
    .build({ since: "4.2" });
}

/**
 * A vector scaled to length 1 under the norm of a FLOAT degree: 1, 2 (the default) or infinity.
 * @since Spark 4.2
 */
export function vector_normalize<R extends string = never>(
  vector: ColumnOrName<R>,
  degree?: ColumnOrName<R>,
): Column<unknown, string, R> {
  return new Call("vector_normalize")
    .add("vector", "column", vector)
    .optional("degree", "column", degree)
    .build({ since: "4.2" });
}

/** The mean of a group's vectors, position by position. @since Spark 4.2 */
export function vector_avg<R extends string = never>(col: ColumnOrName<R>): Column<unknown, string, R> {
  return new Call("vector_avg").add("col", "column", col).build({ since: "4.2" });
}

/** The total of a group's vectors, position by position. @since Spark 4.2 */
export function vector_sum<R extends string = never>(col: ColumnOrName<R>): Column<unknown, string, R> {
  return new Call("vector_sum").add("col", "column", col).build({ since: "4.2" });
}
