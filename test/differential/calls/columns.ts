import { Temporal } from "temporal-polyfill";
import { DataTypes } from "../../../src/types/data-types.ts";
import { type CallGroup, withNullRow } from "./group.ts";

const from = withNullRow({
  i: ["7", "-12"],
  n: ["2", "5"],
  x: ["0.25D", "double('NaN')"],
  s: ["'Spark'", "'12'"],
  flag: ["true", "false"],
  list: ["array(1, 2)", "array(3, 4)"],
  m: ["map('s', 1)", "map('b', 2)"],
  row: ["named_struct('a', 1, 'b', named_struct('c', 'x', 'd', 0))", "NULL"],
  "`odd.name`": ["1", "2"],
});

export const columnCalls: CallGroup[] = [
  {
    name: "Column's operators",
    from,
    calls: ({ F }) => {
      const [i, n, flag] = [F.col("i"), F.col("n"), F.col("flag")];
      return [
        ...[
          i.eq(7),
          i.equalTo(n),
          i.neq(7),
          i.notEqual(n),
          i.eqNullSafe(null),
          i.eq(null),
          F.col("s").eq("s"),
        ],
        ...[i.gt(7), i.geq(7), i.gte(n), i.lt(7), i.leq(7), i.lte(n), i.between(n, 7), i.between(-12, 0)],
        ...[i.isin(7, 8), i.isin([n, -12]), i.isin([]), F.col("s").isin("s", "12", null)],
        ...[
          i.isNull(),
          i.isNotNull(),
          F.col("x").isNaN(),
          flag.and(i.gt(0)),
          flag.or(F.lit(true)),
          flag.not(),
        ],
        ...[
          i.plus(n),
          i.plus(0.5),
          i.plus(2 ** 31),
          i.minus(1),
          i.multiply(n),
          i.divide(n),
          i.mod(n),
          i.pow(2),
        ],
        ...[
          i.negate(),
          i.bitwiseAND(n),
          i.bitwiseOR(8),
          i.bitwiseXOR(n),
          i.transform((each) => each.plus(1)),
        ],
      ];
    },
  },
  {
    name: "Column's strings, parts, names and casts",
    from,
    calls: ({ F, keywords, dataType }) => {
      const [i, s, row] = [F.col("i"), F.col("s"), F.col("row")];
      return [
        ...[
          s.contains("par"),
          s.startswith("S"),
          s.endswith(s),
          s.like("S%k"),
          s.ilike("s_a%"),
          s.rlike("^\\d+$"),
        ],
        ...[
          s.substr(2, 3),
          s.substr(F.col("n"), F.lit(1)),
          F.col("list").getItem(1),
          F.col("m").getItem("s"),
        ],
        ...[
          row.getField("a"),
          row.withField("z", i),
          row.withField("b.c", F.lit(1)),
          row.dropFields("a", "b.d"),
        ],
        ...[F.when(i.gt(0), "s").when(i.lt(0), s), F.when(i.gt(0), 1).otherwise(0.5)],
        ...[
          i.alias("one"),
          i.name("two"),
          i.as("three"),
          i.alias("four", keywords({ metadata: { unit: "m" } })),
        ],
        ...[
          i.cast("string"),
          i.astype("decimal(5,1)"),
          i.cast(dataType(DataTypes.double)),
          s.try_cast("int"),
        ],
        ...[F.col("row.b.c"), F.col("`odd.name`"), F.col("row.*"), F.col("*")],
      ];
    },
  },
  {
    name: "literals",
    from: "SELECT 1",
    calls: ({ F }) =>
      [
        ...[
          null,
          true,
          "",
          "it's \\ ☃",
          0,
          -1,
          2 ** 31 - 1,
          2 ** 31,
          -(2 ** 31),
          -(2 ** 31) - 1,
          2n ** 63n - 1n,
        ],
        ...[
          0.1,
          1e300,
          Number.NaN,
          Number.NEGATIVE_INFINITY,
          Uint8Array.of(0, 255),
          [1, 2.5],
          [["a"], [null]],
          [],
        ],
        ...[Temporal.PlainDate.from("1969-12-31"), Temporal.Instant.from("2024-02-29T01:02:03.000004Z")],
        ...[new Date(1e12), Temporal.Duration.from({ hours: -36, microseconds: -1 })],
      ].map((value) => F.lit(value)),
  },
  {
    name: "window frames",
    from: "SELECT id, id % 2 AS g, id DIV 3 AS tie FROM range(12)",
    calls: ({ F, Window }) => {
      const { unboundedPreceding, unboundedFollowing, currentRow } = Window;
      const [byId, byTie] = [Window.partitionBy("g").orderBy(F.col("id").desc()), Window.orderBy(["tie"])];
      return [
        ...[
          byId,
          byId.rowsBetween(-1, 1),
          byId.rowsBetween(unboundedPreceding, currentRow),
          byId.rowsBetween(1, 2),
        ],
        ...[byId.rowsBetween(currentRow, unboundedFollowing), byId.rowsBetween(-(2n ** 63n), 2n ** 63n - 1n)],
        ...[
          byTie.rangeBetween(-1, 0),
          byTie.rangeBetween(1, 2 ** 40),
          byTie.rangeBetween(unboundedPreceding, -1),
        ],
        ...[
          Window.rowsBetween(-2, 0).orderBy("id"),
          Window.rangeBetween(0, unboundedFollowing).orderBy("tie"),
        ],
        ...[Window.partitionBy(["g", "tie"]), Window.partitionBy(), byId.partitionBy(F.col("tie"))],
      ].map((window) => F.sum("id").over(window));
    },
  },
];
