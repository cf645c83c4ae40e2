import type { CallOptions } from "../../call-options.ts";
import type { ConnectClient } from "../../connect/client.ts";
import { InvalidInputError, UnsupportedError } from "../../errors.ts";
import { simpleString } from "../../types/ddl-print.ts";
import type { ColumnInfo, DatabaseInfo, TableInfo } from "../catalog-entries.ts";
import { checkDatabase, databasesOf, exists, matching, tablesIn, use } from "./catalogs.ts";
import { nameParts } from "./cursor.ts";
import { dropDefinition } from "./definitions.ts";
import {
  HIDDEN_VIEW_PREFIX,
  type Namespace,
  resolveNamespace,
  resolveTable,
  temporaryViews,
  unsupported,
  viewOf,
} from "./names.ts";
import { type ConnectorTable, forgetDefinition } from "./session-tables.ts";
import { catalogNames, findCatalog } from "./settings.ts";

type Fields = Readonly<
  Partial<Record<"catalogName" | "dbName" | "tableName" | "viewName" | "pattern", string>>
>;

/** One method call of `spark.catalog`. */
export interface CatalogRequest extends CallOptions {
  readonly client: ConnectClient;
  readonly method: string;
  readonly fields: Fields;
  /** Asks Spark, with some fields changed. */
  send(changes?: Fields): Promise<object[]>;
}

/** The rows that answer the call, from a connector's catalog or from Spark. */
export async function answerCatalog(request: CatalogRequest): Promise<object[]> {
  const { client, method, fields, send } = request;
  const { tableName, viewName, dbName } = fields;
  if (method === "dropTempView") {
    const answer = await send();
    forgetDefinition(client, [viewName ?? ""]);
    return answer;
  }
  const databaseParts = dbName === undefined ? [] : (nameParts(dbName) ?? [dbName]);
  const name = method === "dropGlobalTempView" ? undefined : (tableName ?? viewName);
  if (name !== undefined) {
    const table = await resolveTable(client, [...databaseParts, ...(nameParts(name) ?? [name])], request);
    return table ? answerForTable(request, table) : send();
  }
  if (catalogNames(client).length === 0) return send();

  if (method === "listCatalogs") {
    const ours = matching(catalogNames(client), fields.pattern);
    return [...(await send()), ...ours.map((name) => ({ name, description: null }))];
  }
  if (method === "setCurrentCatalog" || method === "setCurrentDatabase") {
    const { catalogName } = fields;
    const isSparks = catalogName !== undefined && !findCatalog(client, catalogName);
    const parts = catalogName === undefined ? databaseParts : [catalogName];
    await use(client, isSparks ? undefined : await resolveNamespace(client, parts, request), send, request);
    return [];
  }
  const namespace = await resolveNamespace(client, databaseParts, request);
  const answer = namespace && (await answerForNamespace(request, namespace));
  return (
    answer ?? (await send()).filter((row) => !String(Reflect.get(row, "name")).startsWith(HIDDEN_VIEW_PREFIX))
  );
}

async function answerForNamespace(
  request: CatalogRequest,
  namespace: Namespace,
): Promise<object[] | undefined> {
  const { client, method, fields } = request;
  const { catalog, database = "" } = namespace;
  const info = (name: string): DatabaseInfo => ({
    name,
    catalog: catalog.name,
    description: null,
    locationUri: null,
  });
  switch (method) {
    case "currentCatalog":
      return [{ value: catalog.name }];
    case "currentDatabase":
      return [{ value: database }];
    case "listDatabases":
      return matching(await databasesOf(catalog, request), fields.pattern).map(info);
    case "databaseExists":
      return [{ value: (await databasesOf(catalog, request)).includes(database) }];
    case "getDatabase":
      await checkDatabase(namespace, request);
      return [info(database)];
    case "listTables":
      return [
        ...matching(await tablesIn(namespace, request), fields.pattern).map((table) =>
          tableInfo(table, { catalog: catalog.name, database }),
        ),
        ...matching(await temporaryViews(client, request), fields.pattern).map((view) => tableInfo(view)),
      ];
    case "createDatabase":
    case "dropDatabase":
      throw new UnsupportedError(
        `${method}() is not supported in the catalog ${catalog.name}. Do that in the database itself.`,
      );
    default:
      return undefined;
  }
}

async function answerForTable(request: CatalogRequest, table: ConnectorTable): Promise<object[]> {
  const { client, method, signal, send } = request;
  const { place } = table;
  switch (method) {
    case "tableExists":
      return [{ value: await exists(table, request) }];
    case "getTable":
      if (!(await exists(table, request)))
        throw new InvalidInputError(`The table ${table.name} does not exist.`);
      return place ? [tableInfo(place.table, place)] : send();
    case "listColumns":
      return (await (await table.connector.reads()).schema(table, { signal })).fields.map(
        ({ name, dataType, nullable }): ColumnInfo => ({
          name,
          description: null,
          dataType: simpleString(dataType),
          nullable,
          isPartition: false,
          isBucket: false,
          isCluster: false,
        }),
      );
    case "isCached":
    case "cacheTable":
    case "uncacheTable":
    case "refreshTable":
      return send({ tableName: await viewOf(client, table, request) });
    default:
      if (place || (method !== "dropTable" && method !== "dropView")) throw unsupported(`${method}()`, table);
      await dropDefinition(client, table.name, request);
      return [];
  }
}

function tableInfo(name: string, place?: { catalog: string; database: string }): TableInfo {
  return {
    name,
    catalog: place?.catalog ?? null,
    namespace: place ? [place.database] : [],
    description: null,
    tableType: place ? "EXTERNAL" : "TEMPORARY",
    isTemporary: !place,
  };
}
