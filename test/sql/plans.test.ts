import { expect, test, vi } from "vitest";
import * as F from "../../src/functions.ts";
import { DataFrame } from "../../src/sql/data-frame.ts";
import { clientOf, planOf } from "../../src/sql/internals.ts";
import { requiresSpark } from "../../src/sql/plan/notes.ts";
import { deferredRelation, type ResolveContext, relation } from "../../src/sql/plan/relation.ts";
import { resolve } from "../../src/sql/plan/resolve.ts";
import { testSession } from "../support/spark.ts";
import { since, tuples } from "./support.ts";

const spark = await testSession();

/** A DataFrame of 1, then 2, then 3… rows, and what its resolver was told each time. */
function growing() {
  const seen: { purpose: string; above: unknown[] }[] = [];
  const placeholder = deferredRelation(async ({ purpose, ancestors }: ResolveContext) => {
    seen.push({ purpose, above: ancestors.map((node) => Object.keys(node).find((key) => key !== "common")) });
    return planOf(spark.range(seen.length));
  });
  return { frame: new DataFrame(spark, placeholder), seen };
}

test("a placeholder is replaced at each request, knowing its purpose and what is above it", async () => {
  const { frame, seen } = growing();
  const query = frame.where(frame.col("id").geq(0)).select("id").limit(9);
  await query.schema();
  expect(await query.count()).toBe(2);
  await frame.createOrReplaceTempView("stored");
  await frame.write.format("noop").mode("append").save();
  expect(seen).toEqual([
    { purpose: "analyze", above: ["filter", "project", "limit"] },
    { purpose: "execute", above: ["filter", "project", "limit", "aggregate"] },
    { purpose: "store", above: [] },
    { purpose: "execute", above: [] },
  ]);
});

test("a placeholder inside a subquery is replaced", () =>
  since(spark, "4.0", async () => {
    const { frame } = growing();
    expect(await tuples(spark.range(3).where(F.col("id").gt(frame.scalar())))).toEqual([[1n], [2n]]);
  }));

test("a request does not look into a plan with no placeholder", async () => {
  const read = vi.fn(() => 1n);
  const range = Object.defineProperty({ step: 1n }, "end", { enumerable: true, get: read });
  const plain = planOf(new DataFrame(spark, relation({ range })).limit(1));
  const context = { client: clientOf(spark), purpose: "execute" } as const;
  read.mockClear();
  expect(await resolve(plain, context)).toBe(plain);
  const mixed = await resolve(planOf(new DataFrame(spark, plain).union(growing().frame)), context);
  expect(mixed.setOp?.leftInput).toBe(plain);
  expect(read).not.toHaveBeenCalled();
});

test("the newest feature in a plan is the one that the error names", async () => {
  const inner = new DataFrame(
    spark,
    requiresSpark(relation({ range: { end: 1n, step: 1n } }), "9.10", "Time travel"),
  );
  const outer = new DataFrame(spark, requiresSpark(planOf(inner.limit(1)), "9.2", "Teleporting"));
  await expect(outer.distinct().schema()).rejects.toThrow(
    `Time travel needs Spark 9.10 or later; the server runs ${await spark.version()}.`,
  );
});

test("40 chained withColumn calls work; 1,000 are refused, and work as one withColumns", async () => {
  const chain = (length: number) =>
    Array.from({ length }).reduce<DataFrame>(
      (frame) => frame.withColumn("n", F.col("n").plus(1)),
      spark.createDataFrame([{ n: 0 }]),
    );
  expect(await tuples(chain(40))).toEqual([[40]]);
  for (const length of [1000, 20_000]) {
    await expect(chain(length).count()).rejects.toMatchObject({
      name: "InvalidInputError",
      message: expect.stringContaining("withColumns"),
    });
  }
  const columns = Object.fromEntries(Array.from({ length: 1000 }, (_, index) => [`c${index}`, F.lit(index)]));
  expect(await spark.range(1).withColumns(columns).columns()).toHaveLength(1001);
});
