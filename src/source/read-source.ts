import type { Data } from "apache-arrow";
import type { JdbcUrl } from "../database/jdbc-url.ts";
import type { GivenOptions } from "../database/option-table.ts";
import type { SqlClient } from "../database/sql-client.ts";
import type { ColumnField, ColumnType, TableName } from "../database/table.ts";
import type { DataType } from "../types/data-type.ts";
import type { ReadSettings } from "./read-options.ts";

/** What differs between the databases when reading. */
export interface ReadDialect {
  readonly format: string;
  /** Reads and checks the options, without touching a server. */
  source(options: ReadonlyMap<string, string>): ReadSource;
  /** For a catalog, whose options name no table. */
  sqlClient(options: ReadonlyMap<string, string>): SqlClient;
}

/** One table to read. */
export interface ReadSource {
  readonly name: TableName;
  readonly given: GivenOptions;
  readonly settings: ReadSettings;
  /** The table's present columns. Throws when there is no such table. */
  describe(signal?: AbortSignal): Promise<TableShape>;
  /** How a column is read, or nothing to hide it. The pipeline casts the result to `wanted`, the user's type. */
  planColumn(column: ColumnField, wanted: DataType | undefined): ReadColumn | undefined;
  /** The ways to fetch rows, best first. The first that reaches its first row is used. */
  readonly transports: readonly Transport[];
  /** Absent when the options give no MySQL port. Counts rows. */
  readonly sql: SqlClient | undefined;
  /** For `read.via=jdbc`. */
  jdbcUrl(signal?: AbortSignal): Promise<JdbcUrl> | JdbcUrl;
  /** The options for the JVM connector, under `read.via=jvm`. */
  jvmOptions(): Record<string, string>;
}

export interface TableShape {
  readonly columns: readonly ColumnField[];
  /** False for a view or an external table. */
  readonly hasTablets: boolean;
}

export interface ReadColumn {
  readonly name: string;
  /** The type of what is selected. */
  readonly type: ColumnType;
  /** The type that Spark gets. */
  readonly dataType: DataType;
  /** SQL to select in place of the column. No filter on such a column is pushed down. */
  readonly expression?: string | undefined;
  /** Why a scan that needs this column is refused. */
  readonly unreadable?: string | undefined;
}

export interface Scan {
  readonly table: TableName;
  readonly hasTablets: boolean;
  /** Never empty for a transport. */
  readonly columns: readonly ReadColumn[];
  /** SQL. */
  readonly where: string | undefined;
  /** The pipeline stops after this many rows, so a transport may ignore it. */
  readonly limit: number | undefined;
  /** Another transport will be tried, so this one should give up soon on a server that it cannot reach. */
  readonly hasFallback?: boolean;
}

/**
 * A scan's columns by position, in any Arrow type that `conform.ts` knows: the server's text for a scalar is
 * always good. A timestamp with a zone gives the stored wall time in that zone.
 */
export interface RawBatch {
  readonly rows: number;
  readonly columns: readonly Data[];
}

export interface Transport {
  readonly name: "thrift" | "flight" | "mysql";
  /** Tells clusters, and ways to reach one, apart. */
  readonly cluster: string;
  /** Why this transport cannot serve `scan` exactly, if that is known beforehand. */
  objection(scan: Scan): string | undefined;
  /** Ends its work on the servers when it is left early or `signal` aborts. */
  read(scan: Scan, signal: AbortSignal): AsyncIterable<RawBatch>;
}
