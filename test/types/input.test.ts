import { runInNewContext } from "node:vm";
import * as arrow from "apache-arrow";
import { Temporal } from "temporal-polyfill";
import { describe, expect, test } from "vitest";
import { InvalidInputError } from "../../src/errors.ts";
import { localRelation } from "../../src/sql/local-data.ts";
import { typedRows } from "../../src/sql/local-data-rows.ts";
import { simpleString } from "../../src/types/ddl-print.ts";
import { rowDecoder } from "../../src/types/row-decoder.ts";
import { encodeRows, toRecordBatch } from "../../src/types/row-encoder.ts";
import { comparable } from "./cases.ts";

const { Duration, Instant, PlainDate, PlainDateTime, PlainTime } = Temporal;

/** The schema and rows that Spark would be sent. */
function sent(data, given?) {
  const { schema, rows } = typedRows(data, given);
  const decode = rowDecoder(schema);
  const decoded = [...encodeRows(rows, schema)].flatMap((batch) =>
    decode(toRecordBatch(arrow, schema, batch)),
  );
  return { type: simpleString(schema), rows: comparable(decoded) };
}

function expectRefusal(data, schema, message) {
  expect(() => localRelation(data, schema)).toThrow(InvalidInputError);
  expect(() => localRelation(data, schema)).toThrow(message);
}

describe("a declared type", () => {
  test.each([
    ["BIGINT", 2 ** 53 - 1, 2n ** 53n - 1n],
    ["INT", 7n, 7],
    ["DOUBLE", 2n ** 60n, 2 ** 60],
    ["DECIMAL(5,2)", 0.1, "0.10"],
    ["DECIMAL(10,8)", 1e-7, "0.00000010"],
    ["DECIMAL(5,2)", "-1.2300e2", "-123.00"],
    ["DECIMAL(38,0)", 2n ** 100n, "1267650600228229401496703205376"],
    ["VARCHAR(2)", "😀😀", "😀😀"],
    ["BINARY", Buffer.from("abc").subarray(1), Uint8Array.of(98, 99)],
    ["DATE", new Date("1969-12-31"), new PlainDate(1969, 12, 31)],
    ["DATE", "2024-02-29", new PlainDate(2024, 2, 29)],
    ["TIME(3)", "10:00:00.5", new PlainTime(10, 0, 0, 500)],
    ["TIMESTAMP", runInNewContext("new Date(-1)"), Instant.from("1969-12-31T23:59:59.999Z")],
    ["TIMESTAMP", "2024-03-01 08:00+08:00", Instant.from("2024-03-01T00:00Z")],
    [
      "TIMESTAMP",
      Temporal.ZonedDateTime.from("2024-03-01T08:00[Asia/Shanghai]"),
      Instant.from("2024-03-01T00:00Z"),
    ],
    ["TIMESTAMP_NTZ", "2024-03-01 08:00:00.123456", PlainDateTime.from("2024-03-01T08:00:00.123456")],
    ["INTERVAL DAY TO SECOND", "P1WT36H", Duration.from("P8DT12H")],
    ["ARRAY<FLOAT>", Float32Array.of(1.5), [1.5]],
    ["MAP<STRING,INT>", runInNewContext("({ a: 1 })"), new Map([["a", 1]])],
    ["STRUCT<a INT, toString INT>", [1, undefined], { a: 1, toString: null }],
    ["STRUCT<a INT, toString INT>", { a: 1 }, { a: 1, toString: null }],
  ])("%s takes case %#", (type, value, expected) => {
    expect(sent([[value]], `v ${type}`).rows).toEqual(comparable([{ v: expected }]));
  });

  test.each([
    [
      "INT",
      1.5,
      "Row 1, column v: 1.5 does not fit INT, which takes a whole number from -2147483648 to 2147483647.",
    ],
    ["INT", "1", "'1' does not fit INT"],
    ["TINYINT", 128, "128 does not fit TINYINT"],
    ["BIGINT", 2 ** 53, "9007199254740992 does not fit BIGINT"],
    ["BIGINT", 2n ** 63n, "9223372036854775808n does not fit BIGINT"],
    ["FLOAT", 1e39, "1e+39 does not fit FLOAT"],
    ["DOUBLE", 2n ** 53n + 1n, "does not fit DOUBLE"],
    ["DECIMAL(5,2)", 0.1 + 0.2, "0.30000000000000004 does not fit DECIMAL(5,2)"],
    ["DECIMAL(5,2)", "1000", "at most 3 digits before the point and 2 after it"],
    ["DECIMAL(5,2)", Number.NaN, "NaN does not fit"],
    ["DECIMAL(5,2)", "", "'' does not fit"],
    ["DECIMAL(5,2)", "1e999999999999", "does not fit"],
    ["BOOLEAN", 1, "1 does not fit BOOLEAN"],
    ["STRING", "a\ud83d", "half of a surrogate pair"],
    ["VARCHAR(4)", "abcde", "at most 4 characters"],
    ["DATE", new Date("2024-03-01T01:00Z"), "a Date at midnight UTC"],
    ["DATE", "2024-03-01T10:00", "does not fit DATE"],
    ["DATE", "2023-02-29", "does not fit DATE"],
    ["TIMESTAMP", new Date(Number.NaN), "Invalid Date does not fit TIMESTAMP"],
    ["TIMESTAMP", "2024-03-01 10:00:00", "ISO text with an offset"],
    ["TIMESTAMP", new Instant(1n), "Temporal.Instant 1970-01-01T00:00:00.000000001Z does not fit"],
    ["TIMESTAMP_NTZ", new Date(0), "does not fit TIMESTAMP_NTZ"],
    ["TIMESTAMP_NTZ", "2024-03-01T10:00+08:00", "ISO text with no offset"],
    ["TIMESTAMP_NTZ", "2016-12-31T23:59:60", "does not fit TIMESTAMP_NTZ"],
    ["INTERVAL YEAR", "P13M", "whole years"],
    ["INTERVAL DAY TO SECOND", "P1M", "no months or years"],
    [
      "ARRAY<STRUCT<a INT NOT NULL>>",
      [{ a: 1 }, {}],
      "column v[1].a: undefined stands where NULL is not allowed",
    ],
    ["MAP<INT,INT>", new Map([[null, 1]]), "column v[0].key: null stands where NULL is not allowed"],
    [
      "MAP<INT,INT>",
      new Map([
        [1, 1],
        [1n, 2],
      ]),
      "two keys that are equal in Spark",
    ],
    ["STRUCT<name STRING>", { nmae: "x" }, 'the property "nmae", which is not among the fields (name)'],
    ["STRUCT<a INT>", [1, 2], "has 2 values for 1 fields (a)"],
    ["VARIANT", { a: [new Set()] }, "column v.a[0]: Set(0) {} cannot be part of a VARIANT"],
  ])("%s refuses case %#", (type, value, message) => {
    expectRefusal([[null], [value]], `v ${type}`, message);
  });
});

describe("an inferred type", () => {
  test.each([
    [[1, null], "int"],
    [[1, 1.5], "double"],
    [[1, 3e9], "double"],
    [[3e9, 1n], "bigint"],
    [[1n, 2n ** 100n], "decimal(38,0)"],
    [[null, undefined], "void"],
    [[new Date(0), new Instant(0n)], "timestamp"],
    [[Duration.from("P1M"), Duration.from("P1D")], "interval"],
    [[[], [null, "a"]], "array<string>"],
    [[new Map(), new Map([[1, true]])], "map<int,boolean>"],
    [[{ a: 1 }, { b: "x", a: 0.5 }], "struct<a:double,b:string>"],
  ])("holds case %#", (values, type) => {
    expect(sent(values.map((v) => ({ v }))).type).toBe(`struct<v:${type}>`);
  });

  test("names tuples, orders objects, and reads any iterable", () => {
    class Point {
      x = 1;
    }
    expect(sent([[1, "a"]]).type).toBe("struct<_1:int,_2:string>");
    expect(sent([[1, "a"]], ["id", "id"]).rows).toEqual(comparable([{ id: 1, id_1: "a" }]));
    expect(sent([{ a: 1, b: "x" }], ["b", "a"]).rows).toEqual(comparable([{ b: "x", a: 1 }]));
    expect(sent(new Set([new Point()]).values()).rows).toEqual(comparable([{ x: 1 }]));
  });

  const cyclic = { self: {} };
  cyclic.self = cyclic;

  test.each([
    [
      [{ a: 1 }, { a: "x" }],
      undefined,
      "Row 1, column a: 'x' has no type in common with the values before it, which are INT.",
    ],
    [[{ a: Promise.resolve() }], undefined, "has no Spark type. Await it first."],
    [[{ a: new URL("http://localhost") }], undefined, "has no Spark type"],
    [[cyclic], undefined, "Does it contain itself?"],
    [[1, 2], undefined, "Row 0: 1 is not a row"],
    [[], undefined, "No schema can be inferred from no rows"],
    [{ a: 1 }, undefined, "takes an array of rows or an Arrow table"],
    [[[1, 2]], ["a"], "The schema names 1 columns, but the data has 2"],
    [[{ a: 1 }], ["b"], 'No row has the property "b"'],
    [[[1]], { a: "int" }, "must be a DDL string"],
  ])("refuses case %#", expectRefusal);
});

describe("an Arrow table", () => {
  const single = (values, type) => new arrow.Table({ v: arrow.vectorFromArray(values, type) });
  const item = (type) => new arrow.Field("item", type, true);

  test.each([
    [new arrow.Uint8(), 255, "smallint", 255],
    [new arrow.Uint32(), 2 ** 32 - 1, "bigint", 2n ** 32n - 1n],
    [new arrow.Uint64(), 2n ** 64n - 1n, "decimal(20,0)", "18446744073709551615"],
    [new arrow.LargeUtf8(), "é", "string", "é"],
    [new arrow.Dictionary(new arrow.Utf8(), new arrow.Int8()), "a", "string", "a"],
    [new arrow.FixedSizeBinary(2), Uint8Array.of(1, 2), "binary", Uint8Array.of(1, 2)],
    [new arrow.DateMillisecond(), new Date("2024-03-01"), "date", new PlainDate(2024, 3, 1)],
    [new arrow.TimestampSecond("UTC"), 1000, "timestamp", new Instant(10n ** 9n)],
    [new arrow.TimestampMillisecond(), -1, "timestamp_ntz", PlainDateTime.from("1969-12-31T23:59:59.999")],
    [new arrow.TimeSecond(), 61, "time(6)", new PlainTime(0, 1, 1)],
    [new arrow.DurationMillisecond(), -1500n, "interval day to second", Duration.from("-PT1.5S")],
    [new arrow.FixedSizeList(2, item(new arrow.Uint16())), [1, 65535], "array<int>", [1, 65535]],
    [
      new arrow.Struct([item(new arrow.List(item(new arrow.Utf8())))]),
      { item: ["a"] },
      "struct<item:array<string>>",
      { item: ["a"] },
    ],
  ])("of %s, sliced", (arrowType, value, type, expected) => {
    const table = single([null, value, null, value], arrowType).slice(1);
    const rows = comparable([{ v: expected }, { v: null }, { v: expected }]);
    expect(sent(table)).toEqual({ type: `struct<v:${type}>`, rows });
  });

  test("takes new names by position, and a schema by name", () => {
    const table = arrow.tableFromArrays({ a: Float64Array.of(1), b: ["x"] });
    expect(sent(table, ["c", "d"]).rows).toEqual(comparable([{ c: 1, d: "x" }]));
    expect(sent(table, "b STRING, a BIGINT").rows).toEqual(comparable([{ b: "x", a: 1n }]));
  });

  test("is refused where a value or a type would be lost", () => {
    expectRefusal(
      single([1n], new arrow.DurationNanosecond()),
      undefined,
      "Row 0, column v: Temporal.Duration",
    );
    expectRefusal(
      single([1], new arrow.Float16()),
      undefined,
      "column v holds Float16, which has no Spark type",
    );
  });
});
