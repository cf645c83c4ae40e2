// Generated from scripts/functions/signatures.txt. Do not edit.
import type { Column } from "../../column.ts";
import type { ColumnOrName, ColumnOrValue } from "../../column-types.ts";
import type { ColumnOr } from "../argument-types.ts";
import { Call } from "../call.ts";

/** The row's place in its window, from 1. @since Spark 1.6 */
export function row_number(): Column<number, string, never> {
  return new Call("row_number").build();
}

/** The row's place, which ties share, leaving gaps after them. @since Spark 1.6 */
export function rank(): Column<number, string, never> {
  return new Call("rank").build();
}

/** The row's place, which ties share, leaving no gaps. @since Spark 1.6 */
export function dense_rank(): Column<number, string, never> {
  return new Call("dense_rank").build();
}

/** `rank`, scaled to run from 0 to 1. @since Spark 1.6 */
export function percent_rank(): Column<number, string, never> {
  return new Call("percent_rank").build();
}

/** The share of the window's rows that sort no later than this one. @since Spark 1.6 */
export function cume_dist(): Column<number, string, never> {
  return new Call("cume_dist").build();
}

/** Which of near-equal runs of rows holds this one, from 1. @since Spark 1.4 */
export function ntile<R extends string = never>(
  buckets: ColumnOr<number | bigint, R>,
): Column<number, string, R> {
  return new Call("ntile").add("buckets", "number", buckets).build();
}

/**
 * The value `offset` rows earlier, or `fallback` before the first row.
 * @param offset Default: 1.
 * @since Spark 1.4
 */
export function lag<R extends string = never>(
  col: ColumnOrName<R>,
  offset?: ColumnOr<number | bigint, R>,
  fallback?: ColumnOrValue<R>,
): Column<unknown, string, R> {
  return new Call("lag")
    .add("col", "column", col)
    .add("offset", "number", offset ?? 1)
    .optional("fallback", "value", fallback)
    .build();
}

/**
 * The value `offset` rows later, or `fallback` after the last row.
 * @param offset Default: 1.
 * @since Spark 1.4
 */
export function lead<R extends string = never>(
  col: ColumnOrName<R>,
  offset?: ColumnOr<number | bigint, R>,
  fallback?: ColumnOrValue<R>,
): Column<unknown, string, R> {
  return new Call("lead")
    .add("col", "column", col)
    .add("offset", "number", offset ?? 1)
    .optional("fallback", "value", fallback)
    .build();
}

/**
 * The value in the frame's nth row, from 1.
 * @param ignoreNulls Default: false.
 * @since Spark 3.1
 */
export function nth_value<R extends string = never>(
  col: ColumnOrName<R>,
  n: ColumnOr<number | bigint, R>,
  ignoreNulls?: ColumnOr<boolean, R>,
): Column<unknown, string, R> {
  return new Call("nth_value")
    .add("col", "column", col)
    .add("n", "number", n)
    .add("ignoreNulls", "boolean", ignoreNulls ?? false)
    .build();
}

/** How much a cumulative counter grew since the previous row; NULL after a reset. @since Spark 4.3 */
export function counter_diff<R extends string = never>(
  counter: ColumnOrName<R>,
  startTime?: ColumnOrName<R>,
): Column<unknown, string, R> {
  return new Call("counter_diff")
    .add("counter", "column", counter)
    .optional("startTime", "column", startTime)
    .build({ since: "4.3" });
}
