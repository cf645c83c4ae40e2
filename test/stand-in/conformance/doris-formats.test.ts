import * as arrow from "apache-arrow";
import { describe, expect, test } from "vitest";
import { createDorisTable } from "../../support/doris.ts";
import { load } from "./doris-http.ts";
import { contents, type Headers } from "./raw-http.ts";

const JSON_LINES = { format: "json", read_json_by_line: "true" };

/** What a column `v` of this type holds after a load, or the load's message if it failed. */
async function stored(type: string, body: string | Buffer, headers: Headers = {}) {
  const table = await createDorisTable(
    `(id INT, v ${type}) DUPLICATE KEY (id) DISTRIBUTED BY HASH(id) BUCKETS 1 PROPERTIES ("replication_num" = "1")`,
  );
  const { Status, Message } = await load(table, body, headers);
  return Status === "Success" ? (await contents(table)).map(([, value]) => value) : Message;
}

const lines = (...values: string[]) => values.map((value, id) => `${id}\t${value}\n`).join("");

describe.concurrent("Doris' CSV", () => {
  const quoted = { enclose: '"', trim_double_quotes: "true" };

  test.for<[string, string, Headers, unknown[]]>([
    ["tells NULL from an empty string", lines("\\N", "", "a\\nb"), {}, [null, "", "a\\nb"]],
    ["drops a byte order mark, a CR and empty lines", "\ufeff1\ta\r\n\n2\tb", {}, ["a", "b"]],
    ["only removes the escape byte", lines("a\\nb", "\\\\N", "\\N"), { escape: "\\" }, ["anb", "\\N", null]],
    [
      "lets an enclosure protect delimiters",
      lines('"a\tb\nc"', '"\\N"', 'x"y'),
      quoted,
      ["a\tb\nc", null, 'x"y'],
    ],
    ["trims a second pair of quotes", lines(`"'a'"`), quoted, ["a"]],
    ["keeps a double quote that it is not told to trim", lines('"a"'), { enclose: '"' }, ['"a"']],
    [
      "reads hex and escaped delimiters",
      "1\x01\x02a\r2\x01\x02b",
      { column_separator: "\\x01\\x02", line_delimiter: "\\r" },
      ["a", "b"],
    ],
  ])("%s", async ([, body, headers, values]) => {
    expect(await stored("STRING", body, headers)).toEqual(values);
  });

  test.for<[string, string[], unknown[]]>([
    ["BOOLEAN", ["TRUE", "0", "2"], [1, 0, null]],
    ["DOUBLE", ["1e3", "NaN", "Infinity"], [1000, null, null]],
    [
      "DATETIME(3)",
      ["2024-01-01 00:00:00.9996", "2024-01-01T00:00:00Z"],
      ["2024-01-01 00:00:01.000", "2024-01-01 08:00:00.000"],
    ],
    ["JSON", ['{"b": 1, "a": [ ]}', "plain"], ['{"b":1,"a":[]}', null]],
    ["IPV4", ["10.0.0.1", "10.0.0"], ["10.0.0.1", null]],
    ["IPV6", ["2001:DB8:0:0:0:0:0:1"], ["2001:db8::1"]],
    ["ARRAY<INT>", ["[1,null,x]", "[]", "[1,,2]"], ["[1, null, null]", "[]", null]],
    ["ARRAY<STRING>", [String.raw`["a\nb","c\"d","null","'e'"]`], ['["anb", "c"d", "null", "e"]']],
    ["MAP<STRING,STRING>", ['{"a:b":"c"}', String.raw`{"a":"\""}`], ['{"a:b":"c"}', null]],
    [
      "STRUCT<f:INT,g:ARRAY<DATE>>",
      ['{"f":1,"g":["2024-01-02"]}', '{"f":1}'],
      ['{"f":1, "g":["2024-01-02"]}', null],
    ],
  ])("casts text to %s", async ([type, texts, values]) => {
    expect(await stored(type, lines(...texts))).toEqual(values);
  });
});

describe.concurrent("Doris' JSON", () => {
  test("hands values to the cast as text, and fills a missing key with the default", async () => {
    const body = ['"v":true', '"v":1.50', '"v":[1, 2]', '"v":"a\\nb"', '"V":"x"', '"v":null'].map(
      (v, id) => `{"id":${id},${v}}`,
    );
    expect(await stored('STRING DEFAULT "d"', body.join("\n"), JSON_LINES)).toEqual([
      "1",
      "1.50",
      "[1, 2]",
      "a\nb",
      "d",
      null,
    ]);
  });

  test.for([
    ["a row that matches no column", '{"other":1}', JSON_LINES],
    ["a broken line", '{"id":', JSON_LINES],
    ["an array that it is not told to strip", '[{"id":1}]', { format: "json" }],
  ] as const)("filters %s", async ([, body, headers]) => {
    expect(await stored("INT", body, headers)).toContain("too many filtered rows");
  });

  test("reads one array", async () => {
    expect(
      await stored("INT", '[{"id":1,"v":5},\n{"id":2}]', { format: "json", strip_outer_array: "true" }),
    ).toEqual([5, null]);
  });
});

describe.concurrent("Doris' Arrow", () => {
  const ARROW = { format: "arrow" };
  const stream = (v: arrow.Vector, name = "v") =>
    Buffer.from(
      arrow.tableToIPC(new arrow.Table({ id: arrow.makeVector(Int32Array.from(v, (_, i) => i)), [name]: v })),
    );
  const ints = (...values: number[]) => arrow.makeVector(Int32Array.from(values));

  test("reads streams back to back, up to an empty one", async () => {
    const body = Buffer.concat([ints(1), ints(0, 2), ints(), ints(3)].map((v) => stream(v)));
    expect(((await stored("INT", body, ARROW)) as number[]).sort()).toEqual([0, 1, 2]);
  });

  test("copies numbers and decimals unchecked", async () => {
    expect(await stored("INT", stream(arrow.makeVector(BigInt64Array.of(5n, 6n))), ARROW)).toEqual([5, 0]);
    const tenths = arrow.makeVector(
      arrow.makeData({ type: new arrow.Decimal(1, 9), length: 1, data: Uint32Array.of(15, 0, 0, 0) }),
    );
    expect(await stored("DECIMAL(9,3)", stream(tenths), ARROW)).toEqual(["0.015"]);
  });

  test("turns a timestamp into wall time at +08:00", async () => {
    const epoch = arrow.vectorFromArray([0, null], new arrow.TimestampMicrosecond("UTC"));
    expect(await stored("DATETIME", stream(epoch), { ...ARROW, timezone: "UTC" })).toEqual([
      "1970-01-01 08:00:00",
      null,
    ]);
  });

  test("keeps nested strings whole, and wants the columns' names", async () => {
    const lists = arrow.vectorFromArray(
      [["a\\n", null], null],
      new arrow.List(new arrow.Field("item", new arrow.Utf8(), true)),
    );
    expect(await stored("ARRAY<STRING>", stream(lists), ARROW)).toEqual(['["a\\n", null]', null]);
    expect(await stored("INT", stream(ints(1), "V"), ARROW)).toContain("[INTERNAL_ERROR]");
  });
});
