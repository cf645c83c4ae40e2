import { readRows, Temporal } from "sparkrocks";
import { describe, expect, test } from "vitest";
import { DATABASES } from "../support/databases.ts";
import { testSession } from "../support/spark.ts";
import { all, load, transportsOf } from "./support.ts";

const spark = await testSession({ "spark.sql.session.timeZone": "America/New_York" });
const TEXTS = ["", "null", "\\N", 'a"b\\', "it's, [x]: {y}\t\n", "\uFEFF城市😀 ", "%_"];
const { Instant, PlainDate } = Temporal;

/** Each column's type in the database and in Spark, and its values. */
type Columns = [database: string, spark: string, values: unknown[]][];

const PLAIN: Columns = [
  ["BOOLEAN", "BOOLEAN", [true, false]],
  ["TINYINT", "TINYINT", [-128, 127]],
  ["SMALLINT", "SMALLINT", [-32768, 32767]],
  ["INT", "INT", [-(2 ** 31), 2 ** 31 - 1, 0]],
  ["BIGINT", "BIGINT", [-(2n ** 63n), 2n ** 63n - 1n, 9007199254740993n, -1n, -4294967296n]],
  ["LARGEINT", "STRING", [String(2n ** 100n), String(1n - 10n ** 38n), "0"]],
  ["FLOAT", "FLOAT", [Math.fround(0.1), Math.fround(3.4028235e38), 2 ** -149, Number.NaN, -Infinity]],
  ["DOUBLE", "DOUBLE", [0.1 + 0.2, Number.MAX_VALUE, Number.MIN_VALUE, Number.NaN, Infinity, 1e21]],
  ["DECIMAL(38,4)", "DECIMAL(38,4)", ["-2.5000", "9876543210987654321098765432109876.1234", "-0.0001"]],
  ["DECIMAL(9,2)", "DECIMAL(9,2)", ["-9999999.99", "0.00"]],
  ["CHAR(5)", "STRING", ["a", "ab ", "", "12345"]],
  ["STRING", "STRING", TEXTS],
];
/** Apart from the floats, since no one load into Doris carries both a NaN and a time before 1970. */
const TIMES: Columns = [
  [
    "DATE",
    "DATE",
    ["0001-01-01", "1582-10-10", "1969-12-31", "2024-02-29", "9999-12-31"].map((day) => PlainDate.from(day)),
  ],
  [
    "DATETIME",
    "TIMESTAMP",
    [
      "2024-03-01T10:00:00.123456Z",
      "1969-12-31T23:59:59.999999Z",
      "2024-03-10T07:00:00Z",
      "2024-11-03T05:30:00Z",
      "1800-01-01T00:00:00Z",
      "9999-12-30T00:00:00.000001Z",
    ].map((time) => Instant.from(time)),
  ],
];
const NESTED: Columns = [
  ["ARRAY<STRING>", "ARRAY<STRING>", [[...TEXTS, null], []]],
  [
    "ARRAY<ARRAY<DECIMAL(38,4)>>",
    "ARRAY<ARRAY<DECIMAL(38,4)>>",
    [[["98765432109876543210.1234", null], [], null]],
  ],
  ["ARRAY<DATETIME>", "ARRAY<TIMESTAMP>", [[Instant.from("2024-07-01T00:00:00.5Z"), null]]],
  ["ARRAY<DOUBLE>", "ARRAY<DOUBLE>", [[Number.NaN, -Infinity, 1e-7, null]]],
  [
    "MAP<INT,STRING>",
    "MAP<INT,STRING>",
    [
      new Map([
        [7, null],
        [8, '}",'],
      ]),
      new Map(),
    ],
  ],
  ["MAP<STRING,ARRAY<BOOLEAN>>", "MAP<STRING,ARRAY<BOOLEAN>>", [new Map([['a":', [true, null, false]]])]],
  [
    "STRUCT<z INT, a STRING, d DATE>",
    "STRUCT<z: INT, a: STRING, d: DATE>",
    [
      { z: 1, a: "null", d: PlainDate.from("2024-01-02") },
      { z: null, a: null, d: null },
    ],
  ],
];
const BYTES = [Uint8Array.of(0, 9, 10, 255, 34, 92), new Uint8Array()];
const BINARY: Columns = [
  ["VARBINARY", "BINARY", BYTES],
  ["ARRAY<VARBINARY>", "ARRAY<BINARY>", [[...BYTES, null]]],
];

/** Temporal values have no properties of their own to compare. */
function plain(value: unknown): unknown {
  if (value instanceof Map || value instanceof Uint8Array) return [...value].map(plain);
  if (Array.isArray(value)) return value.map(plain);
  if (typeof value !== "object" || value === null) return value;
  if (Symbol.toStringTag in value) return `${value[Symbol.toStringTag]} ${value}`;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, plain(item)]));
}

describe.each(DATABASES)("$format", (db) => {
  const native = db.format === "doris" ? { "read.native-types": true } : {};
  const groups = Object.entries({
    plain: PLAIN,
    time: TIMES,
    nested: NESTED,
    ...(db.format === "starrocks" && { binary: BINARY }),
  });

  describe.each(groups)("%s types that we wrote", (_, columns) => {
    const ddl = (side: 0 | 1) => columns.map((column, at) => `c${at} ${column[side]}`).join(", ");
    const rows = Array.from({ length: 8 }, (_, id) => ({
      id,
      ...Object.fromEntries(columns.map(([, , values], at) => [`c${at}`, values[id] ?? null])),
    }));
    const frame = spark.createDataFrame(rows, `id INT, ${ddl(1)}`);
    async function write() {
      const table = await db.createTable(
        `(id INT, ${ddl(0)}) DUPLICATE KEY (id) DISTRIBUTED BY HASH(id) BUCKETS 2`,
      );
      await frame.write.format(db.format).options(table.options).mode("append").save();
      return table;
    }
    let written: ReturnType<typeof write> | undefined;

    // Doris' text for a nested value is ambiguous, so it is refused.
    const hasText = db.format !== "doris" || columns !== NESTED;
    const transports = transportsOf(db).filter(([name]) => name !== "mysql" || hasText);

    test.each(transports)("read back equal over %s, with Spark and without", async (_, transport) => {
      written ??= write();
      const table = await written;
      const read = load(spark, db, table, { ...transport, ...native });
      expect(await read.dtypes()).toEqual(await frame.dtypes());
      expect(plain(await read.orderBy("id").collect())).toEqual(plain(rows));
      const options = { ...table.options, ...transport, ...native, timezone: "America/New_York" };
      const direct = await all(readRows<{ id: number }>(db.format, options));
      expect(plain(direct.sort((a, b) => a.id - b.id))).toEqual(plain(rows));
    });
  });

  test.each(transportsOf(db))(
    "reads skipped and repeated wall times as Spark does, over %s",
    async (_, transport) => {
      const table = await db.createTable("(id INT, t DATETIME) DUPLICATE KEY (id) DISTRIBUTED BY HASH(id)");
      const walls = [
        "2024-03-10 02:30:00",
        "2024-03-10 03:00:00",
        "2024-11-03 01:30:00",
        "2024-11-03 02:00:00",
      ];
      await db.sql(`INSERT INTO ${table.identifier} VALUES ${walls.map((wall, id) => `(${id}, '${wall}')`)}`);
      const times = async (more: object) =>
        (
          await load(spark, db, table, { ...transport, ...native, ...more })
            .orderBy("id")
            .collect()
        ).map(({ t }) => String(t));
      const bySpark = await (await spark.sql(`SELECT ${walls.map((wall) => `TIMESTAMP '${wall}'`)}`)).first();
      expect(await times({})).toEqual(Object.values(bySpark ?? {}).map(String));
      expect((await times({ timezone: "GMT+8" }))[0]).toBe("2024-03-09T18:30:00Z");
      const texts = walls.map((wall) => (db.format === "doris" ? `${wall}.000000` : wall));
      expect(await times({ "column.types": "t STRING" })).toEqual(texts);
    },
  );
});
