import type { CallGroup } from "./group.ts";

const from =
  "SELECT id, int(id) AS integer, id / 2 AS double, float(id) AS float, id AS bigint FROM range(0, 20, 1, 1)";
const KLL_TYPES = ["bigint", "float", "double"] as const;
const TUPLE_TYPES = ["double", "integer"] as const;

/** One row that holds two overlapping sketches of each family, named like `hll_a` and `hll_b`. */
const sketches: CallGroup["prepare"] = ({ F }) =>
  Object.entries({ a: F.col("id"), b: F.col("id").multiply(2) }).flatMap(([side, key]) => [
    F.hll_sketch_agg(key).alias(`hll_${side}`),
    F.bitmap_construct_agg(key).alias(`bitmap_${side}`),
    F.theta_sketch_agg(key).alias(`theta_${side}`),
    ...KLL_TYPES.map((type) => F[`kll_sketch_agg_${type}`](key.cast(type)).alias(`kll_${type}_${side}`)),
    ...TUPLE_TYPES.map((type) => F[`tuple_sketch_agg_${type}`](key, type).alias(`tuple_${type}_${side}`)),
  ]);

export const sketchCalls: CallGroup[] = [
  {
    name: "building sketches",
    from,
    calls: ({ F, either }) => [
      ...[
        F.hll_sketch_agg("id"),
        F.hll_sketch_agg("id", 5),
        F.theta_sketch_agg("id"),
        F.theta_sketch_agg("id", 4),
      ],
      ...[F.bitmap_construct_agg("id"), F.count_min_sketch("id", 0.5, 0.9, 1)],
      // The seed that PySpark would draw is too large for Spark 3.5.
      F.length(
        either(() => F.count_min_sketch("id", 0.5, 0.9), 'F.count_min_sketch("id", 0.5, 0.9, 1)'),
      ).alias("size"),
      ...KLL_TYPES.flatMap((type) => [
        F[`kll_sketch_agg_${type}`](type),
        F[`kll_sketch_agg_${type}`](type, 100),
      ]),
      ...TUPLE_TYPES.flatMap((type) => {
        const build = F[`tuple_sketch_agg_${type}`];
        return [build("id", type), build("id", type, 4), build("id", type, 5, "max")];
      }),
    ],
  },
  {
    name: "reading and combining sketches",
    from,
    prepare: sketches,
    calls: ({ F }) => [
      ...[F.hll_sketch_estimate("hll_a"), F.hll_union("hll_a", "hll_b"), F.hll_union("hll_a", "hll_b", true)],
      ...[
        F.theta_sketch_estimate("theta_a"),
        F.theta_union("theta_a", "theta_b"),
        F.theta_union("theta_a", "theta_b", 4),
      ],
      ...[F.theta_intersection("theta_a", "theta_b"), F.theta_difference("theta_a", "theta_b")],
      ...KLL_TYPES.flatMap((type) => {
        const a = `kll_${type}_a`;
        return [
          ...[F[`kll_sketch_merge_${type}`](a, `kll_${type}_b`), F[`kll_sketch_get_n_${type}`](a)],
          ...[F[`kll_sketch_get_quantile_${type}`](a, F.lit(0.5)), F[`kll_sketch_to_string_${type}`](a)],
          F[`kll_sketch_get_rank_${type}`](a, F.lit(3).cast(type)),
        ];
      }),
      ...TUPLE_TYPES.flatMap((type) => {
        const [a, b] = [`tuple_${type}_a`, `tuple_${type}_b`];
        const unions = (union: typeof F.tuple_union_double, other: string) => [
          ...[union(a, other), union(a, other, 4), union(a, other, 5, "min")],
        ];
        return [
          ...[F[`tuple_sketch_estimate_${type}`](a), F[`tuple_sketch_theta_${type}`](a)],
          ...[F[`tuple_sketch_summary_${type}`](a), F[`tuple_sketch_summary_${type}`](a, "max")],
          ...[...unions(F[`tuple_union_${type}`], b), ...unions(F[`tuple_union_theta_${type}`], "theta_b")],
          ...[F[`tuple_intersection_${type}`](a, b), F[`tuple_intersection_${type}`](a, b, "max")],
          F[`tuple_intersection_theta_${type}`](a, "theta_b"),
          F[`tuple_intersection_theta_${type}`](a, "theta_b", "max"),
          ...[F[`tuple_difference_${type}`](a, b), F[`tuple_difference_theta_${type}`](a, "theta_b")],
        ];
      }),
    ],
  },
  {
    name: "merging a group's sketches",
    from,
    prepare: sketches,
    calls: ({ F }) => [
      ...[F.hll_union_agg("hll_a"), F.hll_union_agg("hll_a", true), F.bitmap_or_agg("bitmap_a")],
      ...[F.bitmap_and_agg("bitmap_b"), F.theta_union_agg("theta_a"), F.theta_union_agg("theta_a", 4)],
      F.theta_intersection_agg("theta_b"),
      ...KLL_TYPES.flatMap((type) => {
        const merge = F[`kll_merge_agg_${type}`];
        return [merge(`kll_${type}_a`), merge(`kll_${type}_b`, 100)];
      }),
      ...TUPLE_TYPES.flatMap((type) => {
        const [a, union, intersect] = [
          `tuple_${type}_a`,
          F[`tuple_union_agg_${type}`],
          F[`tuple_intersection_agg_${type}`],
        ];
        return [union(a), union(a, 4), union(a, 5, "min"), intersect(a), intersect(a, "max")];
      }),
    ],
  },
];
