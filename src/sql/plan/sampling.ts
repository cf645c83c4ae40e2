import { randomInt } from "node:crypto";
import type { Relation } from "../../connect/gen/relations.ts";
import { toLiteral } from "../../connect/literal-proto.ts";
import { requireEntries, requireFraction, requireLong, requireNames, requireOptions } from "../arguments.ts";
import { toExpression } from "../column-arguments.ts";
import { wrongArgument } from "../column-expression.ts";
import type { SampleOptions, SeedOptions } from "../frame-options.ts";
import { relation } from "./relation.ts";

export function sample(input: Relation, fraction: unknown, options?: SampleOptions): Relation {
  const { withReplacement = false, seed } = requireOptions("sample()", options, ["withReplacement", "seed"]);
  const upperBound = requireFraction("sample()", fraction, withReplacement ? Infinity : 1);
  return relation({ sample: { input, upperBound, withReplacement, seed: seedOf("sample()", seed) } });
}

export function randomSplit(input: Relation, weights: unknown, options?: SeedOptions): Relation[] {
  const receiver = "randomSplit()";
  const shares = Array.isArray(weights)
    ? weights.map((weight) => requireFraction(receiver, weight, Infinity))
    : [];
  const total = shares.reduce((sum, share) => sum + share, 0);
  if (total === 0) throw wrongArgument(receiver, "an array of weights whose sum is above 0", weights);
  const seed = seedOf(receiver, requireOptions(receiver, options, ["seed"]).seed);
  let before = 0;
  return shares.map((share) => {
    const lowerBound = before / total;
    before += share;
    return relation({
      sample: { input, lowerBound, upperBound: before / total, seed, deterministicOrder: true },
    });
  });
}

export function sampleBy(
  input: Relation,
  column: unknown,
  fractions: unknown,
  options?: SeedOptions,
): Relation {
  const receiver = "sampleBy()";
  return relation({
    sampleBy: {
      input,
      col: toExpression(column, receiver),
      fractions: requireEntries(receiver, "a fraction for each value", fractions).map(
        ([stratum, fraction]) => ({
          stratum: toLiteral(stratum),
          fraction: requireFraction(receiver, fraction),
        }),
      ),
      seed: seedOf(receiver, requireOptions(receiver, options, ["seed"]).seed),
    },
  });
}

export function deduplicate(
  receiver: string,
  input: Relation,
  subset: readonly unknown[],
  withinWatermark = false,
): Relation {
  const isWholeRow = subset.every((name) => name === undefined);
  const columnNames = isWholeRow ? [] : requireNames(receiver, subset);
  return relation({ deduplicate: { input, columnNames, allColumnsAsKeys: isWholeRow, withinWatermark } });
}

/** A missing seed is chosen here and not by Spark, so that every action on the DataFrame sees the same sample. */
function seedOf(receiver: string, seed: unknown = randomInt(2 ** 47)): bigint {
  return requireLong(receiver, seed);
}
