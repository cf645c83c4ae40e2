import fc from "fast-check";
import { expect, test } from "vitest";
import { Expression } from "../../src/connect/gen/expressions.ts";
import { Relation } from "../../src/connect/gen/relations.ts";
import { PlanWriter } from "../../src/connect/plan-writer.ts";

const { expression } = fc.letrec((tie) => ({
  expression: fc.oneof(
    { depthSize: "small" },
    fc.constant({}),
    fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n).map((long) => ({ literal: { long } })),
    fc.double().map((double) => ({ literal: { double } })),
    // Around the sizes at which a length takes one more byte.
    fc
      .tuple(fc.constantFrom(110, 16_370), fc.nat(20))
      .map(([base, more]) => ({ literal: { binary: new Uint8Array(base + more).fill(more) } })),
    fc.record({
      unresolvedFunction: fc.record({
        functionName: fc.string({ unit: "grapheme" }),
        arguments: fc.array(tie("expression"), { maxLength: 4 }),
        isDistinct: fc.boolean(),
      }),
    }),
  ),
}));

test("it writes the same bytes as the plain writer", () => {
  fc.assert(
    fc.property(expression, (message) => {
      const bytes = Expression.encode(message, new PlanWriter()).finish();
      expect(Buffer.compare(bytes, Expression.encode(message).finish())).toBe(0);
    }),
    { seed: 1, numRuns: 500 },
  );
});

test("a plan too deep for the stack is refused", () => {
  let plan: Relation = {};
  for (let i = 0; i < 100_000; i++) plan = { limit: { input: plan } };
  expect(() => Relation.encode(plan, new PlanWriter())).toThrow(/nested too deeply.*withColumns/);
});

test("a plan that doubles at each step is refused", () => {
  let plan: Relation = {};
  for (let i = 0; i < 60; i++) plan = { join: { left: plan, right: plan } };
  expect(() => Relation.encode(plan, new PlanWriter())).toThrow(/too large.*localCheckpoint/);
});
