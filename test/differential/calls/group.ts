import type { Column } from "../../../src/sql/column.ts";
import type { Api } from "../harness.ts";

/** Calls that share one query. */
export interface CallGroup {
  readonly name: string;
  /** The query that the calls select from. */
  readonly from: string;
  readonly calls: (api: Api) => Column[];
  /** Columns that the calls read, made by functions in an earlier step. */
  readonly prepare?: (api: Api) => Column[];
  /** The calls aggregate over a cube of these columns. */
  readonly cube?: string[];
  /** Each call is a query of its own, as generators and time windows must be. */
  readonly oneByOne?: boolean;
  /** The values differ from one query to the next, so only the schema is compared. */
  readonly schemaOnly?: boolean;
  /** The release that the query or the prepared columns need. */
  readonly since?: string;
}

/** A query over the given rows and one more of NULLs. */
export function withNullRow(columns: Record<string, [first: string, second: string]>): string {
  const values = Object.values(columns);
  const rows = [values.map(([first]) => first), values.map(([, second]) => second), values.map(() => "NULL")];
  return `SELECT * FROM VALUES ${rows.map((row) => `(${row})`)} AS t(${Object.keys(columns)})`;
}
