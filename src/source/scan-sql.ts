import { quoteName, quoteTable } from "../database/sql-text.ts";
import type { ReadColumn, Scan } from "./read-source.ts";

export function selectedSql({ name, expression }: ReadColumn): string {
  return expression ?? quoteName(name);
}

export function selectSql(
  { table, where, limit }: Pick<Scan, "table" | "where" | "limit">,
  items: readonly string[],
): string {
  const clauses = [
    where === undefined ? "" : ` WHERE ${where}`,
    limit === undefined ? "" : ` LIMIT ${limit}`,
  ];
  return `SELECT ${items.join(", ")} FROM ${quoteTable(table)}${clauses.join("")}`;
}

/** The user's own condition and ours. The line break ends a comment in theirs. */
export function whereSql(typed: string | undefined, pushed?: string): string | undefined {
  return [typed && `(${typed}\n)`, pushed].filter(Boolean).join(" AND ") || undefined;
}
