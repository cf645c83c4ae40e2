// Generated from scripts/functions/signatures.txt. Do not edit.
import type { Column } from "../../column.ts";
import type { ColumnOrName } from "../../column-types.ts";
import type { ColumnOrNameOrNumber } from "../argument-types.ts";
import { Call } from "../call.ts";

/** Folds an array into one value, which `finish` may then convert. @since Spark 3.1 */
export function aggregate<R extends string = never>(
  col: ColumnOrName<R>,
  initial: ColumnOrNameOrNumber<R>,
  merge: (total: Column, element: Column) => Column,
  finish?: (total: Column) => Column,
): Column<unknown, string, R> {
  return new Call("aggregate")
    .add("col", "column", col)
    .add("initial", "numeric", initial)
    .callback("merge", merge, 2)
    .optionalCallback("finish", finish, 1)
    .build();
}

/** Folds an array into one value, like `aggregate`. @since Spark 3.5 */
export function reduce<R extends string = never>(
  col: ColumnOrName<R>,
  initial: ColumnOrNameOrNumber<R>,
  merge: (total: Column, element: Column) => Column,
  finish?: (total: Column) => Column,
): Column<unknown, string, R> {
  return new Call("reduce")
    .add("col", "column", col)
    .add("initial", "numeric", initial)
    .callback("merge", merge, 2)
    .optionalCallback("finish", finish, 1)
    .build();
}

/**
 * The elements in ascending order with NULLs last, or by a comparison that gives -1, 0 or 1.
 * @since Spark 2.4
 */
export function array_sort<R extends string = never>(
  col: ColumnOrName<R>,
  compare?: (left: Column, right: Column) => Column,
): Column<unknown, string, R> {
  return new Call("array_sort").add("col", "column", col).optionalCallback("compare", compare, 2).build();
}

/** Whether some element passes a test. @since Spark 3.1 */
export function exists<R extends string = never>(
  col: ColumnOrName<R>,
  test: (element: Column) => Column,
): Column<boolean | null, string, R> {
  return new Call("exists").add("col", "column", col).callback("test", test, 1).build();
}

/** Whether every element passes a test. @since Spark 3.1 */
export function forall<R extends string = never>(
  col: ColumnOrName<R>,
  test: (element: Column) => Column,
): Column<boolean | null, string, R> {
  return new Call("forall").add("col", "column", col).callback("test", test, 1).build();
}

/** The elements that pass a test. @since Spark 3.1 */
export function filter<R extends string = never>(
  col: ColumnOrName<R>,
  test: (element: Column, index: Column) => Column,
): Column<unknown, string, R> {
  return new Call("filter").add("col", "column", col).callback("test", test, 1, 2).build();
}

/** Maps each element to a new one. @since Spark 3.1 */
export function transform<R extends string = never>(
  col: ColumnOrName<R>,
  convert: (element: Column, index: Column) => Column,
): Column<unknown, string, R> {
  return new Call("transform").add("col", "column", col).callback("convert", convert, 1, 2).build();
}

/** Combines two arrays by position, padding the shorter with NULL. @since Spark 3.1 */
export function zip_with<R extends string = never>(
  left: ColumnOrName<R>,
  right: ColumnOrName<R>,
  combine: (left: Column, right: Column) => Column,
): Column<unknown, string, R> {
  return new Call("zip_with")
    .add("left", "column", left)
    .add("right", "column", right)
    .callback("combine", combine, 2)
    .build();
}

/** The entries that pass a test. @since Spark 3.1 */
export function map_filter<R extends string = never>(
  col: ColumnOrName<R>,
  test: (key: Column, value: Column) => Column,
): Column<unknown, string, R> {
  return new Call("map_filter").add("col", "column", col).callback("test", test, 2).build();
}

/** Combines two maps by key. @since Spark 3.1 */
export function map_zip_with<R extends string = never>(
  left: ColumnOrName<R>,
  right: ColumnOrName<R>,
  combine: (key: Column, left: Column, right: Column) => Column,
): Column<unknown, string, R> {
  return new Call("map_zip_with")
    .add("left", "column", left)
    .add("right", "column", right)
    .callback("combine", combine, 3)
    .build();
}

/** Gives each entry a new key. @since Spark 3.1 */
export function transform_keys<R extends string = never>(
  col: ColumnOrName<R>,
  convert: (key: Column, value: Column) => Column,
): Column<unknown, string, R> {
  return new Call("transform_keys").add("col", "column", col).callback("convert", convert, 2).build();
}

/** Gives each entry a new value. @since Spark 3.1 */
export function transform_values<R extends string = never>(
  col: ColumnOrName<R>,
  convert: (key: Column, value: Column) => Column,
): Column<unknown, string, R> {
  return new Call("transform_values").add("col", "column", col).callback("convert", convert, 2).build();
}
