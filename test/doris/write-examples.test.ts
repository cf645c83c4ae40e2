import { expect, test } from "vitest";
import { sql } from "../support/doris.ts";
import { runExample } from "../support/examples.ts";

async function rowsAfter(example: string, query: string) {
  const { database } = await runExample(`doris/${example}`);
  return (await sql(query.replace("FROM ", `FROM ${database}.`))).map((row) => Object.values(row).join(" "));
}

test.each(["write", "stream", "passthrough"])("%s", async (example) => {
  expect(await rowsAfter(example, "SELECT * FROM orders ORDER BY id")).toEqual([
    "1 tea",
    "2 milk",
    "3 bread",
  ]);
});

test("expressions", async () => {
  const query = "SELECT c1, bitmap_to_string(b), hll_cardinality(h) FROM visits ORDER BY c1";
  expect(await rowsAfter("expressions", query)).toEqual(["1 13,23 1", "2 23 1"]);
});
