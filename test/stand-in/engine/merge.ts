import { ServerError } from "./errors.ts";
import type { StagedRows, Write } from "./staging.ts";
import { type Column, findColumn, slot, storageName } from "./table.ts";
import { isNumeric, isTemporal } from "./types.ts";

export const AGGREGATIONS: Record<string, (column: string) => string> = {
  SUM: (column) => `sum(${column})`,
  MIN: (column) => `min(${column})`,
  MAX: (column) => `max(${column})`,
  REPLACE: (column) => `arg_max_null(${column}, arrival)`,
  REPLACE_IF_NOT_NULL: (column) => `arg_max(${column}, arrival)`,
  BITMAP_UNION: unionSql,
  HLL_UNION: unionSql,
  PERCENTILE_UNION: unionSql,
};

/** Unites sketches, which are stored as sorted lists of their members. */
export function unionSql(column: string): string {
  return `list_sort(list_distinct(flatten(list(${column}))))`;
}

/** The column that a conditional update compares, if one is named. */
export function conditionColumn(
  { table, values }: Pick<Write, "table" | "values">,
  name: string | undefined,
): Column | undefined {
  if (name === undefined) return undefined;
  if (table.model !== "primary") throw new ServerError("Conditional update only support primary key table");
  const column = findColumn(table, name);
  if (!column || !values.has(column))
    throw new ServerError(`Merge condition column ${name} does not exist in the given update columns`);
  if (column.isKey) throw new ServerError(`Merge condition column ${name} should not be primary key!`);
  if (isNumeric(column.type) || isTemporal(column.type)) return column;
  throw new ServerError(`Merge condition column has invalid type: ${name}`);
}

/** The DuckDB statements that apply staged rows, as the table's model demands. */
export function mergeStatements(staged: StagedRows): string[] {
  const { table, name } = staged;
  const target = storageName(table, staged.partitions?.temporary);
  const slots = table.columns.map((column) => slot(table, column));
  if (table.model === "duplicate") return [`INSERT INTO ${target} SELECT ${slots} FROM ${name}`];

  const keyColumns = table.columns.filter((column) => column.isKey);
  const keys = keyColumns.map((column) => slot(table, column));
  const sameKey = keys.map((key) => `stored.${key} IS NOT DISTINCT FROM fresh.${key}`).join(" AND ");

  const aggregated = (): string => {
    const values = table.columns.map((column) => {
      const own = slot(table, column);
      return column.isKey ? own : `${AGGREGATIONS[column.aggregation ?? "REPLACE"]?.(own)} AS ${own}`;
    });
    return `SELECT ${values}, false AS deletes FROM (
      SELECT ${slots}, -1 AS arrival FROM ${target} stored SEMI JOIN ${name} fresh ON ${sameKey}
      UNION ALL SELECT ${slots}, rowid FROM ${name}) GROUP BY ${keys}`;
  };

  const replaced = (): string => {
    const condition = staged.mergeCondition && slot(table, staged.mergeCondition);
    const latest = `SELECT * FROM ${name}
      QUALIFY row_number() OVER (PARTITION BY ${keys} ORDER BY ${condition ? `${condition} DESC, ` : ""}rowid DESC) = 1`;
    const isKept = (column: Column): boolean =>
      !!staged.partial && !staged.values.has(column) && !column.generated;
    const values = table.columns.map((column) => {
      const own = slot(table, column);
      return `${isKept(column) ? `if(stored.rowid IS NULL, fresh.${own}, stored.${own})` : `fresh.${own}`} AS ${own}`;
    });
    const applies = condition
      ? `${table.model === "primary" ? "deletes OR " : ""}stored.${condition} IS NULL OR fresh.${condition} >= stored.${condition}`
      : "true";
    return `SELECT ${values}, deletes FROM (${latest}) fresh LEFT JOIN ${target} stored ON ${sameKey} WHERE ${applies}`;
  };

  return [
    `CREATE TEMP TABLE merged AS ${table.model === "aggregate" ? aggregated() : replaced()}`,
    `DELETE FROM ${target} stored USING merged fresh WHERE ${sameKey}`,
    `INSERT INTO ${target} SELECT ${slots} FROM merged WHERE NOT deletes`,
  ];
}
