import type { Pipelines } from "./pipeline-data.ts";

const JOIN_TYPES = ["inner", "left", "right_outer", "full", "leftsemi", "anti"] as const;

export const JOIN_PIPELINES: Pipelines = {
  ...Object.fromEntries(
    JOIN_TYPES.map((how): [string, Pipelines[string]] => [
      `${how} join by name`,
      ({ staff, depts }) => staff.select("id", "dept").join(depts, "dept", how),
    ]),
  ),
  "join by two names": ({ sales }) => sales.join(sales.groupBy("year", "item").count(), ["year", "item"]),
  "join on a condition": ({ staff, depts }) =>
    staff.select("id", "dept").join(depts, staff.col("dept").eqNullSafe(depts.col("dept")), "outer"),
  "join on several conditions": ({ staff, depts }) =>
    staff
      .join(depts, [staff.col("dept").eq(depts.col("dept")), staff.col("id").lt(depts.col("floor"))])
      .select("id", depts.col("dept")),
  "join on nothing": ({ spark, depts }) => depts.join(spark.range(2)),
  "join, then drop one side's column": ({ staff, depts }) =>
    staff
      .select("id", "dept")
      .join(depts, staff.col("dept").eq(depts.col("dept")), "left")
      .drop(depts.col("dept")),
  "self-join by aliases": ({ staff, F }) =>
    staff
      .alias("a")
      .join(
        staff.alias("b"),
        F.col("a.name")
          .eq(F.col("b.name"))
          .and(F.col("a.id").lt(F.col("b.id"))),
      )
      .select("a.id", "b.dept"),
  "self-join by the frames' columns": ({ depts }) => {
    const low = depts.where("floor < 2");
    const high = depts.where("floor > 0");
    return low
      .join(high, low.col("floor").plus(1).eq(high.col("floor")))
      .select(low.col("dept"), high.col("dept"));
  },
  "self-join of local data": ({ spark }) => {
    const edges = spark.createDataFrame(
      [
        [1, 2],
        [2, 3],
        [3, 4],
      ],
      "src INT, dst INT",
    );
    const [first, second] = [edges.alias("first"), edges.alias("second")];
    return first
      .join(second, first.col("dst").eq(second.col("src")))
      .select(first.col("src"), second.col("dst"));
  },
  "join with a broadcast": ({ staff, depts, F }) =>
    staff.join(F.broadcast(depts), "dept").groupBy("floor").count(),
  "join of three": ({ staff, depts, sales, F }) =>
    staff
      .join(depts.hint("merge"), "dept")
      .join(sales, F.col("floor").multiply(10).eq(F.col("units")))
      .select("id", "item"),
  crossJoin: ({ depts, sales }) => depts.crossJoin(sales.select("year").distinct()),
  "lateralJoin @4.0": ({ staff, spark, F }) =>
    staff.select("id", "tags").lateralJoin(spark.tvf.explode(F.col("tags").outer())),
  "left lateralJoin with a condition @4.0": ({ depts, sales, F }) =>
    depts.lateralJoin(
      sales.where(F.col("price").lt(F.col("floor").outer())).select("units"),
      F.col("units").gt(10),
      "left",
    ),
  "nearestByJoin @4.2": ({ depts, staff, F, keywords }) =>
    depts.nearestByJoin(
      staff.select("id"),
      F.abs(F.col("floor").plus(0.25).minus(F.col("id"))),
      2,
      "exact",
      "distance",
      keywords({ joinType: "left" }),
    ),
  "zip @4.3": ({ depts, F }) => depts.select("dept").zip(depts.select(F.col("floor").plus(1).alias("up"))),
  "a scalar subquery @4.0": ({ sales, F }) =>
    sales.where(F.col("units").gt(sales.select(F.avg("units")).scalar())),
  "a correlated scalar subquery @4.0": ({ depts, staff, F }) =>
    depts.withColumn(
      "below",
      staff
        .where(F.col("id").leq(F.col("floor").outer()))
        .select(F.count("*"))
        .scalar(),
    ),
  "an EXISTS subquery @4.0": ({ depts, staff, F }) =>
    depts.alias("d").where(
      staff
        .alias("s")
        .where(F.col("s.dept").eq(F.col("d.dept").outer()))
        .exists()
        .not(),
    ),
  "an IN subquery @4.1": ({ staff, depts, F }) =>
    staff.where(F.col("id").isin(depts.select("floor"))).select("name"),
  "nested subqueries over local data @4.0": ({ spark, sales, F }) => {
    const least = spark.createDataFrame([[15]], "n INT").scalar();
    return spark
      .range(1)
      .select(sales.where(F.col("units").gt(least)).select(F.min("units")).scalar().alias("next"));
  },
  union: ({ depts, staff }) => depts.union(staff.select("name", "id")),
  "unionAll widens": ({ depts, sales }) => depts.select("floor").unionAll(sales.select("price")),
  unionByName: ({ depts }) => depts.unionByName(depts.select("floor", "dept")),
  "unionByName with missing columns": ({ depts, staff, keywords }) =>
    depts.unionByName(staff.select("id", "dept"), keywords({ allowMissingColumns: true })),
  intersect: ({ staff, depts }) => staff.select("dept").intersect(depts.select("dept")),
  intersectAll: ({ sales }) => sales.select("item").intersectAll(sales.where("year = 2024").select("item")),
  subtract: ({ staff, depts }) => staff.select("dept").subtract(depts.select("dept")),
  exceptAll: ({ staff, depts }) => staff.select("dept").exceptAll(depts.select("dept")),
};

/** Pipelines that both clients must see fail, by Spark's error class. */
export const FAILING_PIPELINES: Pipelines = {
  "UNRESOLVED_COLUMN.WITH_SUGGESTION": ({ staff }) => staff.select("nmae"),
  AMBIGUOUS_REFERENCE: ({ staff, depts }) => staff.crossJoin(depts).select("dept"),
  NUM_COLUMNS_MISMATCH: ({ staff, depts }) => staff.union(depts),
  TABLE_OR_VIEW_NOT_FOUND: ({ spark }) => spark.table("absent"),
  PARSE_SYNTAX_ERROR: ({ spark }) => spark.sql("SELEC 1"),
  MISSING_AGGREGATION: ({ sales, F }) => sales.groupBy("item").agg(F.col("units")),
};
