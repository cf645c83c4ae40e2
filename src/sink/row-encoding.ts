import type { RecordBatch } from "apache-arrow";
import type { Table, TableColumn } from "../database/table.ts";
import type { DataFrame } from "../sql/data-frame.ts";
import type { ColumnPlan } from "./columns/plan-columns.ts";

/** One way to put rows into the body of a load. */
export interface BodyFormat {
  /** The Stream Load headers that describe such a body: format, delimiters, columns. */
  readonly headers: Readonly<Record<string, string>>;
  /** Whole rows, the same bytes every time. Results may be joined into one body. `batch` may be a slice. */
  encode(batch: RecordBatch): Uint8Array;
}

/** How the rows of one write reach one table with their values intact. */
export interface RowEncoding {
  /** The user's frame with the casts that the table needs. Its batches are what `formatFor` and `encode` take. */
  readonly frame: DataFrame;
  /** Which values go where, for a route that encodes nothing. */
  readonly plan: ColumnPlan;
  /** The table's columns that the write fills. */
  readonly columns: readonly TableColumn[];
  /**
   * A format that is exact for `batch` and for every batch given before it. The same object comes
   * back for as long as it suffices, so a new one means that the open load must end. With
   * `mayStartLoad`, one that suits only this batch will do.
   */
  formatFor(batch: RecordBatch, mayStartLoad?: boolean): BodyFormat;
}

export interface RowEncodingRequest {
  readonly frame: DataFrame;
  readonly table: Table;
  /** The table columns to write, unquoted; all of the frame's when absent. */
  readonly columns?: readonly string[] | undefined;
  /** Spark DDL that overrides the types of some columns. */
  readonly columnTypes?: string | undefined;
  /** Turns TIMESTAMP into DATETIME; the Spark session's zone when absent. */
  readonly timeZone?: string | undefined;
  /** The frame's column that holds `upsert` or `delete`. */
  readonly opColumn?: string | undefined;
  /** The user's Stream Load headers, by lower-case name, with values as typed. */
  readonly properties: ReadonlyMap<string, string>;
  readonly signal?: AbortSignal | undefined;
}
