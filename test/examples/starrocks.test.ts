import { expect, test } from "vitest";
import { runExample } from "../support/examples.ts";
import { sql } from "../support/starrocks.ts";

async function rowsAfter(example: string, query: string) {
  const { database } = await runExample(`starrocks/${example}`);
  return (await sql(query.replace("FROM ", `FROM ${database}.`))).map((row) => Object.values(row));
}

const SCORES = "SELECT * FROM score_board ORDER BY id";
const visitors = (table: string) =>
  `SELECT page_id, COUNT(DISTINCT visit_users) FROM ${table} GROUP BY page_id ORDER BY page_id`;

test.each([
  [
    "batch",
    SCORES,
    [
      [1, "starrocks", 100],
      [2, "spark", 100],
    ],
  ],
  [
    "partial-update",
    SCORES,
    [
      [1, "starrocks-update", 100],
      [2, "spark-update", 100],
    ],
  ],
  [
    "conditional-update",
    SCORES,
    [
      [1, "starrocks", 100],
      [2, "spark-update", 101],
    ],
  ],
  [
    "bitmap",
    visitors("page_uv"),
    [
      [1, "3"],
      [2, "1"],
    ],
  ],
  [
    "hll",
    visitors("hll_uv"),
    [
      [3, "2"],
      [4, "1"],
    ],
  ],
  ["array", "SELECT * FROM array_tbl", [[1, '["hello","starrocks"]', "[[1,2],[3,4]]"]]],
])("%s", async (example, query, rows) => {
  expect(await rowsAfter(example, query)).toEqual(rows);
});

test("staged-update", async () => {
  const rounds = Array(10).fill(7);
  const untouched = Array.from({ length: 8 }, (_, index) => [
    index + 3,
    `player ${index + 3}`,
    100,
    ...rounds,
  ]);
  expect(await rowsAfter("staged-update", "SELECT * FROM players ORDER BY id")).toEqual([
    [1, "starrocks", 101, ...rounds],
    [2, "spark", 102, ...rounds],
    ...untouched,
  ]);
  expect(await sql("SHOW TABLES FROM temp_db")).toEqual([]);
});
