import type { Expression } from "../connect/gen/expressions.ts";
import type { Relation } from "../connect/gen/relations.ts";

const MAX_LOCAL_BYTES = 64 * 1024;
const MAX_RANGE_ROWS = 10_000n;
const MAX_LITERAL_LENGTH = 256;
const MAX_DEPTH = 32;

/**
 * Whether the plan alone proves its result small: a little data, under steps that neither add rows nor widen them
 * much. Any function may widen a row without bound, as `repeat` does, so a limit proves nothing.
 */
export function isSmall(plan: Relation | undefined, depth = 0): boolean {
  if (!plan || depth > MAX_DEPTH) return false;
  if (plan.localRelation) return (plan.localRelation.data?.length ?? 0) <= MAX_LOCAL_BYTES;
  if (plan.range) {
    const { start = 0n, end = 0n } = plan.range;
    return (end > start ? end - start : start - end) <= MAX_RANGE_ROWS;
  }
  const step =
    plan.project ??
    plan.withColumns ??
    plan.filter ??
    plan.limit ??
    plan.offset ??
    plan.sort ??
    plan.drop ??
    plan.deduplicate ??
    plan.toDf ??
    plan.toSchema ??
    plan.withColumnsRenamed ??
    plan.subqueryAlias ??
    plan.collectMetrics;
  const outputs = plan.project?.expressions ?? plan.withColumns?.aliases?.map(({ expr }) => expr) ?? [];
  return outputs.every(isNarrow) && isSmall(step?.input, depth + 1);
}

function isNarrow(expression: Expression | undefined): boolean {
  if (!expression) return false;
  const { literal, alias, cast, unresolvedAttribute, unresolvedStar } = expression;
  if (literal) {
    return Object.values(literal).every((value) =>
      typeof value === "string" ? value.length <= MAX_LITERAL_LENGTH : typeof value !== "object",
    );
  }
  return unresolvedAttribute !== undefined || unresolvedStar !== undefined || isNarrow((alias ?? cast)?.expr);
}
