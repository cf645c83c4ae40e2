import type { CallGroup } from "./group.ts";

// One partition, so that the functions which depend on the order of rows see the same one each time.
const from = `
  SELECT id, id % 2 AS g, IF(id % 5 = 0, NULL, int(id * id % 7)) AS n, id / 4 AS x, float(sqrt(id)) AS f,
    char(97 + id % 3) AS s, id > 2 AS flag, array(int(id % 4), 9) AS list, array(float(id), 1F) AS vector,
    timestamp_seconds(id DIV 6) AS started
  FROM range(0, 11, 1, 1)`;

export const aggregateCalls: CallGroup[] = [
  {
    name: "totals and statistics",
    from,
    calls: ({ F }) => [
      ...[F.count("n"), F.count("*"), F.count(F.col("*")), F.count_if("flag"), F.sum("n"), F.try_sum("n")],
      ...[F.avg("x"), F.mean("n"), F.try_avg("n"), F.product("n"), F.max("s"), F.min("n"), F.median("x")],
      ...[F.stddev("x"), F.std("n"), F.stddev_pop("x"), F.stddev_samp("f"), F.variance("x"), F.var_pop("x")],
      ...[F.var_samp("n"), F.skewness("n"), F.kurtosis("n"), F.corr("x", "n"), F.covar_pop("x", "n")],
      ...[F.covar_samp("x", "n"), F.regr_avgx("n", "x"), F.regr_avgy("n", "x"), F.regr_count("n", "x")],
      ...[F.regr_intercept("n", "x"), F.regr_slope("n", "x"), F.regr_r2("n", "x"), F.regr_sxx("n", "x")],
      ...[F.regr_syy("n", "x"), F.regr_sxy("n", "x"), F.bit_and("n"), F.bit_or("n"), F.bit_xor("n")],
      ...[F.bool_and("flag"), F.every("flag"), F.bool_or("flag"), F.some("flag")],
    ],
  },
  {
    name: "picking and collecting",
    from,
    calls: ({ F, either }) => [
      ...[
        F.first("n"),
        F.first("n", true),
        F.last("n"),
        F.last("n", true),
        F.any_value("n"),
        F.any_value("n", true),
      ],
      ...[F.first_value("n"), F.first_value("n", true), F.last_value("n"), F.last_value("n", true)],
      ...[F.max_by("s", "x"), F.max_by("s", "x", 2), F.min_by("s", "x"), F.min_by("s", "x", 2)],
      // PySpark 4 always sends a second argument, which Spark 3.5 refuses.
      either(() => F.mode("g"), 'F.mode("g") if spark.version >= "4" else F.expr("mode(g)")'),
      ...[F.mode("s", true), F.collect_list("n"), F.array_agg("s"), F.collect_set("n")],
      ...[
        F.collect_union("list"),
        F.listagg("s"),
        F.listagg("s", "n"),
        F.string_agg("s"),
        F.string_agg("s", ", "),
      ],
      ...[F.percentile("x", 0.3), F.percentile("x", [0, 0.5, 1]), F.percentile("x", 0.5, 2)],
      ...[
        F.percentile_approx("x", 0.5),
        F.percentile_approx("x", [0.1, 0.9], 100),
        F.approx_percentile("x", 1),
      ],
      ...[
        F.approx_percentile("x", [0.5], 10),
        F.histogram_numeric("x", F.lit(3)),
        F.approx_count_distinct("n"),
      ],
      ...[F.approx_count_distinct("n", 0.1), F.approxCountDistinct("s"), F.approxCountDistinct("s", 0.2)],
      ...[
        F.vector_avg("vector"),
        F.vector_sum("vector"),
        F.schema_of_variant_agg(F.parse_json(F.to_json("list"))),
      ],
    ],
  },
  {
    name: "distinct values",
    from,
    calls: ({ F }) => [
      ...[F.count_distinct("n"), F.count_distinct("n", "s"), F.countDistinct("s"), F.sum_distinct("n")],
      F.sumDistinct("g"),
    ],
  },
  {
    name: "distinct text",
    from,
    calls: ({ F }) => [
      ...[F.listagg_distinct("s"), F.listagg_distinct("s", "n"), F.string_agg_distinct("s")],
      F.string_agg_distinct("s", "+"),
    ],
  },
  {
    name: "cubes",
    from,
    cube: ["g", "s"],
    calls: ({ F }) => [F.grouping("g"), F.grouping_id(), F.grouping_id("g", "s")],
  },
  {
    name: "window functions",
    from,
    calls: ({ F, Window }) => {
      const byTime = Window.partitionBy("g").orderBy("id");
      return [
        ...[
          F.row_number(),
          F.ntile(2),
          F.lag("n"),
          F.lag("n", 2),
          F.lag("s", 1, "n"),
          F.lead("n"),
          F.lead("n", 2),
        ],
        ...[F.lead("n", 1, -1), F.nth_value("n", 1), F.nth_value("n", 1, true), F.counter_diff("n")],
        F.counter_diff("n", "started"),
      ].map((column) => column.over(byTime));
    },
  },
  {
    name: "ranks and sort orders",
    from,
    calls: ({ F, Window }) => [
      ...[F.dense_rank(), F.percent_rank(), F.cume_dist()].map((rank) => rank.over(Window.orderBy("s"))),
      ...[F.asc, F.asc_nulls_first, F.asc_nulls_last, F.desc, F.desc_nulls_first, F.desc_nulls_last].map(
        (order) => F.rank().over(Window.orderBy(order("n"))),
      ),
    ],
  },
];
