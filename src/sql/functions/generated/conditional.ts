// Generated from scripts/functions/signatures.txt. Do not edit.
import type { Column } from "../../column.ts";
import type { ColumnOrName } from "../../column-types.ts";
import type { ColumnOrNameOrNumber, List } from "../argument-types.ts";
import { Call } from "../call.ts";

/** The first argument that is not NULL. @since Spark 1.4 */
export function coalesce<R extends string = never>(
  ...cols: List<ColumnOrNameOrNumber<R>>
): Column<unknown, string, R> {
  return new Call("coalesce").rest("cols", "numeric", cols, 1).build();
}

/** `fallback` where `col` is NULL. @since Spark 3.5 */
export function ifnull<R extends string = never>(
  col: ColumnOrName<R>,
  fallback: ColumnOrNameOrNumber<R>,
): Column<unknown, string, R> {
  return new Call("ifnull").add("col", "column", col).add("fallback", "numeric", fallback).build();
}

/** `fallback` where `col` is NULL. @since Spark 3.5 */
export function nvl<R extends string = never>(
  col: ColumnOrName<R>,
  fallback: ColumnOrNameOrNumber<R>,
): Column<unknown, string, R> {
  return new Call("nvl").add("col", "column", col).add("fallback", "numeric", fallback).build();
}

/** One of two values, chosen by whether `col` is NULL. @since Spark 3.5 */
export function nvl2<R extends string = never>(
  col: ColumnOrName<R>,
  ifPresent: ColumnOrNameOrNumber<R>,
  ifNull: ColumnOrNameOrNumber<R>,
): Column<unknown, string, R> {
  return new Call("nvl2")
    .add("col", "column", col)
    .add("ifPresent", "numeric", ifPresent)
    .add("ifNull", "numeric", ifNull)
    .build();
}

/** `fallback` where `col` is NaN. @since Spark 1.6 */
export function nanvl<R extends string = never>(
  col: ColumnOrName<R>,
  fallback: ColumnOrNameOrNumber<R>,
): Column<number | null, string, R> {
  return new Call("nanvl").add("col", "column", col).add("fallback", "numeric", fallback).build();
}

/** NULL where the two are equal, else `col`. @since Spark 3.5 */
export function nullif<R extends string = never>(
  col: ColumnOrName<R>,
  other: ColumnOrNameOrNumber<R>,
): Column<unknown, string, R> {
  return new Call("nullif").add("col", "column", col).add("other", "numeric", other).build();
}

/** Turns 0 into NULL. @since Spark 4.0 */
export function nullifzero<R extends string = never>(col: ColumnOrName<R>): Column<unknown, string, R> {
  return new Call("nullifzero").add("col", "column", col).build({ since: "4.0" });
}

/** Turns NULL into 0. @since Spark 4.0 */
export function zeroifnull<R extends string = never>(col: ColumnOrName<R>): Column<unknown, string, R> {
  return new Call("zeroifnull").add("col", "column", col).build({ since: "4.0" });
}

/** Equality under which two NULLs match. @since Spark 3.5 */
export function equal_null<R extends string = never>(
  left: ColumnOrName<R>,
  right: ColumnOrNameOrNumber<R>,
): Column<boolean | null, string, R> {
  return new Call("equal_null").add("left", "column", left).add("right", "numeric", right).build();
}

/** Whether the value is the floating-point NaN. @since Spark 1.6 */
export function isnan<R extends string = never>(col: ColumnOrName<R>): Column<boolean | null, string, R> {
  return new Call("isnan").add("col", "column", col).build();
}

/** Whether the value is NULL. @since Spark 1.6 */
export function isnull<R extends string = never>(col: ColumnOrName<R>): Column<boolean | null, string, R> {
  return new Call("isnull").add("col", "column", col).build();
}

/** Whether there is a value. @since Spark 3.5 */
export function isnotnull<R extends string = never>(col: ColumnOrName<R>): Column<boolean | null, string, R> {
  return new Call("isnotnull").add("col", "column", col).build();
}

/** The largest argument in each row, passing over NULLs. @since Spark 1.5 */
export function greatest<R extends string = never>(
  ...cols: List<ColumnOrNameOrNumber<R>>
): Column<unknown, string, R> {
  return new Call("greatest").rest("cols", "numeric", cols, 2).build();
}

/** The smallest argument in each row, passing over NULLs. @since Spark 1.5 */
export function least<R extends string = never>(
  ...cols: List<ColumnOrNameOrNumber<R>>
): Column<unknown, string, R> {
  return new Call("least").rest("cols", "numeric", cols, 2).build();
}
