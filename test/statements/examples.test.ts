import { expect, test } from "vitest";
import { runExample } from "../support/examples.ts";

test.each([
  [
    "starrocks/sql",
    [
      "Insert: 1 starrocks 100, 2 spark 100, 5 starrocks 100, 6 spark 100",
      "Partial update: 1 starrocks-update 100, 2 spark-update 100, 5 starrocks 100, 6 spark 100",
      "Conditional update: 1 starrocks-update 100, 2 spark-record 101, 5 starrocks 100, 6 spark 100",
    ],
  ],
  ["starrocks/sql-visitors", ["page_uv: page 1 has 3, page 2 has 1", "hll_uv: page 3 has 2, page 4 has 1"]],
  [
    "doris/sql",
    ["Insert: apple 3, dried apple 6, pear 0", "Overwrite: apple 3, dried apple 6", "Buyers: apple 7,9"],
  ],
  ["doris/catalog", ["Has the database: true", "Tables: fruit", "Fruit: apple, pear"]],
])("%s", async (example, lines) => {
  expect((await runExample(example)).stdout.trim().split("\n")).toEqual(lines);
});
