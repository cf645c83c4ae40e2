import { type Column, columnOf } from "../column.ts";
import { toExpression } from "../column-arguments.ts";
import type { ColumnOrName } from "../column-types.ts";

function asColumn<R extends string>(col: ColumnOrName<R>, receiver: string): Column<unknown, string, R> {
  return columnOf(toExpression(col, receiver));
}

/** Sorts upwards, NULLs first. */
export function asc<R extends string = never>(col: ColumnOrName<R>): Column<unknown, string, R> {
  return asColumn(col, "asc()").asc();
}

/** Sorts upwards, NULLs first. */
export function asc_nulls_first<R extends string = never>(col: ColumnOrName<R>): Column<unknown, string, R> {
  return asColumn(col, "asc_nulls_first()").asc_nulls_first();
}

/** Sorts upwards, NULLs last. */
export function asc_nulls_last<R extends string = never>(col: ColumnOrName<R>): Column<unknown, string, R> {
  return asColumn(col, "asc_nulls_last()").asc_nulls_last();
}

/** Sorts downwards, NULLs last. */
export function desc<R extends string = never>(col: ColumnOrName<R>): Column<unknown, string, R> {
  return asColumn(col, "desc()").desc();
}

/** Sorts downwards, NULLs first. */
export function desc_nulls_first<R extends string = never>(col: ColumnOrName<R>): Column<unknown, string, R> {
  return asColumn(col, "desc_nulls_first()").desc_nulls_first();
}

/** Sorts downwards, NULLs last. */
export function desc_nulls_last<R extends string = never>(col: ColumnOrName<R>): Column<unknown, string, R> {
  return asColumn(col, "desc_nulls_last()").desc_nulls_last();
}
