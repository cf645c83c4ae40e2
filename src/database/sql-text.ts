import type { TableName } from "./table.ts";

export function quoteName(name: string): string {
  return `\`${name.replaceAll("`", "``")}\``;
}

export function quoteNames(names: readonly string[]): string {
  return names.map(quoteName).join(", ");
}

export function quoteTable({ database, table }: TableName): string {
  return `${quoteName(database)}.${quoteName(table)}`;
}

/** A string literal. Both servers read backslash escapes in one. */
export function quoteText(text: string): string {
  return `'${text.replace(/['\\]/g, "\\$&").replaceAll("\0", "\\0")}'`;
}

/** `'name' = 'value', …`, as PROPERTIES and table functions take them. */
export function quoteProperties(properties: Iterable<readonly [string, string]>): string {
  return [...properties].map(([name, value]) => `${quoteText(name)} = ${quoteText(value)}`).join(", ");
}

/** `database.table`, for messages. */
export function displayName({ database, table }: TableName): string {
  return `${database}.${table}`;
}
