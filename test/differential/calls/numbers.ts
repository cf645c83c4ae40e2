import { type CallGroup, withNullRow } from "./group.ts";

const from = withNullRow({
  i: ["7", "-12"],
  n: ["2", "0"],
  k: ["3", "5"],
  big: ["9007199254740993L", "-1L"],
  x: ["0.25D", "-0.75D"],
  y: ["1234.565D", "2.5D"],
  nan: ["double('NaN')", "1.5D"],
  money: ["12.345BD", "-0.505BD"],
  digits: ["'ff'", "'10'"],
});

export const numberCalls: CallGroup[] = [
  {
    name: "conditionals",
    from,
    calls: ({ F }) => [
      ...[F.coalesce("i"), F.coalesce("i", "n", F.lit(0)), F.ifnull("i", "n"), F.nvl("i", F.lit(9))],
      ...[
        F.nvl2("i", "n", "k"),
        F.nanvl("nan", "x"),
        F.nullif("n", "k"),
        F.nullifzero("n"),
        F.zeroifnull("i"),
      ],
      ...[F.equal_null("i", "n"), F.isnan("nan"), F.isnull("i"), F.isnotnull("i")],
      ...[F.greatest("i", "n"), F.greatest("i", "n", "k"), F.least("i", "n"), F.least("i", "n", "k")],
      ...[
        F.when(F.col("i").gt(0), "plus"),
        F.column("big"),
        F.expr("i + n"),
        F.call_function("pmod", "i", "k"),
      ],
      F.call_udf("abs", "i"),
    ],
  },
  {
    name: "arithmetic",
    from,
    calls: ({ F }) => [
      ...[F.abs("i"), F.negative("i"), F.negate("money"), F.positive("i"), F.sign("x"), F.signum("i")],
      ...[F.round("y"), F.round("y", 2), F.bround("y"), F.bround("money", 2), F.rint("y")],
      ...[
        F.ceil("y"),
        F.ceil("money", 1),
        F.ceiling("y"),
        F.ceiling("money", -1),
        F.floor("y"),
        F.floor("money", 1),
      ],
      ...[F.sqrt("y"), F.cbrt("x"), F.exp("x"), F.expm1("x"), F.factorial("k"), F.e(), F.pi()],
      ...[F.ln("y"), F.log("y"), F.log(2, "y"), F.log10("y"), F.log1p("x"), F.log2("y")],
      ...[
        F.pow("x", "n"),
        F.pow(2, "k"),
        F.power("y", 0.5),
        F.hypot("x", 4),
        F.pmod("i", "k"),
        F.pmod(-7, "k"),
      ],
      ...[
        F.try_add("big", "i"),
        F.try_subtract("i", "n"),
        F.try_multiply("big", "big"),
        F.try_divide("i", "n"),
      ],
      ...[F.try_mod("i", "n"), F.width_bucket("x", "i", "y", 10), F.width_bucket("x", "i", "y", "k")],
      ...[F.bin("i"), F.hex("big"), F.unhex("digits"), F.conv("digits", 16, 2)],
    ],
  },
  {
    name: "trigonometry",
    from,
    calls: ({ F }) => [
      ...[F.sin("x"), F.cos("x"), F.tan("x"), F.cot("x"), F.sec("x"), F.csc("x")],
      ...[F.asin("x"), F.acos("x"), F.atan("x"), F.atan2("x", "y"), F.atan2(1.5, "y")],
      ...[F.sinh("x"), F.cosh("x"), F.tanh("x"), F.asinh("x"), F.acosh("y"), F.atanh("x")],
      ...[F.degrees("x"), F.toDegrees("y"), F.radians("x"), F.toRadians("y")],
    ],
  },
  {
    name: "bits",
    from,
    calls: ({ F }) => [
      ...[
        F.bit_count("i"),
        F.bit_get("i", "n"),
        F.getbit("big", "k"),
        F.bitwise_not("i"),
        F.bitwiseNOT("big"),
      ],
      ...[F.shiftleft("i", 2), F.shiftLeft("big", 3), F.shiftright("i", 1), F.shiftRight("big", 2)],
      ...[F.shiftrightunsigned("i", 1), F.shiftRightUnsigned("big", 2)],
      ...[F.bitmap_bit_position("big"), F.bitmap_bucket_number("big"), F.bitmap_count(F.unhex("digits"))],
    ],
  },
  {
    name: "random values with a seed",
    from: "SELECT id, sequence(0, 9) AS list FROM range(0, 3, 1, 1)",
    calls: ({ F }) => [
      ...[F.rand(1), F.random(2 ** 40), F.randn(3n), F.uniform(0, 100, 4), F.uniform(0.5, 1.5, 4)],
      ...[F.randstr(8, 5), F.uuid(6), F.shuffle("list", 7)],
    ],
  },
  {
    name: "random values without one",
    from: "SELECT id, sequence(0, 9) AS list FROM range(3)",
    calls: ({ F }) =>
      [
        ...[F.rand().between(0, 1), F.random().between(0, 1), F.randn().between(-9, 9)],
        ...[F.uniform(5, 9).between(5, 9), F.length(F.randstr(8)), F.length(F.uuid())],
        F.sort_array(F.shuffle("list")),
      ].map((column, index) => column.alias(`c${index}`)),
  },
];
