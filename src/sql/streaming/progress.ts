import type { WriteReport } from "../connector.ts";

/** What one trigger of a query did, as Spark reports it. */
export interface StreamingQueryProgress {
  readonly id: string;
  readonly runId: string;
  readonly name: string | null;
  /** When the trigger began, in ISO 8601. */
  readonly timestamp: string;
  readonly batchId: number;
  /** In milliseconds. */
  readonly batchDuration: number;
  readonly numInputRows: number;
  readonly inputRowsPerSecond: number;
  readonly processedRowsPerSecond: number;
  /** By step, such as `addBatch` and `triggerExecution`. */
  readonly durationMs: Readonly<Record<string, number>>;
  /** The `min`, `avg` and `max` event time and the `watermark`, in ISO 8601. */
  readonly eventTime: Readonly<Record<string, string>>;
  readonly stateOperators: readonly StateOperatorProgress[];
  readonly sources: readonly SourceProgress[];
  readonly sink: SinkProgress;
  /** The results of `df.observe(name, …)` by name, as JSON values. */
  readonly observedMetrics: Readonly<Record<string, Readonly<Record<string, unknown>>>>;
  /** What this micro-batch committed to StarRocks or Doris. A replay that was skipped has its label and no rows. */
  readonly load?: WriteReport;
}

export interface SourceProgress {
  readonly description: string;
  /** Offsets are JSON text, in the source's own form. */
  readonly startOffset: string | null;
  readonly endOffset: string | null;
  readonly latestOffset: string | null;
  readonly numInputRows: number;
  readonly inputRowsPerSecond: number;
  readonly processedRowsPerSecond: number;
  readonly metrics: Readonly<Record<string, string>>;
}

export interface SinkProgress {
  readonly description: string;
  /** -1 where the sink does not count. */
  readonly numOutputRows: number;
  readonly metrics: Readonly<Record<string, string>>;
}

export interface StateOperatorProgress {
  readonly operatorName: string;
  readonly numRowsTotal: number;
  readonly numRowsUpdated: number;
  readonly numRowsRemoved: number;
  readonly numRowsDroppedByWatermark: number;
  readonly allUpdatesTimeMs: number;
  readonly allRemovalsTimeMs: number;
  readonly commitTimeMs: number;
  readonly memoryUsedBytes: number;
  readonly numShufflePartitions: number;
  readonly numStateStoreInstances: number;
  readonly customMetrics: Readonly<Record<string, number>>;
}

/** What the client knows of a micro-batch and Spark does not. */
export interface BatchFigures {
  readonly rows: number;
  readonly load: WriteReport | undefined;
}

interface ObservedRow {
  readonly values: readonly unknown[];
  readonly schema: { readonly fields: readonly { readonly name: string }[] };
}

/** Spark Connect's JSON lacks the totals, has "NaN" for a rate with no time to divide by, and parts rows from their names. */
export function parseProgress(
  json: string,
  runs: ReadonlyMap<string, { readonly figures: ReadonlyMap<number, BatchFigures> }>,
): StreamingQueryProgress {
  const progress: StreamingQueryProgress = JSON.parse(json, (key, value) =>
    key.endsWith("RowsPerSecond") && typeof value === "string" ? 0 : value,
  );
  const total = (key: "numInputRows" | `${"input" | "processed"}RowsPerSecond`): number =>
    progress.sources.reduce((sum, source) => sum + source[key], 0);
  const observed = Object.entries(progress.observedMetrics as object as Record<string, ObservedRow>);
  // An idle trigger reports the id of the batch that is yet to come.
  const figures =
    "addBatch" in progress.durationMs ? runs.get(progress.runId)?.figures.get(progress.batchId) : undefined;
  return {
    ...progress,
    numInputRows: total("numInputRows"),
    inputRowsPerSecond: total("inputRowsPerSecond"),
    processedRowsPerSecond: total("processedRowsPerSecond"),
    observedMetrics: Object.fromEntries(observed.map(([name, row]) => [name, namedValues(row)])),
    sink: { ...progress.sink, numOutputRows: figures?.rows ?? progress.sink.numOutputRows },
    ...(figures?.load && { load: figures.load }),
  };
}

function namedValues({ values, schema }: ObservedRow): Record<string, unknown> {
  return Object.fromEntries(schema.fields.map(({ name }, index) => [name, values[index]]));
}
