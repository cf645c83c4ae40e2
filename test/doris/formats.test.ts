import { InvalidInputError } from "sparkrocks";
import { expect, test } from "vitest";
import { sql } from "../support/doris.ts";
import { testSession } from "../support/spark.ts";
import { failureOf, warningsOf } from "../support/writes.ts";
import { setUp } from "./write-support.ts";

const spark = await testSession({ "spark.sql.session.timeZone": "UTC" });
const tableOf = (columns: string) => setUp(`(id INT, ${columns}) DUPLICATE KEY (id) DISTRIBUTED BY HASH(id)`);
const rowOf = (...columns: string[]) => spark.range(1).selectExpr("id", ...columns);
const hex = (text: string) => Buffer.from(text).toString("hex").toUpperCase();
const literal = (text: string) => `CAST(X'${hex(text)}' AS STRING)`;

test.each([
  ["a leading byte order mark", "\ufeffa", "json"],
  ["a CR before the line's end", "a\r", "csv"],
  ["the text \\N", "\\N", "json"],
])("CSV gives way for %s", async (_, value, format) => {
  const { save, table, sent } = await tableOf("v STRING");
  await save(rowOf(`${literal(value)} AS v`).select(...(value.endsWith("\r") ? ["id", "v"] : ["v", "id"])));
  expect(await sql(`SELECT hex(v) AS v FROM ${table.identifier}`)).toEqual([{ v: hex(value) }]);
  expect(sent("format")).toEqual([format]);
});

test.each([
  ["it's\n\ta", "json"],
  ['say "hi"', "arrow"],
  ["C:\\new", "arrow"],
  ["'quoted'", "arrow"],
])("asked for JSON, the array item %j goes as %s", async (value, format) => {
  const { save, table, sent } = await tableOf("v ARRAY<STRING>");
  await save(rowOf(`array(${literal(value)}) AS v`), { "sink.properties.format": "json" });
  expect(await sql(`SELECT hex(v[1]) AS v FROM ${table.identifier}`)).toEqual([{ v: hex(value) }]);
  expect(sent("format")).toEqual([format]);
});

test("Arrow takes other widths, scales and text, in slices, and leaves what CSV leaves", async () => {
  const columns = `small TINYINT, wide BIGINT, huge LARGEINT, price DECIMAL(12,3), ratio FLOAT, flag BOOLEAN, day DATE,
    at DATETIME(6), parsed DATETIME(3), nothing ARRAY<INT>, list ARRAY<BIGINT>, pair STRUCT<z:INT,a:STRING>, tags MAP<STRING,BOOLEAN>`;
  const frame = spark
    .range(0, 20, 1, 1)
    .selectExpr(
      "id",
      "id - 9 AS small",
      "IF(id % 3 = 0, NULL, int(-id)) AS wide",
      "id * -3 AS huge",
      "CAST(-id / 4 AS DECIMAL(6,2)) AS price",
      "id / 8 AS ratio",
      "IF(id % 5 = 0, NULL, id % 2 = 0) AS flag",
      "concat('1969-01-', id + 1) AS day",
      "IF(id = 4, NULL, timestamp_micros(1709251200123456 + id * 1000000007)) AS at",
      "'2024-03-01 10:00:00.12' AS parsed",
      "NULL AS nothing",
      "IF(id % 4 = 0, NULL, sequence(0, int(id % 3))) AS list",
      "IF(id = 9, NULL, named_struct('a', string(id))) AS pair",
      "map(string(id), id % 3 = 0) AS tags",
    );
  const [byArrow, byCsv] = await Promise.all([tableOf(columns), tableOf(columns)]);
  await byArrow.save(frame, { "sink.properties.format": "arrow", "sink.batch.size": 7 });
  await byCsv.save(frame);
  expect([byArrow.sent("format"), byCsv.sent("format")]).toEqual([["arrow", "arrow", "arrow"], ["csv"]]);
  expect((await byArrow.table.rows())[1]).toMatchObject({
    price: "-0.250",
    at: "2024-03-01 00:16:40.123463",
  });
  expect(await byArrow.table.rows()).toEqual(await byCsv.table.rows());
});

test.each(["csv", "arrow"])(
  "digits beyond a DATETIME's scale are dropped with a warning, in %s",
  async (format) => {
    const { save, lines } = await tableOf("v DATETIME");
    const frame = rowOf("TIMESTAMP '2024-12-31 23:59:59.9' AS v");
    expect(await warningsOf(() => save(frame, { "sink.properties.format": format }))).toEqual([
      expect.stringContaining("lose digits in column `v`"),
    ]);
    expect(await lines()).toEqual(["0 2024-12-31 23:59:59"]);
  },
);

test("VARIANT and IP columns load as text", async () => {
  const { save, lines } = await tableOf("v VARIANT, a IPV4, b IPV6");
  await save(rowOf("named_struct('k', 1) AS v", "'10.0.0.1' AS a", "'::1' AS b"), {
    "sink.properties.format": "arrow",
  });
  expect(await lines()).toEqual(['0 {"k":1} 10.0.0.1 ::1']);
});

test.each([
  ["other JSON", "'{}' AS other", "cannot carry column `other`"],
  ["other DATETIME", "TIMESTAMP '1969-01-01' AS other", "cannot carry a time before 1970"],
])("a value that needs Arrow is refused beside %s", async (column, value, message) => {
  const { save, table } = await tableOf(`v DOUBLE, ${column}`);
  const error = await failureOf(save(rowOf("double('NaN') AS v", value)), InvalidInputError);
  expect(error.message).toMatch(new RegExp(`"NaN" to column \`v\`.*${message}`));
  expect(await table.count()).toBe(0);
});
