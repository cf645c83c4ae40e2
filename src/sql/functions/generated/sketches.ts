// Generated from scripts/functions/signatures.txt. Do not edit.
import type { Column } from "../../column.ts";
import type { ColumnOrName } from "../../column-types.ts";
import type { ColumnOr, ColumnOrNameOrNumber } from "../argument-types.ts";
import { Call } from "../call.ts";
import { randomSeed } from "../defaults.ts";

/**
 * A count-min sketch of how often each value occurs.
 * @param seed By default, one drawn when the Column is built.
 * @since Spark 3.5
 */
export function count_min_sketch<R extends string = never>(
  col: ColumnOrName<R>,
  error: ColumnOr<number | bigint, R>,
  confidence: ColumnOr<number | bigint, R>,
  seed?: ColumnOr<number | bigint, R>,
): Column<Uint8Array | null, string, R> {
  return new Call("count_min_sketch")
    .add("col", "column", col)
    .add("error", "number", error)
    .add("confidence", "number", confidence)
    .add("seed", "number", seed ?? randomSeed(31))
    .build();
}

/** A DataSketches HLL sketch of the group, with 2^`lgConfigK` buckets. @since Spark 3.5 */
export function hll_sketch_agg<R extends string = never>(
  col: ColumnOrName<R>,
  lgConfigK?: ColumnOr<number | bigint, R>,
): Column<Uint8Array | null, string, R> {
  return new Call("hll_sketch_agg")
    .add("col", "column", col)
    .optional("lgConfigK", "number", lgConfigK)
    .build();
}

/** How many different values an HLL sketch has seen, roughly. @since Spark 3.5 */
export function hll_sketch_estimate<R extends string = never>(
  sketch: ColumnOrName<R>,
): Column<bigint | null, string, R> {
  return new Call("hll_sketch_estimate").add("sketch", "column", sketch).build();
}

/** Merges two HLL sketches. @since Spark 3.5 */
export function hll_union<R extends string = never>(
  left: ColumnOrName<R>,
  right: ColumnOrName<R>,
  allowDifferentLgConfigK?: ColumnOr<boolean, R>,
): Column<Uint8Array | null, string, R> {
  return new Call("hll_union")
    .add("left", "column", left)
    .add("right", "column", right)
    .optional("allowDifferentLgConfigK", "boolean", allowDifferentLgConfigK)
    .build();
}

/** Merges a group's HLL sketches. @since Spark 3.5 */
export function hll_union_agg<R extends string = never>(
  sketch: ColumnOrName<R>,
  allowDifferentLgConfigK?: ColumnOr<boolean, R>,
): Column<Uint8Array | null, string, R> {
  return new Call("hll_union_agg")
    .add("sketch", "column", sketch)
    .optional("allowDifferentLgConfigK", "boolean", allowDifferentLgConfigK)
    .build();
}

/** A Theta sketch of the group, with about 2^`lgNomEntries` entries. @since Spark 4.1 */
export function theta_sketch_agg<R extends string = never>(
  col: ColumnOrName<R>,
  lgNomEntries?: ColumnOr<number | bigint, R>,
): Column<Uint8Array | null, string, R> {
  return new Call("theta_sketch_agg")
    .add("col", "column", col)
    .optional("lgNomEntries", "number", lgNomEntries)
    .build({ since: "4.1" });
}

/** How many different values a Theta sketch has seen, roughly. @since Spark 4.1 */
export function theta_sketch_estimate<R extends string = never>(
  sketch: ColumnOrName<R>,
): Column<bigint | null, string, R> {
  return new Call("theta_sketch_estimate").add("sketch", "column", sketch).build({ since: "4.1" });
}

/** A Theta sketch of what either has seen. @since Spark 4.1 */
export function theta_union<R extends string = never>(
  left: ColumnOrName<R>,
  right: ColumnOrName<R>,
  lgNomEntries?: ColumnOr<number | bigint, R>,
): Column<Uint8Array | null, string, R> {
  return new Call("theta_union")
    .add("left", "column", left)
    .add("right", "column", right)
    .optional("lgNomEntries", "number", lgNomEntries)
    .build({ since: "4.1" });
}

/** A Theta sketch of what any in the group has seen. @since Spark 4.1 */
export function theta_union_agg<R extends string = never>(
  sketch: ColumnOrName<R>,
  lgNomEntries?: ColumnOr<number | bigint, R>,
): Column<Uint8Array | null, string, R> {
  return new Call("theta_union_agg")
    .add("sketch", "column", sketch)
    .optional("lgNomEntries", "number", lgNomEntries)
    .build({ since: "4.1" });
}

/** A Theta sketch of what both have seen. @since Spark 4.1 */
export function theta_intersection<R extends string = never>(
  left: ColumnOrName<R>,
  right: ColumnOrName<R>,
): Column<Uint8Array | null, string, R> {
  return new Call("theta_intersection")
    .add("left", "column", left)
    .add("right", "column", right)
    .build({ since: "4.1" });
}

/** A Theta sketch of what all in the group have seen. @since Spark 4.1 */
export function theta_intersection_agg<R extends string = never>(
  sketch: ColumnOrName<R>,
): Column<Uint8Array | null, string, R> {
  return new Call("theta_intersection_agg").add("sketch", "column", sketch).build({ since: "4.1" });
}

/** A Theta sketch of what only `left` has seen. @since Spark 4.1 */
export function theta_difference<R extends string = never>(
  left: ColumnOrName<R>,
  right: ColumnOrName<R>,
): Column<Uint8Array | null, string, R> {
  return new Call("theta_difference")
    .add("left", "column", left)
    .add("right", "column", right)
    .build({ since: "4.1" });
}

/** A KLL quantile sketch of the group's BIGINT values; a larger `k` is more exact. @since Spark 4.1 */
export function kll_sketch_agg_bigint<R extends string = never>(
  col: ColumnOrName<R>,
  k?: ColumnOr<number | bigint, R>,
): Column<Uint8Array | null, string, R> {
  return new Call("kll_sketch_agg_bigint")
    .add("col", "column", col)
    .optional("k", "number", k)
    .build({ since: "4.1" });
}

/** A KLL quantile sketch of the group's FLOAT values; a larger `k` is more exact. @since Spark 4.1 */
export function kll_sketch_agg_float<R extends string = never>(
  col: ColumnOrName<R>,
  k?: ColumnOr<number | bigint, R>,
): Column<Uint8Array | null, string, R> {
  return new Call("kll_sketch_agg_float")
    .add("col", "column", col)
    .optional("k", "number", k)
    .build({ since: "4.1" });
}

/** A KLL quantile sketch of the group's DOUBLE values; a larger `k` is more exact. @since Spark 4.1 */
export function kll_sketch_agg_double<R extends string = never>(
  col: ColumnOrName<R>,
  k?: ColumnOr<number | bigint, R>,
): Column<Uint8Array | null, string, R> {
  return new Call("kll_sketch_agg_double")
    .add("col", "column", col)
    .optional("k", "number", k)
    .build({ since: "4.1" });
}

/** Merges a group's KLL sketches of BIGINT values. @since Spark 4.1 */
export function kll_merge_agg_bigint<R extends string = never>(
  sketch: ColumnOrName<R>,
  k?: ColumnOr<number | bigint, R>,
): Column<Uint8Array | null, string, R> {
  return new Call("kll_merge_agg_bigint")
    .add("sketch", "column", sketch)
    .optional("k", "number", k)
    .build({ since: "4.1" });
}

/** Merges a group's KLL sketches of FLOAT values. @since Spark 4.1 */
export function kll_merge_agg_float<R extends string = never>(
  sketch: ColumnOrName<R>,
  k?: ColumnOr<number | bigint, R>,
): Column<Uint8Array | null, string, R> {
  return new Call("kll_merge_agg_float")
    .add("sketch", "column", sketch)
    .optional("k", "number", k)
    .build({ since: "4.1" });
}

/** Merges a group's KLL sketches of DOUBLE values. @since Spark 4.1 */
export function kll_merge_agg_double<R extends string = never>(
  sketch: ColumnOrName<R>,
  k?: ColumnOr<number | bigint, R>,
): Column<Uint8Array | null, string, R> {
  return new Call("kll_merge_agg_double")
    .add("sketch", "column", sketch)
    .optional("k", "number", k)
    .build({ since: "4.1" });
}

/** Merges two KLL sketches of BIGINT values. @since Spark 4.1 */
export function kll_sketch_merge_bigint<R extends string = never>(
  left: ColumnOrName<R>,
  right: ColumnOrName<R>,
): Column<Uint8Array | null, string, R> {
  return new Call("kll_sketch_merge_bigint")
    .add("left", "column", left)
    .add("right", "column", right)
    .build({ since: "4.1" });
}

/** Merges two KLL sketches of FLOAT values. @since Spark 4.1 */
export function kll_sketch_merge_float<R extends string = never>(
  left: ColumnOrName<R>,
  right: ColumnOrName<R>,
): Column<Uint8Array | null, string, R> {
  return new Call("kll_sketch_merge_float")
    .add("left", "column", left)
    .add("right", "column", right)
    .build({ since: "4.1" });
}

/** Merges two KLL sketches of DOUBLE values. @since Spark 4.1 */
export function kll_sketch_merge_double<R extends string = never>(
  left: ColumnOrName<R>,
  right: ColumnOrName<R>,
): Column<Uint8Array | null, string, R> {
  return new Call("kll_sketch_merge_double")
    .add("left", "column", left)
    .add("right", "column", right)
    .build({ since: "4.1" });
}

/** How many BIGINT values a KLL sketch has seen. @since Spark 4.1 */
export function kll_sketch_get_n_bigint<R extends string = never>(
  sketch: ColumnOrName<R>,
): Column<bigint | null, string, R> {
  return new Call("kll_sketch_get_n_bigint").add("sketch", "column", sketch).build({ since: "4.1" });
}

/** How many FLOAT values a KLL sketch has seen. @since Spark 4.1 */
export function kll_sketch_get_n_float<R extends string = never>(
  sketch: ColumnOrName<R>,
): Column<bigint | null, string, R> {
  return new Call("kll_sketch_get_n_float").add("sketch", "column", sketch).build({ since: "4.1" });
}

/** How many DOUBLE values a KLL sketch has seen. @since Spark 4.1 */
export function kll_sketch_get_n_double<R extends string = never>(
  sketch: ColumnOrName<R>,
): Column<bigint | null, string, R> {
  return new Call("kll_sketch_get_n_double").add("sketch", "column", sketch).build({ since: "4.1" });
}

/** The BIGINT value at a rank from 0 to 1, or at each of an array of ranks. @since Spark 4.1 */
export function kll_sketch_get_quantile_bigint<R extends string = never>(
  sketch: ColumnOrName<R>,
  rank: ColumnOrNameOrNumber<R>,
): Column<unknown, string, R> {
  return new Call("kll_sketch_get_quantile_bigint")
    .add("sketch", "column", sketch)
    .add("rank", "numeric", rank)
    .build({ since: "4.1" });
}

/** The FLOAT value at a rank from 0 to 1, or at each of an array of ranks. @since Spark 4.1 */
export function kll_sketch_get_quantile_float<R extends string = never>(
  sketch: ColumnOrName<R>,
  rank: ColumnOrNameOrNumber<R>,
): Column<unknown, string, R> {
  return new Call("kll_sketch_get_quantile_float")
    .add("sketch", "column", sketch)
    .add("rank", "numeric", rank)
    .build({ since: "4.1" });
}

/** The DOUBLE value at a rank from 0 to 1, or at each of an array of ranks. @since Spark 4.1 */
export function kll_sketch_get_quantile_double<R extends string = never>(
  sketch: ColumnOrName<R>,
  rank: ColumnOrNameOrNumber<R>,
): Column<unknown, string, R> {
  return new Call("kll_sketch_get_quantile_double")
    .add("sketch", "column", sketch)
    .add("rank", "numeric", rank)
    .build({ since: "4.1" });
}

/** The rank from 0 to 1 of a BIGINT value, or of each of an array of them. @since Spark 4.1 */
export function kll_sketch_get_rank_bigint<R extends string = never>(
  sketch: ColumnOrName<R>,
  value: ColumnOrNameOrNumber<R>,
): Column<unknown, string, R> {
  return new Call("kll_sketch_get_rank_bigint")
    .add("sketch", "column", sketch)
    .add("value", "numeric", value)
    .build({ since: "4.1" });
}

/** The rank from 0 to 1 of a FLOAT value, or of each of an array of them. @since Spark 4.1 */
export function kll_sketch_get_rank_float<R extends string = never>(
  sketch: ColumnOrName<R>,
  value: ColumnOrNameOrNumber<R>,
): Column<unknown, string, R> {
  return new Call("kll_sketch_get_rank_float")
    .add("sketch", "column", sketch)
    .add("value", "numeric", value)
    .build({ since: "4.1" });
}

/** The rank from 0 to 1 of a DOUBLE value, or of each of an array of them. @since Spark 4.1 */
export function kll_sketch_get_rank_double<R extends string = never>(
  sketch: ColumnOrName<R>,
  value: ColumnOrNameOrNumber<R>,
): Column<unknown, string, R> {
  return new Call("kll_sketch_get_rank_double")
    .add("sketch", "column", sketch)
    .add("value", "numeric", value)
    .build({ since: "4.1" });
}

/** A readable account of a KLL sketch of BIGINT values. @since Spark 4.1 */
export function kll_sketch_to_string_bigint<R extends string = never>(
  sketch: ColumnOrName<R>,
): Column<string | null, string, R> {
  return new Call("kll_sketch_to_string_bigint").add("sketch", "column", sketch).build({ since: "4.1" });
}

/** A readable account of a KLL sketch of FLOAT values. @since Spark 4.1 */
export function kll_sketch_to_string_float<R extends string = never>(
  sketch: ColumnOrName<R>,
): Column<string | null, string, R> {
  return new Call("kll_sketch_to_string_float").add("sketch", "column", sketch).build({ since: "4.1" });
}

/** A readable account of a KLL sketch of DOUBLE values. @since Spark 4.1 */
export function kll_sketch_to_string_double<R extends string = never>(
  sketch: ColumnOrName<R>,
): Column<string | null, string, R> {
  return new Call("kll_sketch_to_string_double").add("sketch", "column", sketch).build({ since: "4.1" });
}

/**
 * A Tuple sketch of keys with DOUBLE summaries, combined by `sum`, `min`, `max` or `alwaysone`.
 * @param lgNomEntries Default: 12.
 * @param mode Default: "sum".
 * @since Spark 4.2
 */
export function tuple_sketch_agg_double<R extends string = never>(
  key: ColumnOrName<R>,
  summary: ColumnOrName<R>,
  lgNomEntries?: ColumnOr<number | bigint, R>,
  mode?: ColumnOr<string, R>,
): Column<Uint8Array | null, string, R> {
  return new Call("tuple_sketch_agg_double")
    .add("key", "column", key)
    .add("summary", "column", summary)
    .add("lgNomEntries", "number", lgNomEntries ?? 12)
    .add("mode", "text", mode ?? "sum")
    .build({ since: "4.2" });
}

/**
 * A Tuple sketch of keys with INTEGER summaries, combined by `sum`, `min`, `max` or `alwaysone`.
 * @param lgNomEntries Default: 12.
 * @param mode Default: "sum".
 * @since Spark 4.2
 */
export function tuple_sketch_agg_integer<R extends string = never>(
  key: ColumnOrName<R>,
  summary: ColumnOrName<R>,
  lgNomEntries?: ColumnOr<number | bigint, R>,
  mode?: ColumnOr<string, R>,
): Column<Uint8Array | null, string, R> {
  return new Call("tuple_sketch_agg_integer")
    .add("key", "column", key)
    .add("summary", "column", summary)
    .add("lgNomEntries", "number", lgNomEntries ?? 12)
    .add("mode", "text", mode ?? "sum")
    .build({ since: "4.2" });
}

/** How many different keys a Tuple sketch with DOUBLE summaries has seen, roughly. @since Spark 4.2 */
export function tuple_sketch_estimate_double<R extends string = never>(
  sketch: ColumnOrName<R>,
): Column<number | null, string, R> {
  return new Call("tuple_sketch_estimate_double").add("sketch", "column", sketch).build({ since: "4.2" });
}

/** How many different keys a Tuple sketch with INTEGER summaries has seen, roughly. @since Spark 4.2 */
export function tuple_sketch_estimate_integer<R extends string = never>(
  sketch: ColumnOrName<R>,
): Column<number | null, string, R> {
  return new Call("tuple_sketch_estimate_integer").add("sketch", "column", sketch).build({ since: "4.2" });
}

/** A Tuple sketch's DOUBLE summaries, combined into one. @since Spark 4.2 */
export function tuple_sketch_summary_double<R extends string = never>(
  sketch: ColumnOrName<R>,
  mode?: ColumnOr<string, R>,
): Column<unknown, string, R> {
  return new Call("tuple_sketch_summary_double")
    .add("sketch", "column", sketch)
    .optional("mode", "text", mode)
    .build({ since: "4.2" });
}

/** A Tuple sketch's INTEGER summaries, combined into one. @since Spark 4.2 */
export function tuple_sketch_summary_integer<R extends string = never>(
  sketch: ColumnOrName<R>,
  mode?: ColumnOr<string, R>,
): Column<unknown, string, R> {
  return new Call("tuple_sketch_summary_integer")
    .add("sketch", "column", sketch)
    .optional("mode", "text", mode)
    .build({ since: "4.2" });
}

/** The share of keys that a Tuple sketch with DOUBLE summaries samples. @since Spark 4.2 */
export function tuple_sketch_theta_double<R extends string = never>(
  sketch: ColumnOrName<R>,
): Column<number | null, string, R> {
  return new Call("tuple_sketch_theta_double").add("sketch", "column", sketch).build({ since: "4.2" });
}

/** The share of keys that a Tuple sketch with INTEGER summaries samples. @since Spark 4.2 */
export function tuple_sketch_theta_integer<R extends string = never>(
  sketch: ColumnOrName<R>,
): Column<number | null, string, R> {
  return new Call("tuple_sketch_theta_integer").add("sketch", "column", sketch).build({ since: "4.2" });
}

/**
 * The keys of either of two Tuple sketches with DOUBLE summaries.
 * @param lgNomEntries Default: 12.
 * @param mode Default: "sum".
 * @since Spark 4.2
 */
export function tuple_union_double<R extends string = never>(
  left: ColumnOrName<R>,
  right: ColumnOrName<R>,
  lgNomEntries?: ColumnOr<number | bigint, R>,
  mode?: ColumnOr<string, R>,
): Column<Uint8Array | null, string, R> {
  return new Call("tuple_union_double")
    .add("left", "column", left)
    .add("right", "column", right)
    .add("lgNomEntries", "number", lgNomEntries ?? 12)
    .add("mode", "text", mode ?? "sum")
    .build({ since: "4.2" });
}

/**
 * The keys of either of two Tuple sketches with INTEGER summaries.
 * @param lgNomEntries Default: 12.
 * @param mode Default: "sum".
 * @since Spark 4.2
 */
export function tuple_union_integer<R extends string = never>(
  left: ColumnOrName<R>,
  right: ColumnOrName<R>,
  lgNomEntries?: ColumnOr<number | bigint, R>,
  mode?: ColumnOr<string, R>,
): Column<Uint8Array | null, string, R> {
  return new Call("tuple_union_integer")
    .add("left", "column", left)
    .add("right", "column", right)
    .add("lgNomEntries", "number", lgNomEntries ?? 12)
    .add("mode", "text", mode ?? "sum")
    .build({ since: "4.2" });
}

/**
 * The keys of any of a group's Tuple sketches with DOUBLE summaries.
 * @param lgNomEntries Default: 12.
 * @param mode Default: "sum".
 * @since Spark 4.2
 */
export function tuple_union_agg_double<R extends string = never>(
  sketch: ColumnOrName<R>,
  lgNomEntries?: ColumnOr<number | bigint, R>,
  mode?: ColumnOr<string, R>,
): Column<Uint8Array | null, string, R> {
  return new Call("tuple_union_agg_double")
    .add("sketch", "column", sketch)
    .add("lgNomEntries", "number", lgNomEntries ?? 12)
    .add("mode", "text", mode ?? "sum")
    .build({ since: "4.2" });
}

/**
 * The keys of any of a group's Tuple sketches with INTEGER summaries.
 * @param lgNomEntries Default: 12.
 * @param mode Default: "sum".
 * @since Spark 4.2
 */
export function tuple_union_agg_integer<R extends string = never>(
  sketch: ColumnOrName<R>,
  lgNomEntries?: ColumnOr<number | bigint, R>,
  mode?: ColumnOr<string, R>,
): Column<Uint8Array | null, string, R> {
  return new Call("tuple_union_agg_integer")
    .add("sketch", "column", sketch)
    .add("lgNomEntries", "number", lgNomEntries ?? 12)
    .add("mode", "text", mode ?? "sum")
    .build({ since: "4.2" });
}

/**
 * The keys of a Tuple sketch with DOUBLE summaries and those of a Theta sketch.
 * @param lgNomEntries Default: 12.
 * @param mode Default: "sum".
 * @since Spark 4.2
 */
export function tuple_union_theta_double<R extends string = never>(
  tuple: ColumnOrName<R>,
  theta: ColumnOrName<R>,
  lgNomEntries?: ColumnOr<number | bigint, R>,
  mode?: ColumnOr<string, R>,
): Column<Uint8Array | null, string, R> {
  return new Call("tuple_union_theta_double")
    .add("tuple", "column", tuple)
    .add("theta", "column", theta)
    .add("lgNomEntries", "number", lgNomEntries ?? 12)
    .add("mode", "text", mode ?? "sum")
    .build({ since: "4.2" });
}

/**
 * The keys of a Tuple sketch with INTEGER summaries and those of a Theta sketch.
 * @param lgNomEntries Default: 12.
 * @param mode Default: "sum".
 * @since Spark 4.2
 */
export function tuple_union_theta_integer<R extends string = never>(
  tuple: ColumnOrName<R>,
  theta: ColumnOrName<R>,
  lgNomEntries?: ColumnOr<number | bigint, R>,
  mode?: ColumnOr<string, R>,
): Column<Uint8Array | null, string, R> {
  return new Call("tuple_union_theta_integer")
    .add("tuple", "column", tuple)
    .add("theta", "column", theta)
    .add("lgNomEntries", "number", lgNomEntries ?? 12)
    .add("mode", "text", mode ?? "sum")
    .build({ since: "4.2" });
}

/** The keys shared by two Tuple sketches with DOUBLE summaries. @since Spark 4.2 */
export function tuple_intersection_double<R extends string = never>(
  left: ColumnOrName<R>,
  right: ColumnOrName<R>,
  mode?: ColumnOr<string, R>,
): Column<Uint8Array | null, string, R> {
  return new Call("tuple_intersection_double")
    .add("left", "column", left)
    .add("right", "column", right)
    .optional("mode", "text", mode)
    .build({ since: "4.2" });
}

/** The keys shared by two Tuple sketches with INTEGER summaries. @since Spark 4.2 */
export function tuple_intersection_integer<R extends string = never>(
  left: ColumnOrName<R>,
  right: ColumnOrName<R>,
  mode?: ColumnOr<string, R>,
): Column<Uint8Array | null, string, R> {
  return new Call("tuple_intersection_integer")
    .add("left", "column", left)
    .add("right", "column", right)
    .optional("mode", "text", mode)
    .build({ since: "4.2" });
}

/** The keys shared by all of a group's Tuple sketches with DOUBLE summaries. @since Spark 4.2 */
export function tuple_intersection_agg_double<R extends string = never>(
  sketch: ColumnOrName<R>,
  mode?: ColumnOr<string, R>,
): Column<Uint8Array | null, string, R> {
  return new Call("tuple_intersection_agg_double")
    .add("sketch", "column", sketch)
    .optional("mode", "text", mode)
    .build({ since: "4.2" });
}

/** The keys shared by all of a group's Tuple sketches with INTEGER summaries. @since Spark 4.2 */
export function tuple_intersection_agg_integer<R extends string = never>(
  sketch: ColumnOrName<R>,
  mode?: ColumnOr<string, R>,
): Column<Uint8Array | null, string, R> {
  return new Call("tuple_intersection_agg_integer")
    .add("sketch", "column", sketch)
    .optional("mode", "text", mode)
    .build({ since: "4.2" });
}

/** The keys that a Tuple sketch with DOUBLE summaries shares with a Theta sketch. @since Spark 4.2 */
export function tuple_intersection_theta_double<R extends string = never>(
  tuple: ColumnOrName<R>,
  theta: ColumnOrName<R>,
  mode?: ColumnOr<string, R>,
): Column<Uint8Array | null, string, R> {
  return new Call("tuple_intersection_theta_double")
    .add("tuple", "column", tuple)
    .add("theta", "column", theta)
    .optional("mode", "text", mode)
    .build({ since: "4.2" });
}

/** The keys that a Tuple sketch with INTEGER summaries shares with a Theta sketch. @since Spark 4.2 */
export function tuple_intersection_theta_integer<R extends string = never>(
  tuple: ColumnOrName<R>,
  theta: ColumnOrName<R>,
  mode?: ColumnOr<string, R>,
): Column<Uint8Array | null, string, R> {
  return new Call("tuple_intersection_theta_integer")
    .add("tuple", "column", tuple)
    .add("theta", "column", theta)
    .optional("mode", "text", mode)
    .build({ since: "4.2" });
}

/** The keys that only the first of two Tuple sketches with DOUBLE summaries has. @since Spark 4.2 */
export function tuple_difference_double<R extends string = never>(
  left: ColumnOrName<R>,
  right: ColumnOrName<R>,
): Column<Uint8Array | null, string, R> {
  return new Call("tuple_difference_double")
    .add("left", "column", left)
    .add("right", "column", right)
    .build({ since: "4.2" });
}

/** The keys that only the first of two Tuple sketches with INTEGER summaries has. @since Spark 4.2 */
export function tuple_difference_integer<R extends string = never>(
  left: ColumnOrName<R>,
  right: ColumnOrName<R>,
): Column<Uint8Array | null, string, R> {
  return new Call("tuple_difference_integer")
    .add("left", "column", left)
    .add("right", "column", right)
    .build({ since: "4.2" });
}

/** The keys of a Tuple sketch with DOUBLE summaries that a Theta sketch lacks. @since Spark 4.2 */
export function tuple_difference_theta_double<R extends string = never>(
  tuple: ColumnOrName<R>,
  theta: ColumnOrName<R>,
): Column<Uint8Array | null, string, R> {
  return new Call("tuple_difference_theta_double")
    .add("tuple", "column", tuple)
    .add("theta", "column", theta)
    .build({ since: "4.2" });
}

/** The keys of a Tuple sketch with INTEGER summaries that a Theta sketch lacks. @since Spark 4.2 */
export function tuple_difference_theta_integer<R extends string = never>(
  tuple: ColumnOrName<R>,
  theta: ColumnOrName<R>,
): Column<Uint8Array | null, string, R> {
  return new Call("tuple_difference_theta_integer")
    .add("tuple", "column", tuple)
    .add("theta", "column", theta)
    .build({ since: "4.2" });
}
