// Generated from scripts/functions/signatures.txt. Do not edit.
import type { Column } from "../../column.ts";
import type { ColumnOrName, ColumnOrValue } from "../../column-types.ts";
import type { ColumnOr, ColumnOrNameOrNumber, List } from "../argument-types.ts";
import { Call } from "../call.ts";

/** One of the group's values, with no promise which. @since Spark 3.5 */
export function any_value<R extends string = never>(
  col: ColumnOrName<R>,
  ignoreNulls?: ColumnOr<boolean, R>,
): Column<unknown, string, R> {
  return new Call("any_value")
    .add("col", "column", col)
    .optional("ignoreNulls", "boolean", ignoreNulls)
    .build();
}

/** An estimate of how many different values there are. @since Spark 2.1 */
export function approx_count_distinct<R extends string = never>(
  col: ColumnOrName<R>,
  relativeError?: ColumnOr<number | bigint, R>,
): Column<bigint, string, R> {
  return new Call("approx_count_distinct")
    .add("col", "column", col)
    .optional("relativeError", "number", relativeError)
    .build();
}

/**
 * An estimate of the value at a fraction, or at several, of the sorted group.
 * @param accuracy Default: 10000.
 * @since Spark 3.5
 */
export function approx_percentile<R extends string = never>(
  col: ColumnOrName<R>,
  fraction: ColumnOr<number | readonly number[], R>,
  accuracy?: ColumnOr<number | bigint, R>,
): Column<unknown, string, R> {
  return new Call("approx_percentile")
    .add("col", "column", col)
    .add("fraction", "numbers", fraction)
    .add("accuracy", "number", accuracy ?? 10000)
    .build();
}

/**
 * An estimated percentile, like `approx_percentile`.
 * @param accuracy Default: 10000.
 * @since Spark 3.1
 */
export function percentile_approx<R extends string = never>(
  col: ColumnOrName<R>,
  fraction: ColumnOr<number | readonly number[], R>,
  accuracy?: ColumnOr<number | bigint, R>,
): Column<unknown, string, R> {
  return new Call("percentile_approx")
    .add("col", "column", col)
    .add("fraction", "numbers", fraction)
    .add("accuracy", "number", accuracy ?? 10000)
    .build();
}

/**
 * The exact, interpolated value at a fraction, or at several, of the sorted group.
 * @param frequency Default: 1.
 * @since Spark 3.5
 */
export function percentile<R extends string = never>(
  col: ColumnOrName<R>,
  fraction: ColumnOr<number | readonly number[], R>,
  frequency?: ColumnOr<number | bigint, R>,
): Column<unknown, string, R> {
  return new Call("percentile")
    .add("col", "column", col)
    .add("fraction", "numbers", fraction)
    .add("frequency", "number", frequency ?? 1)
    .build();
}

/** The middle value, interpolated. @since Spark 3.4 */
export function median<R extends string = never>(col: ColumnOrName<R>): Column<unknown, string, R> {
  return new Call("median").add("col", "column", col).build();
}

/**
 * The commonest value; with `deterministic`, the lowest of a tie.
 * @param deterministic Needs Spark 4.0.
 * @since Spark 3.4
 */
export function mode<R extends string = never>(
  col: ColumnOrName<R>,
  deterministic?: ColumnOr<boolean, R>,
): Column<unknown, string, R> {
  return new Call("mode")
    .add("col", "column", col)
    .optional("deterministic", "boolean", deterministic, "4.0")
    .build();
}

/** The arithmetic mean. @since Spark 1.3 */
export function avg<R extends string = never>(col: ColumnOrName<R>): Column<unknown, string, R> {
  return new Call("avg").add("col", "column", col).build();
}

/** `avg`, with NULL on overflow. @since Spark 3.5 */
export function try_avg<R extends string = never>(col: ColumnOrName<R>): Column<unknown, string, R> {
  return new Call("try_avg").add("col", "column", col).build();
}

/** The total. @since Spark 1.3 */
export function sum<R extends string = never>(col: ColumnOrName<R>): Column<unknown, string, R> {
  return new Call("sum").add("col", "column", col).build();
}

/** `sum`, with NULL on overflow. @since Spark 3.5 */
export function try_sum<R extends string = never>(col: ColumnOrName<R>): Column<unknown, string, R> {
  return new Call("try_sum").add("col", "column", col).build();
}

/** The total, counting each value once. @since Spark 3.2 */
export function sum_distinct<R extends string = never>(col: ColumnOrName<R>): Column<unknown, string, R> {
  return new Call("sum_distinct").add("col", "column", col).build({ sql: "sum", distinct: true });
}

/** All the values multiplied together. @since Spark 3.2 */
export function product<R extends string = never>(col: ColumnOrName<R>): Column<number | null, string, R> {
  return new Call("product").add("col", "column", col).build();
}

/** How many different values, or combinations of them, there are without a NULL. @since Spark 3.2 */
export function count_distinct<R extends string = never>(
  ...cols: List<ColumnOrName<R>>
): Column<bigint, string, R> {
  return new Call("count_distinct").rest("cols", "column", cols, 1).build({ sql: "count", distinct: true });
}

/** How many rows meet a condition. @since Spark 3.5 */
export function count_if<R extends string = never>(condition: ColumnOrName<R>): Column<bigint, string, R> {
  return new Call("count_if").add("condition", "column", condition).build();
}

/** The largest value. @since Spark 1.3 */
export function max<R extends string = never>(col: ColumnOrName<R>): Column<unknown, string, R> {
  return new Call("max").add("col", "column", col).build();
}

/** The smallest value. @since Spark 1.3 */
export function min<R extends string = never>(col: ColumnOrName<R>): Column<unknown, string, R> {
  return new Call("min").add("col", "column", col).build();
}

/**
 * `col` in the row where `ordering` is largest; with `count`, an array from the top rows.
 * @param count Needs Spark 4.2.
 * @since Spark 3.3
 */
export function max_by<R extends string = never>(
  col: ColumnOrName<R>,
  ordering: ColumnOrName<R>,
  count?: ColumnOr<number | bigint, R>,
): Column<unknown, string, R> {
  return new Call("max_by")
    .add("col", "column", col)
    .add("ordering", "column", ordering)
    .optional("count", "number", count, "4.2")
    .build();
}

/**
 * `col` in the row where `ordering` is smallest; with `count`, an array from the bottom rows.
 * @param count Needs Spark 4.2.
 * @since Spark 3.3
 */
export function min_by<R extends string = never>(
  col: ColumnOrName<R>,
  ordering: ColumnOrName<R>,
  count?: ColumnOr<number | bigint, R>,
): Column<unknown, string, R> {
  return new Call("min_by")
    .add("col", "column", col)
    .add("ordering", "column", ordering)
    .optional("count", "number", count, "4.2")
    .build();
}

/**
 * The value in the first row that Spark meets.
 * @param ignoreNulls Default: false.
 * @since Spark 1.3
 */
export function first<R extends string = never>(
  col: ColumnOrName<R>,
  ignoreNulls?: ColumnOr<boolean, R>,
): Column<unknown, string, R> {
  return new Call("first")
    .add("col", "column", col)
    .add("ignoreNulls", "boolean", ignoreNulls ?? false)
    .build();
}

/**
 * The value in the last row that Spark meets.
 * @param ignoreNulls Default: false.
 * @since Spark 1.3
 */
export function last<R extends string = never>(
  col: ColumnOrName<R>,
  ignoreNulls?: ColumnOr<boolean, R>,
): Column<unknown, string, R> {
  return new Call("last")
    .add("col", "column", col)
    .add("ignoreNulls", "boolean", ignoreNulls ?? false)
    .build();
}

/** The value in the first row, like `first`. @since Spark 3.5 */
export function first_value<R extends string = never>(
  col: ColumnOrName<R>,
  ignoreNulls?: ColumnOr<boolean, R>,
): Column<unknown, string, R> {
  return new Call("first_value")
    .add("col", "column", col)
    .optional("ignoreNulls", "boolean", ignoreNulls)
    .build();
}

/** The value in the last row, like `last`. @since Spark 3.5 */
export function last_value<R extends string = never>(
  col: ColumnOrName<R>,
  ignoreNulls?: ColumnOr<boolean, R>,
): Column<unknown, string, R> {
  return new Call("last_value")
    .add("col", "column", col)
    .optional("ignoreNulls", "boolean", ignoreNulls)
    .build();
}

/** An array of the values other than NULL, in no promised order. @since Spark 1.6 */
export function collect_list<R extends string = never>(col: ColumnOrName<R>): Column<unknown, string, R> {
  return new Call("collect_list").add("col", "column", col).build();
}

/** An array of the values, like `collect_list`. @since Spark 3.5 */
export function array_agg<R extends string = never>(col: ColumnOrName<R>): Column<unknown, string, R> {
  return new Call("array_agg").add("col", "column", col).build();
}

/** An array with each value other than NULL once. @since Spark 1.6 */
export function collect_set<R extends string = never>(col: ColumnOrName<R>): Column<unknown, string, R> {
  return new Call("collect_set").add("col", "column", col).build();
}

/** An array with each element of the group's arrays once. @since Spark 4.3 */
export function collect_union<R extends string = never>(col: ColumnOrName<R>): Column<unknown, string, R> {
  return new Call("collect_union").add("col", "column", col).build({ since: "4.3" });
}

/** The strings or binaries joined into one. @since Spark 4.0 */
export function listagg<R extends string = never>(
  col: ColumnOrName<R>,
  delimiter?: ColumnOrValue<R>,
): Column<unknown, string, R> {
  return new Call("listagg")
    .add("col", "column", col)
    .optional("delimiter", "value", delimiter)
    .build({ since: "4.0" });
}

/** `listagg`, taking each value once. @since Spark 4.0 */
export function listagg_distinct<R extends string = never>(
  col: ColumnOrName<R>,
  delimiter?: ColumnOrValue<R>,
): Column<unknown, string, R> {
  return new Call("listagg_distinct")
    .add("col", "column", col)
    .optional("delimiter", "value", delimiter)
    .build({ sql: "listagg", distinct: true, since: "4.0" });
}

/** The values joined into one, like `listagg`. @since Spark 4.0 */
export function string_agg<R extends string = never>(
  col: ColumnOrName<R>,
  delimiter?: ColumnOrValue<R>,
): Column<unknown, string, R> {
  return new Call("string_agg")
    .add("col", "column", col)
    .optional("delimiter", "value", delimiter)
    .build({ since: "4.0" });
}

/** `string_agg`, taking each value once. @since Spark 4.0 */
export function string_agg_distinct<R extends string = never>(
  col: ColumnOrName<R>,
  delimiter?: ColumnOrValue<R>,
): Column<unknown, string, R> {
  return new Call("string_agg_distinct")
    .add("col", "column", col)
    .optional("delimiter", "value", delimiter)
    .build({ sql: "string_agg", distinct: true, since: "4.0" });
}

/** The bits that every value has. @since Spark 3.5 */
export function bit_and<R extends string = never>(col: ColumnOrName<R>): Column<unknown, string, R> {
  return new Call("bit_and").add("col", "column", col).build();
}

/** The bits that any value has. @since Spark 3.5 */
export function bit_or<R extends string = never>(col: ColumnOrName<R>): Column<unknown, string, R> {
  return new Call("bit_or").add("col", "column", col).build();
}

/** The bits that an odd number of values have. @since Spark 3.5 */
export function bit_xor<R extends string = never>(col: ColumnOrName<R>): Column<unknown, string, R> {
  return new Call("bit_xor").add("col", "column", col).build();
}

/** Whether no value is false. @since Spark 3.5 */
export function bool_and<R extends string = never>(col: ColumnOrName<R>): Column<boolean | null, string, R> {
  return new Call("bool_and").add("col", "column", col).build();
}

/** Whether no value is false, like `bool_and`. @since Spark 3.5 */
export function every<R extends string = never>(col: ColumnOrName<R>): Column<boolean | null, string, R> {
  return new Call("every").add("col", "column", col).build();
}

/** Whether any value is true. @since Spark 3.5 */
export function bool_or<R extends string = never>(col: ColumnOrName<R>): Column<boolean | null, string, R> {
  return new Call("bool_or").add("col", "column", col).build();
}

/** Whether any value is true, like `bool_or`. @since Spark 3.5 */
export function some<R extends string = never>(col: ColumnOrName<R>): Column<boolean | null, string, R> {
  return new Call("some").add("col", "column", col).build();
}

/** Pearson's correlation, from -1 to 1. @since Spark 1.6 */
export function corr<R extends string = never>(
  x: ColumnOrName<R>,
  y: ColumnOrName<R>,
): Column<number | null, string, R> {
  return new Call("corr").add("x", "column", x).add("y", "column", y).build();
}

/** The covariance, dividing by n. @since Spark 2.0 */
export function covar_pop<R extends string = never>(
  x: ColumnOrName<R>,
  y: ColumnOrName<R>,
): Column<number | null, string, R> {
  return new Call("covar_pop").add("x", "column", x).add("y", "column", y).build();
}

/** The covariance, dividing by n - 1. @since Spark 2.0 */
export function covar_samp<R extends string = never>(
  x: ColumnOrName<R>,
  y: ColumnOrName<R>,
): Column<number | null, string, R> {
  return new Call("covar_samp").add("x", "column", x).add("y", "column", y).build();
}

/** The standard deviation, dividing by n. @since Spark 1.6 */
export function stddev_pop<R extends string = never>(col: ColumnOrName<R>): Column<number | null, string, R> {
  return new Call("stddev_pop").add("col", "column", col).build();
}

/** The standard deviation, dividing by n - 1. @since Spark 1.6 */
export function stddev_samp<R extends string = never>(
  col: ColumnOrName<R>,
): Column<number | null, string, R> {
  return new Call("stddev_samp").add("col", "column", col).build();
}

/** The standard deviation, like `stddev_samp`. @since Spark 1.6 */
export function stddev<R extends string = never>(col: ColumnOrName<R>): Column<number | null, string, R> {
  return new Call("stddev").add("col", "column", col).build();
}

/** The standard deviation, like `stddev_samp`. @since Spark 3.5 */
export function std<R extends string = never>(col: ColumnOrName<R>): Column<number | null, string, R> {
  return new Call("std").add("col", "column", col).build();
}

/** The variance, dividing by n. @since Spark 1.6 */
export function var_pop<R extends string = never>(col: ColumnOrName<R>): Column<number | null, string, R> {
  return new Call("var_pop").add("col", "column", col).build();
}

/** The variance, dividing by n - 1. @since Spark 1.6 */
export function var_samp<R extends string = never>(col: ColumnOrName<R>): Column<number | null, string, R> {
  return new Call("var_samp").add("col", "column", col).build();
}

/** The variance, like `var_samp`. @since Spark 1.6 */
export function variance<R extends string = never>(col: ColumnOrName<R>): Column<number | null, string, R> {
  return new Call("variance").add("col", "column", col).build();
}

/** How heavy the tails are, where a normal distribution has 0. @since Spark 1.6 */
export function kurtosis<R extends string = never>(col: ColumnOrName<R>): Column<number | null, string, R> {
  return new Call("kurtosis").add("col", "column", col).build();
}

/** How lopsided the distribution is. @since Spark 1.6 */
export function skewness<R extends string = never>(col: ColumnOrName<R>): Column<number | null, string, R> {
  return new Call("skewness").add("col", "column", col).build();
}

/** An approximate histogram, as structs of centre `x` and height `y`. @since Spark 3.5 */
export function histogram_numeric<R extends string = never>(
  col: ColumnOrName<R>,
  bins: ColumnOrNameOrNumber<R>,
): Column<unknown, string, R> {
  return new Call("histogram_numeric").add("col", "column", col).add("bins", "numeric", bins).build();
}

/** The mean of x, over rows that have both. @since Spark 3.5 */
export function regr_avgx<R extends string = never>(
  y: ColumnOrName<R>,
  x: ColumnOrName<R>,
): Column<unknown, string, R> {
  return new Call("regr_avgx").add("y", "column", y).add("x", "column", x).build();
}

/** The mean of y, over rows that have both. @since Spark 3.5 */
export function regr_avgy<R extends string = never>(
  y: ColumnOrName<R>,
  x: ColumnOrName<R>,
): Column<unknown, string, R> {
  return new Call("regr_avgy").add("y", "column", y).add("x", "column", x).build();
}

/** How many rows have both x and y. @since Spark 3.5 */
export function regr_count<R extends string = never>(
  y: ColumnOrName<R>,
  x: ColumnOrName<R>,
): Column<bigint, string, R> {
  return new Call("regr_count").add("y", "column", y).add("x", "column", x).build();
}

/** Where the least-squares line crosses x = 0. @since Spark 3.5 */
export function regr_intercept<R extends string = never>(
  y: ColumnOrName<R>,
  x: ColumnOrName<R>,
): Column<number | null, string, R> {
  return new Call("regr_intercept").add("y", "column", y).add("x", "column", x).build();
}

/** How steep the least-squares line is. @since Spark 3.5 */
export function regr_slope<R extends string = never>(
  y: ColumnOrName<R>,
  x: ColumnOrName<R>,
): Column<number | null, string, R> {
  return new Call("regr_slope").add("y", "column", y).add("x", "column", x).build();
}

/** The share of y's variance that the least-squares line explains. @since Spark 3.5 */
export function regr_r2<R extends string = never>(
  y: ColumnOrName<R>,
  x: ColumnOrName<R>,
): Column<number | null, string, R> {
  return new Call("regr_r2").add("y", "column", y).add("x", "column", x).build();
}

/** The total of x's squared deviations, over rows that have both. @since Spark 3.5 */
export function regr_sxx<R extends string = never>(
  y: ColumnOrName<R>,
  x: ColumnOrName<R>,
): Column<number | null, string, R> {
  return new Call("regr_sxx").add("y", "column", y).add("x", "column", x).build();
}

/** The total of y's squared deviations, over rows that have both. @since Spark 3.5 */
export function regr_syy<R extends string = never>(
  y: ColumnOrName<R>,
  x: ColumnOrName<R>,
): Column<number | null, string, R> {
  return new Call("regr_syy").add("y", "column", y).add("x", "column", x).build();
}

/** The total of the products of x's and y's deviations. @since Spark 3.5 */
export function regr_sxy<R extends string = never>(
  y: ColumnOrName<R>,
  x: ColumnOrName<R>,
): Column<number | null, string, R> {
  return new Call("regr_sxy").add("y", "column", y).add("x", "column", x).build();
}

/** 1 where a cube or rollup has totalled over this column, else 0. @since Spark 2.0 */
export function grouping<R extends string = never>(col: ColumnOrName<R>): Column<number, string, R> {
  return new Call("grouping").add("col", "column", col).build();
}

/** The `grouping` flags of the columns, as the bits of one number. @since Spark 2.0 */
export function grouping_id<R extends string = never>(
  ...cols: List<ColumnOrName<R>>
): Column<unknown, string, R> {
  return new Call("grouping_id").rest("cols", "column", cols).build();
}

/** @deprecated Use `approx_count_distinct`. */
export const approxCountDistinct: typeof approx_count_distinct = approx_count_distinct;

/** The same as `avg`. */
export const mean: typeof avg = avg;

/** @deprecated Use `sum_distinct`. */
export const sumDistinct: typeof sum_distinct = sum_distinct;

/** The same as `count_distinct`. */
export const countDistinct: typeof count_distinct = count_distinct;
