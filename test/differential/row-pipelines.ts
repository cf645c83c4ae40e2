import type { Pipelines } from "./pipeline-data.ts";

/** Pipelines whose rows must also come in the same order. */
export const ORDERED_PIPELINES: Pipelines = {
  "sort by names": ({ staff }) => staff.sort("dept", "id").select("id"),
  "sort descending": ({ staff, F }) => staff.orderBy(F.desc("pay"), "id").select("id"),
  "sort with NULLs last": ({ staff, F }) =>
    staff.sort([F.col("hired").asc_nulls_last(), F.col("id").desc()]).select("id"),
  "sort with one flag": ({ staff, keywords }) =>
    staff.sort("name", "id", keywords({ ascending: false })).select("id"),
  "sort with a flag each": ({ staff, keywords }) =>
    staff.sort(["dept", "id"], keywords({ ascending: [true, false] })).select("id"),
  "sort by positions": ({ sales }) => sales.sort(2, -5),
  "sort by a dropped column": ({ depts }) => depts.select("dept").sort("floor"),
  "sort within partitions": ({ spark, F }) => spark.range(0, 8, 1, 2).sortWithinPartitions(F.desc("id")),
  "a page": ({ staff }) => staff.sort("id").offset(2).limit(3).select("id"),
  "limit 0": ({ staff }) => staff.limit(0),
  "first, head and take": ({ depts }) => [
    depts.sort("floor").first(),
    depts.sort("floor").head(2),
    depts.sort("dept").take(1),
    depts.limit(0).head(),
  ],
  tail: ({ depts }) => depts.sort("floor").tail(2),
  describe: ({ sales }) => sales.describe("units", "item"),
  "describe all": ({ depts }) => depts.describe(),
  summary: ({ sales }) => sales.select("units", "price").summary(),
  "summary of chosen statistics": ({ sales }) => sales.summary("count", "90%"),
  "columns and dtypes": ({ staff }) => [staff.columns(), staff.dtypes()],
  "a top three": ({ sales, F }) =>
    sales.groupBy("item", "region").agg(F.sum("units").alias("n")).sort(F.desc("n"), "item").limit(3),
};

export const ROW_PIPELINES: Pipelines = {
  "where with a Column": ({ staff, F }) => staff.where(F.col("pay").geq(99.25).and(F.col("dept").neq("law"))),
  "filter with SQL": ({ staff }) => staff.filter("name LIKE 'B%' OR hired < '1970-01-01'").select("id"),
  "where on a dropped column": ({ staff, F }) => staff.select("id").where(F.col("dept").isin("ops", "law")),
  "where with NULL-safe equality": ({ staff, F }) => staff.where(F.col("dept").eqNullSafe(null)).select("id"),
  "where with no match": ({ staff, F }) => staff.where(F.lit(false)),
  distinct: ({ sales }) => sales.distinct(),
  dropDuplicates: ({ sales }) => sales.select("year", "item").dropDuplicates(),
  "dropDuplicates by a subset": ({ sales }) =>
    sales.dropDuplicates(["item", "region"]).select("item", "region"),
  // PySpark ignores `seed=` after a positional fraction.
  sample: ({ spark, either }) =>
    spark.range(0, 60, 1, 2).sample(
      0.3,
      either(() => ({ seed: 7 }), "7"),
    ),
  "sample with replacement": ({ spark, either }) => {
    const ids = spark.range(0, 10, 1, 1);
    return either(() => ids.sample(2.5, { withReplacement: true, seed: 7 }), "$0.sample(True, 2.5, 7)", ids);
  },
  sampleBy: ({ spark, keywords }) =>
    spark
      .range(0, 60, 1, 2)
      .selectExpr("id % 3 AS k", "id")
      .sampleBy(
        "k",
        new Map([
          [0, 0.2],
          [1, 1],
        ]),
        keywords({ seed: 3 }),
      ),
  "stat.sampleBy with text": ({ sales, F, keywords }) =>
    sales.coalesce(1).stat.sampleBy(F.col("item"), { tea: 0.5 }, keywords({ seed: 1 })),
  randomSplit: ({ spark, keywords }) =>
    spark.range(0, 30, 1, 2).randomSplit([1.5, 0.5, 2.5], keywords({ seed: 11 })),
  "repartition by count": ({ spark, F }) =>
    spark.range(0, 20, 1, 1).repartition(3).select(F.spark_partition_id()).distinct(),
  "repartition by columns": ({ sales, F }) =>
    sales.repartition(3, "item", F.col("year")).select("item", F.spark_partition_id()),
  "repartition with no count": ({ sales }) => sales.repartition("region").select("region"),
  repartitionByRange: ({ spark, F }) =>
    spark.range(0, 9, 1, 1).repartitionByRange(3, F.desc("id")).select("id", F.spark_partition_id()),
  "repartitionById @4.1": ({ depts, F }) =>
    depts.repartitionById(3, "floor").select("floor", F.spark_partition_id()),
  coalesce: ({ spark, F }) => spark.range(0, 8, 1, 4).coalesce(2).select("id", F.spark_partition_id()),
  "a hint with parameters": ({ sales, F }) =>
    sales.hint("repartition", 2, "item").select("item", F.spark_partition_id()),
  "a watermark on a batch": ({ staff }) =>
    staff.selectExpr("id", "timestamp(hired) AS at").withWatermark("at", "1 day"),
  "a named observation": ({ sales, F }) => sales.observe("watch", F.count("item").alias("n")),
  "localCheckpoint @4.0": async ({ sales }) => (await sales.localCheckpoint()).where("units > 10"),
  "count and isEmpty": ({ staff }) => [staff.count(), staff.isEmpty(), staff.where("id < 0").isEmpty()],
  "facts about a plan": ({ spark, depts }) => [depts.isStreaming(), spark.range(1).isLocal()],
  "equal semantics": ({ depts }) => [
    depts.sameSemantics(depts.alias("d")),
    depts.sameSemantics(depts.limit(1)),
  ],
  "a temporary view": async ({ spark, sales }) => {
    await sales.where("year = 2023").createOrReplaceTempView("early");
    return spark.sql("SELECT item, sum(units) FROM early GROUP BY item");
  },
  "the catalog on a view": ({ spark }) => [
    spark.catalog.getTable("depts"),
    spark.catalog.tableExists("absent"),
    spark.catalog.currentCatalog(),
  ],
  "the catalog on a function": ({ spark }) => [
    spark.catalog.getFunction("abs"),
    spark.catalog.functionExists("abs"),
  ],
  "the catalog on a database": ({ spark }) => [
    spark.catalog.getDatabase("default"),
    spark.catalog.listCatalogs(),
    spark.catalog.listDatabases("def*"),
  ],

  "groupBy and count": ({ staff }) => staff.groupBy("dept").count(),
  "groupBy nothing": ({ sales }) => sales.groupBy().max("units"),
  "groupBy an expression": ({ staff, F }) =>
    staff.groupby(F.year("hired").alias("y")).agg(F.min("bonus"), F.avg("bonus")),
  "groupBy positions": ({ sales }) => sales.groupBy(1, 3).count(),
  "groupBy a list": ({ sales, F }) =>
    sales.groupBy(["year", "item"]).agg(F.count_distinct("region"), F.sort_array(F.collect_list("units"))),
  "sum of every number": ({ sales }) => sales.groupBy("item").sum(),
  "mean of every number": ({ staff }) => staff.groupBy("dept").mean(),
  "avg and min of named columns": ({ sales }) => [
    sales.groupBy("year").avg("units", "price"),
    sales.groupBy("year").min("price"),
  ],
  "agg by function names": ({ sales }) => sales.groupBy("item").agg({ units: "max", "*": "count" }),
  "agg of a whole frame": ({ sales, F }) =>
    sales.agg(F.sum("units").alias("units"), F.max_by("item", "price")),
  "agg of no rows": ({ sales }) => sales.limit(0).agg({ price: "sum" }),
  "a HAVING": ({ sales, F }) =>
    sales.groupBy("region").agg(F.sum("units").alias("n")).where(F.col("n").gt(40)),
  rollup: ({ sales, F }) => sales.rollup("year", "item").agg(F.sum("units"), F.grouping_id()),
  cube: ({ sales, F }) => sales.cube("item", F.col("region")).agg(F.grouping("item"), F.count("*")),
  "groupingSets @4.0": ({ sales }) =>
    sales.groupingSets([["year"], ["item"], []], "year", "item").sum("units"),
  "pivot on given values": ({ sales }) => sales.groupBy("item").pivot("year", [2024, 2025]).sum("units"),
  "pivot on found values": ({ sales }) => sales.groupBy("year").pivot("region").count(),
  "pivot with two aggregates": ({ sales, F }) =>
    sales.groupBy("year").pivot("item", ["tea", "jam"]).agg(F.sum("units").alias("n"), F.max("price")),
  "a rank in each group": ({ staff, F, Window }) =>
    staff.select("id", F.dense_rank().over(Window.partitionBy("dept").orderBy(F.desc("pay")))),
  "a running total": ({ staff, F, Window }) =>
    staff.select(
      "id",
      F.sum("bonus").over(Window.orderBy("id").rowsBetween(Window.unboundedPreceding, Window.currentRow)),
    ),
  "the latest row of each key": ({ sales, F, Window }) =>
    sales
      .withColumn("n", F.row_number().over(Window.partitionBy("item").orderBy(F.desc("year"), "price")))
      .where("n = 1")
      .drop("n"),
  crosstab: ({ sales }) => sales.stat.crosstab("item", "year"),
  freqItems: ({ sales, F, keywords }) =>
    sales
      .coalesce(1)
      .stat.freqItems(["item"], keywords({ support: 0.4 }))
      .select(F.sort_array("item_freqItems")),
  "cov and corr": ({ sales }) => [
    sales.coalesce(1).stat.cov("units", "price"),
    sales.coalesce(1).stat.corr("year", "price"),
  ],
  approxQuantile: ({ sales }) => [
    sales.approxQuantile("units", [0, 0.5, 1], 0),
    sales.stat.approxQuantile(["units", "price"], [0.25], 0.01),
  ],
};
