import { describe, expect, test } from "vitest";
import { DATABASES, type WriteTuning } from "../support/databases.ts";
import { testSession } from "../support/spark.ts";
import { collectWarnings, formatsOf, save, tableWith, valuesOf } from "./support.ts";

const spark = await testSession({ "spark.sql.session.timeZone": "Asia/Shanghai" });

/** A frame `(id, v)` with one row for each Spark SQL expression. */
const frameOf = (values: string[]) =>
  spark.range(1).selectExpr(`posexplode(array(${values.join(", ")})) AS (id, v)`);
const literal = (text: string) => `CAST(X'${Buffer.from(text).toString("hex")}' AS STRING)`;
const json = (expected: unknown) =>
  expect.toSatisfy((text) => expect(JSON.parse(text)).toEqual(expected) ?? true);
/** Doris prints every digit of a time, and a space between items. */
const plainly = (type: string, value: unknown) =>
  typeof value === "string" && /DATETIME|ARRAY<DECIMAL/.test(type)
    ? value.replace(/(?<=:\d\d)\.0{6}|(?<=,) /g, "")
    : value;
const INSTANT = "TIMESTAMP '2024-03-01 00:00:00Z'";

/** The column's type, the values written, and what SELECT then gives. */
const STORED: Record<string, [string, string[], unknown[], WriteTuning?]> = {
  "a tab and a newline": ["STRING", [literal("a\tb\nc\r")], ["a\tb\nc\r"]],
  "NULL and its lookalikes": ["STRING", ["NULL", "''", "'null'", literal("\\N")], [null, "", "null", "\\N"]],
  "two emoji in eight bytes": ["VARCHAR(8)", ["'😀😀'"], ["😀😀"]],
  "an instant in the session's zone": ["DATETIME", [INSTANT], ["2024-03-01 08:00:00"]],
  "a TIMESTAMP_NTZ, unmoved": [
    "DATETIME",
    ["TIMESTAMP_NTZ '2024-03-01 10:00:00.123456'", "TIMESTAMP_NTZ '1969-12-31 23:59:59.999999'"],
    ["2024-03-01 10:00:00.123456", "1969-12-31 23:59:59.999999"],
    { shared: { timezone: "America/New_York" } },
  ],
  "both sides of daylight-saving changes, and local mean time": [
    "DATETIME",
    [
      "2024-03-10 06:59:59",
      "2024-03-10 07:00:00",
      "2024-11-03 05:30:00",
      "2024-11-03 06:30:00",
      "1500-01-01 12:00:00",
    ].map((time) => `TIMESTAMP '${time}Z'`),
    [
      "2024-03-10 01:59:59",
      "2024-03-10 03:00:00",
      "2024-11-03 01:30:00",
      "2024-11-03 01:30:00",
      "1500-01-01 07:03:58",
    ],
    { shared: { timezone: "America/New_York" } },
  ],
  "an instant at an offset, as text": [
    "STRING",
    [INSTANT],
    ["2024-02-29 20:30:00"],
    { shared: { timezone: "-03:30" } },
  ],
  "the first and last dates": [
    "DATE",
    ["DATE '0001-01-01'", "DATE '1582-10-10'", "DATE '9999-12-31'"],
    ["0001-01-01", "1582-10-10", "9999-12-31"],
  ],
  "wide decimals": [
    "DECIMAL(38,4)",
    ["-2.5", "98765432109876543210.1234"],
    ["-2.5000", "98765432109876543210.1234"],
  ],
  "wide decimals in an array": [
    "ARRAY<DECIMAL(38,4)>",
    ["array(-2.5, 98765432109876543210.1234)"],
    ["[-2.5000,98765432109876543210.1234]"],
  ],
  "2^100": ["LARGEINT", [`'${2n ** 100n}'`, `'${-(2n ** 127n)}'`], [`${2n ** 100n}`, `${-(2n ** 127n)}`]],
  "integers beyond 2^53": [
    "BIGINT",
    ["9007199254740993", "-9223372036854775808"],
    ["9007199254740993", "-9223372036854775808"],
  ],
  "special doubles": [
    "DOUBLE",
    ["NaN", "Infinity", "-Infinity", "-0.0", "4.9e-324", "1e20"].map((text) => `double('${text}')`),
    [Number.NaN, Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY, -0, 5e-324, 1e20],
  ],
  "a float in a DOUBLE": ["DOUBLE", ["float(0.1)"], [Math.fround(0.1)]],
  "awkward array items": [
    "ARRAY<STRING>",
    ["array('a,b', 'c]', '', NULL, 'null')", "array()", "NULL"],
    [json(["a,b", "c]", "", null, "null"]), "[]", null],
  ],
  "a struct in another order and case": [
    "STRUCT<z INT, a STRING, t DATETIME>",
    [`named_struct('T', ${INSTANT}, 'a', 'x')`, "NULL"],
    [json({ z: null, a: "x", t: "2024-03-01 08:00:00" }), null],
  ],
  "a map with a NULL value": ["MAP<INT,STRING>", ["map(7, CAST(NULL AS STRING))"], ["{7:null}"]],
  "documents and other text in JSON": [
    "JSON",
    [literal('{"k":\n[1,2]}'), "''", "'{bad'", `'"quoted"'`, "NULL", "'null'"],
    [json({ k: [1, 2] }), '""', '"{bad"', '"quoted"', null, null],
  ],
  "bare JSON values": ["JSON", ["'12'", "'true'", "'12 monkeys'"], ["12", "true", '"12 monkeys"']],
  "a struct in JSON": [
    "JSON",
    [`named_struct('n', int(NULL), 't', TIMESTAMP_NTZ '2024-03-01 10:00:00.123456')`],
    [json({ n: null, t: "2024-03-01 10:00:00.123456" })],
  ],
  bytes: [
    "VARBINARY",
    ["X'00090AFF'", "X''", "NULL"],
    [Buffer.from("00090aff", "hex"), Buffer.alloc(0), null],
  ],
  "a declared type": ["INT", ["1.9"], [1], { shared: { "column.types": "V INT" } }],
};

/** The column's type, the value written, and a part of the error. */
const REFUSED: Record<string, [string, string, string, WriteTuning?]> = {
  "a string too long": ["VARCHAR(4)", "'abcde'", '"abcde" to column `v`'],
  "two emoji in six bytes": ["VARCHAR(6)", "'😀😀'", "it takes 8 bytes"],
  "an item too long": ["ARRAY<VARCHAR(4)>", "array('abcde')", '"abcde" to column `v`'],
  "an item out of range, even when bad rows are tolerated": [
    "ARRAY<TINYINT>",
    "array(300)",
    "300 to column `v`",
    { properties: { max_filter_ratio: "1" } },
  ],
  "NaN in a DECIMAL": ["DECIMAL(10,2)", "double('NaN')", "NaN to column `v`"],
  "a fraction in an INT": ["INT", "1.9", "1.9 to column `v`"],
  "the year 10000 once the zone is applied": [
    "DATETIME",
    "TIMESTAMP '9999-12-31 23:00:00Z'",
    "10000-01-01 07:00:00",
  ],
  "invalid UTF-8": ["STRING", "CAST(X'61FF' AS STRING)", "0x61ff to column `v`"],
  "NULL in a NOT NULL column": ["INT NOT NULL", "int(NULL)", "NULL to column `v`"],
};

describe.each(DATABASES)("$format", (db) => {
  // Doris has no column for bytes.
  const stored = Object.entries(STORED).filter(([, [type]]) => db.format !== "doris" || type !== "VARBINARY");

  describe.concurrent.each(formatsOf(db))("in %s", (format) => {
    const inFormat = (tuning?: WriteTuning) => ({ ...tuning, properties: { format, ...tuning?.properties } });

    test.each(stored)("stores %s", async (_, [type, values, expected, tuning]) => {
      const table = await tableWith(db, `v ${type}`);
      await save(db, frameOf(values), table, inFormat(tuning));
      expect((await valuesOf(table)).map((value) => plainly(type, value))).toEqual(expected);
    });

    test.each(Object.entries(REFUSED))("refuses %s", async (_, [type, value, message, tuning]) => {
      const table = await tableWith(db, `v ${type}`);
      const error = await save(db, frameOf([value]), table, inFormat(tuning)).catch((thrown) => thrown);
      expect(error).toMatchObject({ name: "InvalidInputError", message: expect.stringContaining(message) });
      expect(await table.count()).toBe(0);
    });

    test("leaves bad values to the server when asked to", async () => {
      const frame = frameOf(["'1'", "'1.9'", "'x'", "'300'"]);
      const [filtered, nulled] = [await tableWith(db, "v TINYINT"), await tableWith(db, "v TINYINT")];
      const report = await save(db, frame, filtered, inFormat({ properties: { max_filter_ratio: "0.8" } }));
      await save(db, frame, nulled, inFormat({ properties: { strict_mode: "false" } }));
      expect([report.rowsFiltered, await valuesOf(filtered)]).toEqual([3, [1]]);
      expect(await valuesOf(nulled)).toEqual([1, null, null, null]);
    });

    test("keeps an empty string that is the whole row", async () => {
      const table = await db.createTable("(v VARCHAR(9)) DUPLICATE KEY (v) DISTRIBUTED BY HASH(v)");
      await save(db, frameOf(["''", "'a'"]).select("v"), table, inFormat());
      expect(await valuesOf(table)).toEqual(["", "a"]);
    });

    test("writes VARIANT as JSON", async ({ skip }) => {
      skip((await spark.version()).startsWith("3."), "VARIANT came with Spark 4");
      const table = await tableWith(db, "v JSON");
      await save(
        db,
        frameOf([`parse_json('{"a":[1,null]}')`, "parse_json('7')", `parse_json('"7"')`]),
        table,
        inFormat(),
      );
      expect(await valuesOf(table)).toEqual([json({ a: [1, null] }), "7", '"7"']);
    });
  });

  test("warns once when digits after the point are rounded away", async () => {
    const warnings = collectWarnings();
    const table = await tableWith(db, "v DECIMAL(5,2)");
    await save(db, frameOf(["1.005", "-1.005"]), table);
    expect(await valuesOf(table)).toEqual(["1.01", "-1.01"]);
    expect(warnings).toEqual([expect.stringMatching(/column `v`.*1\.005 is stored as 1\.01/)]);
  });

  test("a declared type never turns a value into NULL, even with ANSI mode off", async () => {
    const lax = await spark.newSession();
    await lax.conf.set("spark.sql.ansi.enabled", "false");
    const frame = lax.range(1).selectExpr("id", "array('1', 'x') AS v");
    const saving = save(db, frame, await tableWith(db, "v ARRAY<INT>"), {
      shared: { "column.types": "v ARRAY<INT>" },
    });
    await expect(saving.finally(() => lax.stop())).rejects.toThrow("column `v` to INT: x");
  });

  test("sends nothing for an empty frame", async () => {
    const report = await save(db, frameOf(["1"]).where("v > 1"), await tableWith(db, "v INT"));
    expect(report).toMatchObject({ rowsLoaded: 0, labels: [] });
  });
});
