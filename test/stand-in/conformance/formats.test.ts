import { describe, expect, test } from "vitest";
import { createTable } from "../../support/starrocks.ts";
import { contents, type Headers, load } from "./raw-http.ts";

const INVALID = Symbol("invalid");
type Case = [type: string, text: string, stored: unknown];

/** What one value becomes in a strict load. */
async function stored(type: string, body: string, headers: Headers = {}) {
  const table = await createTable(`(id INT, v ${type}) DUPLICATE KEY (id)`);
  const reply = await load(table, body, { strict_mode: "true", ...headers });
  return reply.Status === "Success"
    ? (await table.rows())[0]?.v
    : reply.NumberFilteredRows
      ? INVALID
      : reply.Message;
}

describe("CSV", () => {
  test.each<Case>([
    ["BOOLEAN", "TRUE", 1],
    ["BOOLEAN", "-2", 1],
    ["TINYINT", "128", INVALID],
    ["INT", "1.9", 1],
    ["INT", "", INVALID],
    ["BIGINT", "-9007199254740993", "-9007199254740993"],
    ["BIGINT", "-4294967297", "-4294967297"],
    ["LARGEINT", String(-(2n ** 127n)), String(-(2n ** 127n))],
    ["FLOAT", "0.1", 0.1],
    ["FLOAT", "1e39", INVALID],
    ["DOUBLE", "nAn", Number.NaN],
    ["DOUBLE", "-Infinity", -Infinity],
    ["DOUBLE", "5e-324", 5e-324],
    ["DECIMAL(38,4)", "-98765432109876543210.12345", "-98765432109876543210.1235"],
    ["DECIMAL(4,2)", "1.5e1", "15.00"],
    ["DECIMAL(4,2)", "100.00", INVALID],
    ["DATE", "0000-01-01", "0000-01-01"],
    ["DATE", "2023-02-29", INVALID],
    ["DATETIME", "1969-12-31T23:59:59.9999999+08:00", "1969-12-31 23:59:59.999999"],
    ["DATETIME", "9999-12-31 23:59:59.5", "9999-12-31 23:59:59.500000"],
    ["VARCHAR(6)", "😀😀", INVALID],
    ["VARCHAR(8)", "😀😀", "😀😀"],
    ["STRING", "\\N", null],
    ["STRING", "\uFEFFa", "\uFEFFa"],
    ["STRING", '"a\\n"\r', '"a\\n"\r'],
    ["VARBINARY", "AAkK/w==", Buffer.from([0, 9, 10, 255])],
    ["JSON", '{"b":1,"a":[1.5,null]}', '{"a": [1.5, null], "b": 1}'],
    ["JSON", "123", '"123"'],
    ["JSON", "{bad", INVALID],
    ["ARRAY<STRING>", '["a,b","c""]\\",null,"null"]', '["a,b","c\\"]\\\\",null,"null"]'],
    ["ARRAY<STRING>", '["a", "b"]', INVALID],
    ["ARRAY<ARRAY<DATE>>", '[["2024-01-01"],[],null]', '[["2024-01-01"],[],null]'],
    ["MAP<INT,STRING>", '{7:"a",7:null}', "{7:null}"],
    ["MAP<INT,ARRAY<INT>>", "{7:[1,2]}", INVALID],
    ["STRUCT<a INT>", '{"a":1}', expect.stringContaining("Unsupported CSV type")],
  ])("%s from %j", async (type, text, expected) => {
    expect(await stored(type, `1\t${text}\n`)).toEqual(expected);
  });

  const quoting = { column_separator: ",", enclose: '"', escape: "\\" };
  test.each<[Headers, string, unknown]>([
    [{ column_separator: "\\t" }, "1\\ta\tb", "a\tb"],
    [{ column_separator: "\\x0102", row_delimiter: "0x0D0A" }, "1\x01\x02a\nb\r\n", "a\nb"],
    [{ skip_header: "1", trim_space: "true" }, "id\tv\n\n1\t a ", "a"],
    [quoting, '1,"a,""b\n"\n', 'a,"b\n'],
    [quoting, '1,""\n', ""],
    [quoting, "1,\\N\n", "N"],
    [quoting, '1,"\\\\N"\n', null],
    [quoting, '1,"a"\r\n', 'a"'],
  ])("with %j, %j", async (headers, body, expected) => {
    expect(await stored("STRING", body, headers)).toEqual(expected);
  });

  test("an empty line is skipped, and invalid UTF-8 is filtered", async () => {
    const table = await createTable("(v STRING)");
    const reply = await load(table, Buffer.from("a\n\n\xff\n", "latin1"), { max_filter_ratio: "1" });
    expect(reply).toMatchObject({ NumberTotalRows: 2, NumberFilteredRows: 1 });
  });
});

describe("JSON", () => {
  const json = { format: "json" };

  test.each<Case>([
    ["BIGINT", "9007199254740993", "9007199254740993"],
    ["INT", '"2.9"', 2],
    ["INT", "true", INVALID],
    ["DOUBLE", '"NaN"', Number.NaN],
    ["DECIMAL(38,4)", "98765432109876543210.1234", "98765432109876543210.1234"],
    ["STRING", '"\\\\N\\t\\u0000"', "\\N\t\0"],
    ["STRING", "true", "1"],
    ["STRING", '{"a": [1.50]}', '{"a":[1.50]}'],
    ["JSON", '"{}"', '"{}"'],
    ["JSON", "null", null],
    ["ARRAY<INT>", '"[1]"', INVALID],
    ["ARRAY<TINYINT>", '[1,"x",999]', "[1,null,null]"],
    ["MAP<INT,ARRAY<DECIMAL(9,2)>>", '{"7":[1,"2.5"]}', "{7:[1.00,2.50]}"],
    ["STRUCT<z INT, a STRING>", '{"a":"x","Z":1}', '{"z":null,"a":"x"}'],
    ["STRUCT<z ARRAY<INT>>", "null", null],
  ])("%s from %s", async (type, text, expected) => {
    expect(await stored(type, `{"id":1,"v":${text}}`, json)).toEqual(expected);
  });

  test("keys are case-sensitive, the first wins, and a missing one is NULL and not the default", async () => {
    const table = await createTable(`(id INT, v INT DEFAULT "5") DUPLICATE KEY (id)`);
    await load(table, '{"id":1,"V":1}\n{"v":2,"v":3,"id":2}', json);
    await load(table, '{"id":3}', { ...json, columns: "id" });
    expect(await contents(table)).toEqual([
      [1, null],
      [2, 2],
      [3, 5],
    ]);
  });

  test.each(['[{"id":1}]', '\uFEFF{"id":1}', '{"id":1}\n{"id":'])(
    "%j fails the load whatever the ratio",
    async (body) => {
      const table = await createTable("(id INT)");
      expect(await load(table, body, { ...json, max_filter_ratio: "1" })).toMatchObject({ Status: "Fail" });
    },
  );

  test("json_root, strip_outer_array and jsonpaths find the fields", async () => {
    const headers = {
      ...json,
      json_root: "$.rows",
      strip_outer_array: "true",
      jsonpaths: '["$.n", "$.a.b[1]"]',
    };
    expect(await stored("STRING", '{"rows":[{"n":1,"a":{"b":["x","y"]}}]}', headers)).toBe("y");
  });
});
