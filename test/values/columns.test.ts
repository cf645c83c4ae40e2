import { describe, expect, test } from "vitest";
import { DATABASES, type WriteTuning } from "../support/databases.ts";
import { testSession } from "../support/spark.ts";
import { formatsOf, save, tableWith } from "./support.ts";

const spark = await testSession();
const rowOf = (...columns: string[]) => spark.range(1).selectExpr(...columns);

describe.each(DATABASES)("$format", (db) => {
  describe.concurrent.each(formatsOf(db))("in %s", (format) => {
    const properties = { format };

    test("matches by name, and lets the server fill in ids and defaults", async () => {
      const table = await db.createTable(
        `(id BIGINT NOT NULL AUTO_INCREMENT, a INT, b STRING, c INT DEFAULT "5") PRIMARY KEY (id) DISTRIBUTED BY HASH(id)`,
      );
      await save(db, rowOf("'x' AS b", "2 AS a"), table, { properties });
      expect(await table.rows()).toEqual([{ id: expect.stringMatching(/^\d+$/), a: 2, b: "x", c: 5 }]);
    });

    test("takes keywords, spaces, punctuation, CJK and another letter case in names", async () => {
      const names = ["order", "unit price", "城市", "a,b.c", 'say "hi"', "MixedCase"];
      const table = await tableWith(db, names.map((name) => `\`${name}\` STRING`).join(", "));
      const frame = rowOf("1", ...names.map((_, index) => `${index}`)).toDF(
        "ID",
        ...names.map((name) => name.toUpperCase()),
      );
      await save(db, frame, table, { properties });
      expect(await table.rows()).toEqual([
        { id: 1, ...Object.fromEntries(names.map((name, index) => [name, `${index}`])) },
      ]);
    });

    test("fills BITMAP and HLL columns from integers and from anything else", async () => {
      const table = await db.createTable(
        "(id INT, n BITMAP BITMAP_UNION, s BITMAP BITMAP_UNION, h HLL HLL_UNION) AGGREGATE KEY (id) DISTRIBUTED BY HASH(id)",
      );
      const frame = spark
        .range(3)
        .selectExpr("1 AS id", "id * 4000000000 AS n", "concat('u', id % 2) AS s", "id > 0 AS h");
      await save(db, frame, table, { properties });
      const columns = "bitmap_to_string(n) AS n, bitmap_count(s) AS s, hll_cardinality(h) AS h";
      expect(await db.sql(`SELECT ${columns} FROM ${table.identifier}`)).toEqual([
        { n: "0,4000000000,8000000000", s: "2", h: "2" },
      ]);

      const negative = save(db, frame.selectExpr("id", "-1 AS n"), table, {
        properties: { format, max_filter_ratio: "1" },
      });
      await expect(negative).rejects.toThrow("-1 to column `n`");
    });

    test("mixes upserts and deletes, and refuses any other operation", async () => {
      const table = await db.createTable("(id INT NOT NULL, v INT) PRIMARY KEY (id) DISTRIBUTED BY HASH(id)");
      const write = (rows) =>
        save(db, spark.createDataFrame(rows, "op STRING, id INT, v INT"), table, {
          properties,
          shared: { "write.op.column": "OP" },
        });
      await write([
        ["upsert", 1, 1],
        ["upsert", 2, 2],
      ]);
      await write([
        ["DELETE", 1, null],
        ["upsert", 2, 3],
      ]);
      await expect(write([["remove", 2, 4]])).rejects.toThrow('"remove" to column `op`');
      await expect(write([[null, 2, 4]])).rejects.toThrow("NULL to column `op`");
      expect(await table.rows()).toEqual([{ id: 2, v: 3 }]);
    });
  });

  test.concurrent.each<[string, string[], RegExp, WriteTuning?]>([
    ["an unknown column", ["1 AS id", "1 AS score", "1 AS zz"], /no `zz` in table/],
    ["a misspelt column", ["1 AS id", "1 AS scroe"], /`scroe`.*nearest name is `score`/],
    ["two columns of one name", ["1 AS id", "1 AS score", "2 AS SCORE"], /`score` is ambiguous/],
    ["a missing key", ["1 AS score"], /`id`.*part of the key/],
    ["a missing NOT NULL column", ["1 AS id"], /`score`.*NOT NULL/],
    ["a type with no conversion", ["1 AS id", "current_date() AS score"], /date to column `score`.*Cast it/],
    ["text for an array", ["1 AS id", "1 AS score", "'[1]' AS tags"], /string to column `tags`.*from_json/],
    [
      "an unknown struct field",
      ["1 AS id", "1 AS score", "named_struct('lt', 1) AS place"],
      /`lt`.*nearest name is `lat`/,
    ],
    [
      "a listed column that the frame lacks",
      ["1 AS id"],
      /no `score` in the DataFrame/,
      { shared: { columns: "id,score" } },
    ],
    [
      "a declared type for no column",
      ["1 AS id", "1 AS score"],
      /no `scor`.*column\.types/,
      { shared: { "column.types": "scor INT" } },
    ],
    [
      "an operation that is not text",
      ["1 AS id", "1 AS score", "1 AS op"],
      /"upsert" and "delete", not int/,
      { shared: { "write.op.column": "op" } },
    ],
    [
      "an unknown time zone",
      ["1 AS id", "1 AS score"],
      /Mars\/Olympus/,
      { shared: { timezone: "Mars/Olympus" } },
    ],
  ])("refuses %s before it runs the query", async (_, columns, message, tuning) => {
    const table = await db.createTable(
      "(id INT NOT NULL, score INT NOT NULL, tags ARRAY<INT>, place STRUCT<lat INT>) PRIMARY KEY (id) DISTRIBUTED BY HASH(id)",
    );
    const neverRun = spark
      .range(1)
      .where("raise_error(string(id)) IS NULL")
      .selectExpr(...columns);
    const error = await save(db, neverRun, table, tuning).catch((thrown) => thrown);
    expect(error).toMatchObject({ name: "InvalidInputError", message: expect.stringMatching(message) });
  });

  test("writes only the listed columns, and a partial update needs no others", async () => {
    const table = await db.createTable(
      "(id INT NOT NULL, name STRING, score INT NOT NULL) PRIMARY KEY (id) DISTRIBUTED BY HASH(id)",
    );
    await save(db, rowOf("1 AS id", "'old' AS name", "100 AS score"), table);
    const update = rowOf("'new' AS NAME", "0 AS score", "1 AS id", "1 AS other");
    await save(db, update, table, { partial: true, shared: { columns: "id, `name`" } });
    expect(await table.rows()).toEqual([{ id: 1, name: "new", score: 100 }]);
  });
});
