import type { SqlClient } from "../database/sql-client.ts";
import type { Table, TableName } from "../database/table.ts";
import type { DataFrame } from "../sql/data-frame.ts";
import type { Loader, RetryPolicy } from "../stream-load/loader.ts";
import type { Load } from "../stream-load/protocol.ts";
import type { TableDialect } from "./create-table.ts";
import type { BodyFormat, RowEncoding } from "./row-encoding.ts";
import type { Spool } from "./spool.ts";
import type { WriteJob } from "./write-job.ts";
import type { SharedWriteOptions } from "./write-options.ts";

export interface WriteSettings extends SharedWriteOptions, RetryPolicy {
  /** Of the connector's options, for messages. */
  readonly prefix: string;
  readonly labelPrefix: string;
  readonly maxLoadBytes: number;
  readonly maxLoadRows: number;
  readonly flushIntervalMs: number;
  /** The least time between the starts of two loads. */
  readonly loadIntervalMs?: number;
  /** Session variables that make an INSERT do what the load's headers would. */
  readonly insertVariables?: Readonly<Record<string, string>>;
  /** The function that makes a document of JSON text, where an INSERT would store that text as a string. */
  readonly jsonParser?: string;
  /** Whether the columns that are not written keep their values. */
  readonly partialUpdate: boolean;
  /** The user's Stream Load headers, by lower-case name. */
  readonly properties: ReadonlyMap<string, string>;
}

/** One table of StarRocks or Doris, with all that the write pipeline needs to know of that database. */
export interface WriteTarget {
  readonly name: TableName;
  readonly settings: WriteSettings;
  readonly sql: SqlClient;
  readonly loader: Loader;
  readonly tableDialect: TableDialect;
  findTable(signal: AbortSignal | undefined): Promise<Table | undefined>;
  /** Also repartitions the frame as the options ask. */
  planEncoding(frame: DataFrame, table: Table, signal: AbortSignal | undefined): Promise<RowEncoding>;
  /** The requests that carry `rows` as one load. */
  packLoad(format: BodyFormat, rows: Spool): Pick<Load, "headers" | "bodies">;
  /** The table function that reads the Parquet files at `path`. */
  filesFunction(path: string, properties: ReadonlyMap<string, string>): string;
  /** The user's options for the official connector, with this table and label prefix. */
  jvmOptions(identifier: string, labelPrefix: string): Record<string, string>;
  /** Adds the job's rows to the table. */
  append(job: WriteJob): Promise<void>;
  /** Replaces rows of the table by the job's, atomically. */
  overwrite(job: WriteJob, scope: "table" | "partitions"): Promise<void>;
}
