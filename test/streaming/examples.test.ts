import { expect, test } from "vitest";
import { runExample } from "../support/examples.ts";
import { sql } from "../support/starrocks.ts";

async function outcomeOf(example: string, table: string) {
  const { database, stdout } = await runExample(`starrocks/${example}`);
  const rows = await sql(`SELECT * FROM ${database}.${table} ORDER BY 1`);
  return { stdout, rows: rows.map((row) => Object.values(row).join(" ")) };
}

test("stream", async () => {
  const { rows } = await outcomeOf("stream", "score_board");
  expect(rows).toEqual(["3 starrocks 100", "4 spark 100"]);
});

test("stream-windows", async () => {
  const { rows, stdout } = await outcomeOf("stream-windows", "page_views");
  expect(rows).toEqual([
    "2024-03-01 10:00:00 home 3",
    "2024-03-01 10:01:00 docs 1",
    "2024-03-01 10:30:00 home 1",
  ]);
  expect(stdout).toContain("Batch 0: 3 views changed 2 counts.");
});

test("stream-kafka", async () => {
  const { rows, stdout } = await outcomeOf("stream-kafka", "orders");
  expect(rows).toEqual(["1 tea", "2 milk", "3 bread"]);
  expect(stdout).toContain("The first run loaded 3 rows.\nThe second run loaded 0 rows.");
});
