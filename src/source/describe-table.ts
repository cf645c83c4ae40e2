import { parseColumnType } from "../database/column-type.ts";
import { findTable, missingTableError } from "../database/find-table.ts";
import type { SqlClient } from "../database/sql-client.ts";
import { quoteTable } from "../database/sql-text.ts";
import type { TableName } from "../database/table.ts";
import { UnsupportedError } from "../errors.ts";
import type { TableShape } from "./read-source.ts";

/** The columns of a table or a view, over the MySQL protocol. `advice` follows the news that there is none. */
export async function describeTable(
  sql: SqlClient,
  name: TableName,
  { datetimeScale, advice }: { readonly datetimeScale: number; readonly advice: string },
  signal?: AbortSignal,
): Promise<TableShape> {
  try {
    const table = await findTable(sql, name, datetimeScale, signal);
    if (table === undefined) throw await missingTableError(sql, name, advice, signal);
    return { columns: table.columns, hasTablets: true };
  } catch (error) {
    if (!(error instanceof UnsupportedError)) throw error;
  }
  const rows = await sql.query(`DESCRIBE ${quoteTable(name)}`, { signal });
  const columns = rows.map((row) => ({
    name: row.Field ?? "",
    type: parseColumnType(row.Type ?? "", datetimeScale),
  }));
  return { columns, hasTablets: false };
}
