import { parseColumnType } from "../database/column-type.ts";
import { missingTableError } from "../database/find-table.ts";
import type { ColumnField, ColumnType, TableColumn, TableName } from "../database/table.ts";
import { UnsupportedError } from "../errors.ts";
import { describeTable } from "../source/describe-table.ts";
import type { TableShape } from "../source/read-source.ts";
import type { DorisCluster } from "./cluster.ts";
import { DATETIME_SCALE } from "./http-table.ts";

/** These two stand, by identity, for what `_schema` leaves out. */
export const UNKNOWN_PART: ColumnType = { kind: "other", name: "unknown" };
export const UNSCALED_DATETIME: ColumnType = { kind: "datetime", scale: 6 };

const OUTLINED: Readonly<Record<string, ColumnType>> = {
  array: { kind: "array", element: UNKNOWN_PART },
  map: { kind: "map", key: UNKNOWN_PART, value: UNKNOWN_PART },
  struct: { kind: "struct", fields: [{ name: "", type: UNKNOWN_PART }] },
  char: parseColumnType("char"),
  varchar: parseColumnType("varchar"),
};

export async function describeDorisTable(
  cluster: DorisCluster,
  name: TableName,
  signal: AbortSignal | undefined,
): Promise<TableShape> {
  const advice = "Check doris.table.identifier.";
  try {
    const table = await cluster.findTable(name, signal);
    if (table === undefined) throw await missingTableError(cluster.sql, name, advice, signal);
    return { columns: table.isOutline ? table.columns.map(outlined) : table.columns, hasTablets: true };
  } catch (error) {
    if (!(error instanceof UnsupportedError)) throw error;
    return describeTable(cluster.sql, name, { datetimeScale: DATETIME_SCALE, advice }, signal);
  }
}

function outlined({ name, type, typeText }: TableColumn): ColumnField {
  return { name, type: OUTLINED[typeText] ?? (type.kind === "datetime" ? UNSCALED_DATETIME : type) };
}
