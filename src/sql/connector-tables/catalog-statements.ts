import { UnsupportedError } from "../../errors.ts";
import type { DataFrame } from "../data-frame.ts";
import { databasesOf, matching, tablesIn, use } from "./catalogs.ts";
import type { Cursor } from "./cursor.ts";
import { HIDDEN_VIEW_PREFIX, resolveNamespace, temporaryViews } from "./names.ts";
import { noRows, type Request, runInSpark } from "./request.ts";
import { redacted } from "./secrets.ts";
import { tablesOf } from "./session-tables.ts";
import { catalogNames, currentCatalog, findCatalog, isCatalogSetting, unsetHeld } from "./settings.ts";

const NAMESPACES = ["DATABASE", "SCHEMA", "NAMESPACE"];
/** As in Spark, a value is the rest of the text as it stands, or is in back-quotes. */
const SETTING = /^`?([^\s=`;]+)`?\s*(?:=\s*(?:`((?:[^`]|``)*)`|(.*?)))?[\s;]*$/s;

/** Runs a SET, RESET, USE or SHOW that concerns a connector's catalog, and gives nothing for any other statement. */
export async function runCatalogStatement(request: Request): Promise<DataFrame | undefined> {
  const { client, statement, call } = request;
  const cursor = statement.cursor();
  const verb = cursor.take("SET CATALOG", "SET", "RESET", "USE", "SHOW");
  if (verb === "SET" || verb === "RESET") return runSetting(request, verb, cursor);
  if (catalogNames(client).length === 0) return undefined;
  if (verb === "SHOW") return runShow(request, cursor);

  if (verb === undefined) {
    const action = cursor.take("CREATE", "DROP", "ALTER", "DESCRIBE", "DESC");
    if (!action || !cursor.take(...NAMESPACES)) return undefined;
    cursor.take("IF EXISTS", "IF NOT EXISTS", "EXTENDED");
    const namespace = await resolveNamespace(client, cursor.name()?.parts ?? [], call);
    if (!namespace) return undefined;
    throw new UnsupportedError(
      `${action} DATABASE is not supported in the catalog ${namespace.catalog.name}. Run it in the database itself.`,
    );
  }

  if (verb === "USE" && cursor.peek(1)) cursor.take(...NAMESPACES);
  const parts = cursor.name()?.parts ?? [cursor.text() ?? ""];
  if (!cursor.isDone) throw statement.syntaxError(cursor, "the end of the statement");
  const isSparks = verb === "SET CATALOG" && !findCatalog(client, parts[0]);
  const namespace = isSparks ? undefined : await resolveNamespace(client, parts, call);
  await use(client, namespace, () => runInSpark(request, []), call);
  return noRows(request);
}

async function runSetting(request: Request, verb: string, cursor: Cursor): Promise<DataFrame | undefined> {
  const { session, client, statement } = request;
  const call = { signal: request.call.signal };
  const rest = statement.text.slice(cursor.peek()?.start ?? statement.text.length);
  if (verb === "RESET" && cursor.isDone) unsetHeld(client);
  if (!isCatalogSetting(/^['"`]?([^\s=`;]*)/.exec(rest)?.[1] ?? "")) return undefined;
  const [, key = "", quoted, bare] = SETTING.exec(rest) ?? [];
  const value = quoted?.replaceAll("``", "`") ?? bare;
  if (!isCatalogSetting(key) || (verb === "RESET" && value !== undefined))
    throw statement.syntaxError(cursor, verb === "SET" ? "key=value, with no quotes" : "a key");
  if (verb === "RESET") {
    await session.conf.unset(key, call);
    return noRows(request);
  }
  if (value !== undefined) await session.conf.set(key, value, call);
  const shown = redacted(key, value ?? (await session.conf.get(key, null, call)) ?? "<undefined>");
  return session.createDataFrame([[key, shown]], "key STRING, value STRING").as();
}

async function runShow(request: Request, cursor: Cursor): Promise<DataFrame | undefined> {
  const { session, client, statement, call } = request;
  const rows = (values: unknown[][], schema: string): DataFrame =>
    session.createDataFrame(values as string[][], schema).as();
  const current = currentCatalog(client);
  if (current && cursor.take(...NAMESPACES.map((word) => `CURRENT ${word}`)))
    return rows([[current.name, tablesOf(client).used?.database ?? ""]], "catalog STRING, namespace STRING");
  const what = cursor.take("CATALOGS", "TABLES", "VIEWS", ...NAMESPACES.map((word) => `${word}S`));
  if (!what) return undefined;
  const parts = cursor.take("FROM", "IN") ? cursor.name()?.parts : [];
  cursor.take("LIKE");
  const pattern = cursor.text();
  if (!parts || !cursor.isDone) {
    if (!current) return undefined;
    throw statement.syntaxError(cursor, "[IN name] [LIKE 'pattern']");
  }

  if (what === "CATALOGS") {
    const ours = matching(catalogNames(client), pattern).map((name) => [name]);
    return (await runInSpark(request, [])).union(rows(ours, "catalog STRING")).orderBy("catalog");
  }
  const namespace = what === "VIEWS" ? undefined : await resolveNamespace(client, parts, call);
  if (what !== "TABLES" && what !== "VIEWS") {
    if (!namespace) return undefined;
    const names = matching(await databasesOf(namespace.catalog, call), pattern);
    return rows(
      names.map((name) => [name]),
      "namespace STRING",
    );
  }
  if (!namespace) {
    const column = what === "TABLES" ? "tableName" : "viewName";
    return (await runInSpark(request, [])).where(`NOT startswith(${column}, '${HIDDEN_VIEW_PREFIX}')`);
  }
  const tables = matching(await tablesIn(namespace, call), pattern).map((name) => [
    namespace.database,
    name,
    false,
  ]);
  const views = parts.length > 0 ? [] : matching(await temporaryViews(client, call), pattern);
  return rows(
    [...tables, ...views.map((name) => ["", name, true])],
    "namespace STRING, tableName STRING, isTemporary BOOLEAN",
  );
}
