import { afterAll, describe, expect, test } from "vitest";
import { starRocksDatabase as db } from "../support/databases.ts";
import { startFaultProxy } from "../support/fault-proxy.ts";
import { testSession } from "../support/spark.ts";
import { collectWarnings, FORMATS, save, tableWith, valuesOf } from "./support.ts";

const spark = await testSession({ "spark.sql.execution.arrow.useLargeVarTypes": "true" });
const proxy = await startFaultProxy(db.cluster.feHttp);
afterAll(() => proxy.close());

const stringsOf = (...values: (string | null)[]) =>
  spark
    .createDataFrame(
      values.map((value, id) => [id, value, "end"]),
      "id INT, v STRING, w STRING",
    )
    .coalesce(1);

/** Writes, and gives the loads that reached the BE. */
async function loadsOf(frame, table, properties: Record<string, string> = {}) {
  await save(db, frame, table, { feHttp: proxy.address, properties, maxRetries: 1 });
  return proxy.matching({ hop: "be", path: `${table.name}/_stream_load` });
}

describe.concurrent("delimiters", () => {
  test.each([
    ["\t", "\t"],
    ["\\t", "\t"],
    [",", ","],
    ["\\x01", "\x01"],
    ["\\x01\\x02", "\x01\x02"],
    ["0x0102", "\x01\x02"],
    ["\\u0001", "\x01"],
    [" | ", " | "],
    ["||", "||"],
    ["§", "§"],
  ])("%j is used while the data allows, and dropped when it does not", async (typed, separator) => {
    const table = await tableWith(db, "v STRING, w STRING");
    const properties = { column_separator: typed, row_delimiter: "\\r\\n", format: "Csv" };
    const [load] = await loadsOf(stringsOf("a"), table, properties);
    expect(load.body.toString()).toBe(`${["0", "a", "end"].join(separator)}\r\n`);

    const awkward = [`a${separator}b`, `a${separator.slice(0, -1)}`, "a\r", "\r\n"];
    await loadsOf(stringsOf(...awkward).selectExpr("id + 1 AS id", "v", "w"), table, properties);
    expect(await valuesOf(table)).toEqual(["a", ...awkward]);
  });

  test.each([
    [" ", "\\n"],
    ["1", "-"],
    ["N", "\\"],
    ["|", "|"],
    ["|\\n", "\\n"],
    ["\\xFF", "\\n"],
  ])(
    "%j and %j, which could not be told from values or each other, do no harm",
    async (column_separator, row_delimiter) => {
      const table = await tableWith(db, "v DATETIME, w INT");
      const frame = spark
        .range(1)
        .selectExpr("-1 AS id", "TIMESTAMP_NTZ '2024-01-01 10:00:00' AS v", "int(NULL) AS w");
      await loadsOf(frame, table, { column_separator, row_delimiter });
      expect(await table.rows()).toEqual([{ id: -1, v: "2024-01-01 10:00:00", w: null }]);
    },
  );

  test("a write changes format as its batches demand", async () => {
    const table = await tableWith(db, "v STRING");
    const frame = spark
      .range(0, 4, 1, 4)
      .selectExpr("id", "elt(int(id) + 1, 'a', char(9), char(31), 'b') AS v");
    const loads = await loadsOf(frame, table);
    const formats = loads.map(({ headers }) => `${headers.format} ${headers.column_separator}`);
    expect(formats.sort()).toEqual(["csv \\x09", "csv \\x1F", "json undefined"]);
    expect(await valuesOf(table)).toEqual(["a", "\t", "\x1f", "b"]);
  });
});

describe.concurrent("beside a VARBINARY column", () => {
  const withBytes = (frame) => frame.selectExpr("*", "X'00090AFF' AS b");

  test.each([[["\\N", "", null, "x"]], [["\t\n\x1f\x1e"]], [["\t\n\x1f\x1e", "\\N", ""]]])(
    "the strings %j arrive",
    async (values) => {
      const table = await tableWith(db, "v STRING, w STRING, b VARBINARY");
      await save(db, withBytes(stringsOf(...values)), table, { properties: { format: "json" } });
      const b = Buffer.from("00090aff", "hex");
      expect(await table.rows()).toEqual(values.map((v, id) => ({ id, v, w: "end", b })));
    },
  );

  test("arrays and maps arrive", async () => {
    const table = await tableWith(db, "v ARRAY<ARRAY<STRING>>, m MAP<STRING,DATE>, b VARBINARY");
    const items = [['a,"b', "c]", "", null, "null", "\\N", "\t"], [], null];
    const frame = spark
      .createDataFrame([[1, items]], "id INT, v ARRAY<ARRAY<STRING>>")
      .selectExpr("*", "map('k:,}', DATE '2024-03-01') AS m");
    await save(db, withBytes(frame), table, { properties: { column_separator: "," } });
    const [row] = await db.sql(
      `SELECT v[1][1] AS first, v[1][6] AS marker, array_length(v[1]) AS n, v[3] IS NULL AS absent, m['k:,}'] AS day, hex(b) AS b FROM ${table.identifier}`,
    );
    expect(row).toEqual({ first: 'a,"b', marker: "\\N", n: 7, absent: 1, day: "2024-03-01", b: "00090AFF" });
  });

  test.each([
    ["STRUCT<a INT>", "named_struct('a', 1)", /CSV cannot carry column `v`.*JSON cannot carry column `b`/],
    ["MAP<INT,ARRAY<INT>>", "map(1, array(1, 2))", /CSV cannot carry column `v`/],
    ["JSON", "'12'", /"12" to column `v`.*cannot carry column `b`/],
  ])("what has no exact form is refused: %s", async (type, value, message) => {
    const table = await tableWith(db, `v ${type}, b VARBINARY`);
    await expect(
      save(db, withBytes(spark.range(1).selectExpr("id", `${value} AS v`)), table),
    ).rejects.toThrow(message);
    expect(await table.count()).toBe(0);
  });
});

describe.each(FORMATS)("load properties, in %s", (format) => {
  test.concurrent.each([
    [
      { enclose: '"', escape: "\\", strip_outer_array: "true", json_root: "$", skip_header: "0" },
      { v: ' "a\\" ', w: "end" },
    ],
    [{ trim_space: "TRUE" }, { v: '"a\\"', w: "end" }],
    [{ columns: "w, ID, v" }, { v: ' "a\\" ', w: "end" }],
    [{ columns: "id, t, `u`, V = concat(u, ',=', length(t)), w='x'" }, { v: "end,=6", w: "x" }],
    [
      { jsonpaths: '["$.id", "$.w"]', columns: "id, v" },
      { v: "end", w: null },
    ],
    [{ jsonpaths: '["$.id", "$.w", "$.v"]' }, { v: "end", w: ' "a\\" ' }],
  ])("%j has its meaning", async (properties, expected) => {
    const table = await tableWith(db, "v STRING, w STRING");
    await save(db, stringsOf(' "a\\" '), table, { properties: { format, ...properties } });
    expect(await table.rows()).toEqual([{ id: 0, ...expected }]);
  });

  test("a field that nothing reads gets a warning", async () => {
    const warnings = collectWarnings();
    await save(db, stringsOf("a"), await tableWith(db, "v STRING, w STRING"), {
      properties: { format, columns: "id, v, ww" },
    });
    expect(warnings).toEqual([expect.stringMatching(/`ww`.*not stored/)]);
  });
});

test.concurrent.each([
  [{ skip_header: "1" }, "would drop rows"],
  [{ json_root: "$.data" }, "json_root"],
  [{ jsonpaths: '["$.v.inner"]' }, "must name a DataFrame column"],
  [{ column_separator: "\\x1" }, "two digits"],
  [{ row_delimiter: "#".repeat(51) }, "50 bytes"],
  [{ columns: "v, id, t, w=t" }, "`v` is at another position"],
  [{ columns: "id, t" }, "neither by name nor in number"],
  [{ columns: "id, v, w, x=1" }, "no `x` in table"],
  [{ columns: "id, f(v)" }, 'Cannot read "f(v)"'],
])("%j is refused", async (properties, message) => {
  await expect(
    save(db, stringsOf("a"), await tableWith(db, "v STRING, w STRING"), { properties }),
  ).rejects.toThrow(message);
});

test("a generated column is computed by the server, and refused as input", async () => {
  const table = await tableWith(db, "v STRING, w STRING AS upper(v)");
  await expect(save(db, stringsOf("a"), table)).rejects.toThrow(/`w`.*is generated/);
  await save(db, stringsOf("a").drop("w"), table);
  expect(await table.rows()).toEqual([{ id: 0, v: "a", w: "A" }]);
});

test("a table with more names than a header holds is written whole, or refused", async () => {
  const names = Array.from({ length: 130 }, (_, index) => `c${index}`.padEnd(250, "_"));
  const table = await tableWith(db, names.map((name) => `${name} INT`).join(", "));
  const frame = spark.range(1).selectExpr("id", ...names.map((name, index) => `${index} AS ${name}`));
  await save(db, frame, table);
  expect((await table.rows()).map(Object.values)).toEqual([[0, ...names.keys()]]);
  await expect(save(db, frame.drop("id"), table)).rejects.toThrow("all of the table's in its own order");
});

test("deletes are refused where the server would insert the rows instead", async () => {
  const table = await db.createTable("(id INT, v INT) UNIQUE KEY (id) DISTRIBUTED BY HASH(id)");
  const frame = spark.range(1).selectExpr("id", "1 AS v", "1 AS __op");
  await expect(save(db, frame, table)).rejects.toThrow("needs a primary key table");
});

test("a column named __op holds the server's own 0 and 1", async () => {
  const table = await db.createTable("(id INT NOT NULL) PRIMARY KEY (id) DISTRIBUTED BY HASH(id)");
  await save(db, spark.range(3), table);
  await save(db, spark.range(2).selectExpr("id", "id AS __op"), table, { shared: { columns: "id" } });
  expect(await valuesOf(table, "id")).toEqual([0, 2]);
});
