import { Temporal } from "temporal-polyfill";
import { Variant } from "../../src/types/variant.ts";

const { Duration, Instant, PlainDate, PlainDateTime, PlainTime } = Temporal;

/** Settings that switch on the types which Spark still keeps behind a flag. */
export const PREVIEW_TYPES = {
  "spark.sql.timeType.enabled": "true",
  "spark.sql.timestampNanosTypes.enabled": "true",
};

export interface TypeCase {
  /** The type, in DDL. */
  readonly type: string;
  /** Pairs of a SQL expression, which is cast to the type, and the JS value that it is. */
  readonly values: readonly (readonly [sql: string, value: unknown])[];
  /** The first Spark release that sends and takes the type. */
  readonly since?: string;
}

/** Makes values comparable: equal Temporal values or variants can be different objects, with different bytes. */
export function comparable(value: unknown): unknown {
  if (typeof value !== "object" || value === null || value instanceof Uint8Array) return value;
  if (value instanceof Variant) return `Variant ${value}`;
  if (Array.isArray(value)) return value.map(comparable);
  if (value instanceof Map) return { map: comparable([...value]) };
  const tag = (value as { [Symbol.toStringTag]?: string })[Symbol.toStringTag];
  return tag === undefined ? { struct: comparable(Object.entries(value)) } : `${tag} ${value}`;
}

const bytes = (...values: number[]) => Uint8Array.from(values);

export const CASES: readonly TypeCase[] = [
  {
    type: "BOOLEAN",
    values: [
      ["true", true],
      ["false", false],
    ],
  },
  {
    type: "TINYINT",
    values: [
      ["-128", -128],
      ["127", 127],
    ],
  },
  {
    type: "SMALLINT",
    values: [
      ["-32768", -32768],
      ["32767", 32767],
    ],
  },
  {
    type: "INT",
    values: [
      ["-2147483648", -2147483648],
      ["2147483647", 2147483647],
      ["0", 0],
    ],
  },
  {
    type: "BIGINT",
    values: [
      ["-9223372036854775808", -(2n ** 63n)],
      ["9007199254740993", 9007199254740993n],
    ],
  },
  {
    type: "FLOAT",
    values: [
      ["0.1", Math.fround(0.1)],
      ["'NaN'", Number.NaN],
      ["'-Infinity'", -Infinity],
    ],
  },
  {
    type: "DOUBLE",
    values: [
      ["'-0.0'", -0],
      ["'4.9e-324'", 5e-324],
      ["'NaN'", Number.NaN],
      ["'Infinity'", Infinity],
    ],
  },
  {
    type: "DECIMAL(38,4)",
    values: [
      ["-2.5", "-2.5000"],
      ["98765432109876543210.1234", "98765432109876543210.1234"],
      ["0", "0.0000"],
      ["900719925474.0993", "900719925474.0993"],
      ["-450359962737.0497", "-450359962737.0497"],
      ["1844674407370955.1616", "1844674407370955.1616"],
    ],
  },
  {
    type: "DECIMAL(38,0)",
    values: [
      [`-${"9".repeat(38)}`, `-${"9".repeat(38)}`],
      ["1", "1"],
    ],
  },
  {
    type: "DECIMAL(9,9)",
    values: [
      ["-0.000000001", "-0.000000001"],
      ["0.5", "0.500000000"],
    ],
  },
  {
    type: "STRING",
    values: [
      ["''", ""],
      ["'a\\tb\\n\\0'", "a\tb\n\0"],
      ["'城市😀'", "城市😀"],
      ["'\\uFEFFx'", "\uFEFFx"],
    ],
  },
  { type: "STRING COLLATE UTF8_LCASE", since: "4.0", values: [["'Ab'", "Ab"]] },
  { type: "STRING COLLATE de_CI", since: "4.0", values: [["'Straße'", "Straße"]] },
  {
    type: "BINARY",
    values: [
      ["X'00090AFF'", bytes(0, 9, 10, 255)],
      ["X''", bytes()],
    ],
  },
  {
    type: "DATE",
    values: [
      ["'2024-02-29'", new PlainDate(2024, 2, 29)],
      ["'1582-10-10'", new PlainDate(1582, 10, 10)],
      ["'0001-01-01'", new PlainDate(1, 1, 1)],
      ["'-0044-03-15'", new PlainDate(-44, 3, 15)],
      ["'+10000-01-01'", new PlainDate(10000, 1, 1)],
    ],
  },
  {
    type: "TIMESTAMP",
    values: [
      ["'2024-03-01 18:00:00.123456+08:00'", Instant.from("2024-03-01T10:00:00.123456Z")],
      ["'1969-12-31 23:59:59.999999Z'", Instant.from("1969-12-31T23:59:59.999999Z")],
      ["'1582-10-10 00:00:00Z'", Instant.from("1582-10-10T00:00:00Z")],
      ["'0001-01-01 00:00:00Z'", Instant.from("0001-01-01T00:00:00Z")],
      ["'9999-12-31 23:59:59.999999Z'", Instant.from("9999-12-31T23:59:59.999999Z")],
    ],
  },
  {
    type: "TIMESTAMP_NTZ",
    values: [
      ["'2024-03-10 02:30:00.000001'", PlainDateTime.from("2024-03-10T02:30:00.000001")],
      ["'1969-12-31 23:59:59.999999'", PlainDateTime.from("1969-12-31T23:59:59.999999")],
      ["'0099-01-01 00:00:00'", PlainDateTime.from("0099-01-01T00:00")],
    ],
  },
  {
    type: "TIME(6)",
    since: "4.1",
    values: [
      ["'23:59:59.999999'", PlainTime.from("23:59:59.999999")],
      ["'00:00:00'", new PlainTime()],
    ],
  },
  { type: "TIME(9)", since: "4.3", values: [["'01:02:03.000000004'", PlainTime.from("01:02:03.000000004")]] },
  {
    type: "TIMESTAMP_LTZ(9)",
    since: "4.3",
    values: [["'1969-12-31 23:59:59.999999999Z'", Instant.from("1969-12-31T23:59:59.999999999Z")]],
  },
  {
    type: "TIMESTAMP_NTZ(7)",
    since: "4.3",
    values: [["'2024-03-01 10:00:00.1234567'", PlainDateTime.from("2024-03-01T10:00:00.1234567")]],
  },
  {
    type: "INTERVAL YEAR TO MONTH",
    values: [
      ["INTERVAL '-1-2' YEAR TO MONTH", Duration.from("-P1Y2M")],
      ["INTERVAL 11 MONTHS", Duration.from("P11M")],
    ],
  },
  { type: "INTERVAL YEAR", values: [["INTERVAL 3 YEARS", Duration.from("P3Y")]] },
  {
    type: "INTERVAL DAY TO SECOND",
    values: [
      ["INTERVAL '-1 02:03:04.000005' DAY TO SECOND", Duration.from("-P1DT2H3M4.000005S")],
      ["INTERVAL '106751991 04:00:54.775807' DAY TO SECOND", Duration.from("P106751991DT4H54.775807S")],
      ["INTERVAL 0 SECONDS", new Duration()],
    ],
  },
  {
    type: "INTERVAL HOUR TO MINUTE",
    values: [["INTERVAL '25:30' HOUR TO MINUTE", Duration.from("P1DT1H30M")]],
  },
  {
    type: "INTERVAL",
    since: "4.0",
    values: [["make_interval(1, 2, 0, 3, 25, 0, 0.000001)", Duration.from("P1Y2M3DT25H0.000001S")]],
  },
  {
    type: "VARIANT",
    since: "4.0",
    values: [
      ["parse_json('null')", new Variant(bytes(0), bytes(1, 0, 0))],
      ["parse_json('{\"a\":7}')", new Variant(bytes(2, 1, 0, 0, 2, 12, 7), bytes(1, 1, 0, 1, 97))],
    ],
  },
  {
    type: "ARRAY<STRING>",
    values: [
      ["array('a,b', 'c]', '', NULL, 'null')", ["a,b", "c]", "", null, "null"]],
      ["array()", []],
    ],
  },
  {
    type: "MAP<INT, STRING>",
    values: [
      [
        "map(7, NULL, 1, 'x')",
        new Map([
          [7, null],
          [1, "x"],
        ]),
      ],
      ["map()", new Map()],
    ],
  },
  {
    type: "MAP<DATE, BIGINT>",
    values: [["map(DATE'2024-01-01', 1)", new Map([[new PlainDate(2024, 1, 1), 1n]])]],
  },
  {
    type: "STRUCT<z: INT, `a b`: STRING>",
    values: [
      ["struct(1, 'x')", { z: 1, "a b": "x" }],
      ["struct(NULL, NULL)", { z: null, "a b": null }],
    ],
  },
  {
    type: "STRUCT<`__proto__`: STRUCT<x: INT>, constructor: INT>",
    values: [["struct(struct(1), 2)", JSON.parse('{"__proto__": {"x": 1}, "constructor": 2}')]],
  },
];

/** A case as columns: with no NULLs, with some, and inside each kind of nested type. */
export function shapesOf({ type, values }: TypeCase) {
  const ddl = `plain ${type}, sparse ${type}, list ARRAY<${type}>, dict MAP<INT, ${type}>, record STRUCT<v: ${type}>`;
  const pairs = values.flatMap(([expression, value]) => {
    const [some, none] = [expression, "NULL"].map((text) => `CAST(${text} AS ${type})`);
    return [
      {
        sql: `${some}, ${some}, array(${none}, ${some}), map(1, ${some}, 2, ${none}), named_struct('v', ${some})`,
        row: {
          plain: value,
          sparse: value,
          list: [null, value],
          dict: new Map([
            [1, value],
            [2, null],
          ]),
          record: { v: value },
        },
      },
      {
        sql: `${some}, NULL, NULL, NULL, NULL`,
        row: { plain: value, sparse: null, list: null, dict: null, record: null },
      },
    ];
  });
  const query = `SELECT * FROM VALUES ${pairs.map(({ sql }) => `(${sql})`).join(", ")} AS t(plain, sparse, list, dict, record)`;
  return { ddl, query, rows: pairs.map(({ row }) => row) };
}
