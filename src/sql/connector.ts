import type { CallOptions } from "../call-options.ts";
import type { ConnectorReads } from "./connector-reads.ts";
import type { DataFrame } from "./data-frame.ts";
import type { OutputMode } from "./streaming/stream-options.ts";

export type SaveMode = "append" | "overwrite" | "errorifexists" | "ignore";

/** What a write into StarRocks or Doris committed. */
export interface WriteReport {
  readonly rowsLoaded: number;
  /** Rows that the server dropped as invalid, which `max_filter_ratio` allows. */
  readonly rowsFiltered: number;
  /** Bytes of the load bodies, before compression. */
  readonly bytes: number;
  /** The labels of the committed loads. */
  readonly labels: readonly string[];
  readonly durationMs: number;
}

export interface WriteProgress {
  /** Rows received from Spark so far. */
  readonly rowsRead: number;
  /** Rows that the database has accepted so far. */
  readonly rowsLoaded: number;
  readonly bytes: number;
}

export interface SaveOptions extends CallOptions {
  /** Called as a write into StarRocks or Doris advances. */
  readonly onProgress?: ((progress: WriteProgress) => void) | undefined;
  /** From `foreachBatch`: a write into StarRocks or Doris then commits as a whole, and a replay skips it. */
  readonly microBatch?: MicroBatch | undefined;
}

/** One micro-batch of a streaming query. Its two ids are the same in every replay of it. */
export interface MicroBatch {
  readonly queryId: string;
  readonly batchId: number;
  /** Aborts when the micro-batch is over, or its query ends. */
  readonly signal: AbortSignal;
  /** Rejects unless Spark still waits for this micro-batch from this process. Call it just before a commit. */
  confirm(): Promise<void>;
}

export interface WriteRequest extends SaveOptions {
  readonly frame: DataFrame;
  /** As the user gave them, in order, with values turned into text. */
  readonly options: ReadonlyMap<string, string>;
  /** Absent when the user chose none. */
  readonly mode?: SaveMode | undefined;
}

export interface StreamRequest extends CallOptions, Pick<WriteRequest, "options"> {
  /** Has the stream's schema from the start, and the rows of each micro-batch while that is being written. */
  readonly frame: DataFrame;
  readonly outputMode: OutputMode;
}

/** Commits the frame's present rows as a whole, and at most once for this micro-batch. */
export type MicroBatchWriter = (microBatch: MicroBatch) => Promise<WriteReport>;

/** A data source that the client supplies, because the cluster does not have it. */
export interface Connector {
  /** The lower-case name given to `format(…)`. */
  readonly format: string;
  /** The value of `spark.sql.catalog.NAME` that asks for this connector. */
  readonly catalogClass: string;
  write(request: WriteRequest): Promise<WriteReport>;
  /** Checks all that can be checked before the first micro-batch. */
  openStream(request: StreamRequest): Promise<MicroBatchWriter>;
  /** @internal */
  reads(): Promise<ConnectorReads>;
}

const connectors = new Map<string, Connector>();

export function registerConnector(connector: Connector): void {
  connectors.set(connector.format, connector);
}

export function findConnector(format: string | undefined): Connector | undefined {
  return connectors.get(format?.trim().toLowerCase() ?? "");
}

export function findCatalogConnector(className: string | undefined): Connector | undefined {
  return className
    ? [...connectors.values()].find((each) => each.catalogClass === className.trim())
    : undefined;
}

export function connectorFormats(): string[] {
  return [...connectors.keys()];
}
