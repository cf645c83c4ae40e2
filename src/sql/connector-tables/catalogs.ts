import type { CallOptions } from "../../call-options.ts";
import type { ConnectClient } from "../../connect/client.ts";
import { InvalidInputError } from "../../errors.ts";
import { type Namespace, requireDatabase } from "./names.ts";
import { type ConnectorTable, tablesOf } from "./session-tables.ts";
import type { ConnectorCatalog } from "./settings.ts";

export async function databasesOf(
  { connector, options }: Pick<ConnectorCatalog, "connector" | "options">,
  { signal }: CallOptions,
): Promise<string[]> {
  return (await (await connector.reads()).listDatabases(options, { signal })).toSorted();
}

export async function tablesIn(namespace: Namespace, { signal }: CallOptions): Promise<string[]> {
  const { connector, options } = namespace.catalog;
  const reads = await connector.reads();
  return (await reads.listTables(options, requireDatabase(namespace), { signal })).toSorted();
}

/** Whether the database has a catalog's table. */
export async function exists(table: ConnectorTable, call: CallOptions): Promise<boolean> {
  const { place } = table;
  if (!place) return true;
  if (!(await databasesOf(table, call)).includes(place.database)) return false;
  return (await tablesIn({ catalog: table, database: place.database }, call)).includes(place.table);
}

export async function checkDatabase({ catalog, database }: Namespace, call: CallOptions): Promise<void> {
  if (database === undefined || (await databasesOf(catalog, call)).includes(database)) return;
  throw new InvalidInputError(
    `The catalog ${catalog.name} has no database ${database}. SHOW DATABASES IN ${catalog.name} lists those that the user may see.`,
  );
}

/** Makes a namespace the current one. If it is Spark's, `inSpark` does that. */
export async function use(
  client: ConnectClient,
  namespace: Namespace | undefined,
  inSpark: () => Promise<unknown>,
  call: CallOptions,
): Promise<void> {
  const tables = tablesOf(client);
  if (namespace) {
    await checkDatabase(namespace, call);
    tables.used = { catalog: namespace.catalog.name, database: namespace.database };
  } else {
    await inSpark();
    tables.used = {};
  }
}

/** Spark's patterns: `*` is any text, `|` separates alternatives, and letter case does not count. */
export function matching(names: readonly string[], pattern = "*"): string[] {
  const choices = pattern
    .trim()
    .replace(/[\\^$+?()[\]{}]/g, "\\$&")
    .replace(/\*+/g, ".*");
  const expression = new RegExp(`^(?:${choices})$`, "is");
  return names.filter((name) => expression.test(name));
}
