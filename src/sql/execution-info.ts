import type { ExecutePlanResponse_Metrics } from "../connect/gen/base.ts";
import type { Relation } from "../connect/gen/relations.ts";

/** One operator of the physical plan that ran, with what it counted. */
export interface OperatorMetrics {
  readonly name: string;
  readonly id: number;
  /** The operator that this one feeds. The root names itself. */
  readonly parentId: number;
  /** By Spark's key, such as `numOutputRows`. */
  readonly values: Readonly<
    Record<string, { readonly description: string; readonly value: bigint; readonly type: string }>
  >;
}

/** What Spark reported about a DataFrame's latest action. */
export interface ExecutionInfo {
  readonly operationId: string;
  readonly metrics: readonly OperatorMetrics[];
}

const latest = new WeakMap<Relation, { operationId: string; metrics: ExecutePlanResponse_Metrics }>();

/** @internal */
export function recordMetrics(
  plan: Relation,
  operationId: string,
  metrics: ExecutePlanResponse_Metrics,
): void {
  latest.set(plan, { operationId, metrics });
}

/** @internal */
export function executionInfoOf(plan: Relation): ExecutionInfo | undefined {
  const found = latest.get(plan);
  if (!found) return undefined;
  const metrics = (found.metrics.metrics ?? []).map(
    ({ name = "", planId = 0n, parent = 0n, executionMetrics }) => {
      const values = Object.entries(executionMetrics ?? {}).map(([key, metric]) => [
        key,
        { description: metric.name ?? key, value: metric.value ?? 0n, type: metric.metricType ?? "" },
      ]);
      return { name, id: Number(planId), parentId: Number(parent), values: Object.fromEntries(values) };
    },
  );
  return { operationId: found.operationId, metrics };
}
