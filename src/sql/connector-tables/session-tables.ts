import type { ConnectClient } from "../../connect/client.ts";
import type { Relation } from "../../connect/gen/relations.ts";
import type { Connector } from "../connector.ts";
import type { ReadRequest } from "../connector-reads.ts";
import type { Source } from "../plan/sources.ts";

/** A table of StarRocks or Doris that has a name in a session. */
export interface ConnectorTable extends ReadRequest {
  readonly connector: Connector;
  /** For messages. */
  readonly name: string;
  /** Absent for a table that a statement defined. */
  readonly place?: { readonly catalog: string; readonly database: string; readonly table: string };
}

/** What the client knows of a session's names, and Spark does not. */
export interface SessionTables {
  /** By lower-case name. Spark has a temporary view for each. */
  readonly definitions: Map<string, ConnectorTable>;
  /** The settings of catalogs that are, or may turn out to be, a connector's. */
  readonly settings: Map<string, string>;
  /** The hidden views through which Spark reads the catalogs' tables. */
  readonly views: Map<string, { readonly source: Source; readonly plan: Relation }>;
  /** The value of `spark.sql.defaultCatalog`, whoever serves it. */
  defaultCatalog?: string | undefined;
  /** What USE chose last. With no `catalog`, one of Spark's. */
  used?: { readonly catalog?: string; readonly database?: string | undefined };
}

const sessions = new WeakMap<ConnectClient, SessionTables>();

export function tablesOf(client: ConnectClient): SessionTables {
  const tables = sessions.get(client) ?? { definitions: new Map(), settings: new Map(), views: new Map() };
  sessions.set(client, tables);
  return tables;
}

export function copyTables(from: ConnectClient, to: ConnectClient): void {
  const { definitions, settings, views, ...current } = tablesOf(from);
  sessions.set(to, {
    ...current,
    definitions: new Map(definitions),
    settings: new Map(settings),
    views: new Map(views),
  });
}

export function findDefinition(
  client: ConnectClient,
  parts: readonly string[] = [],
): ConnectorTable | undefined {
  return parts.length === 1 ? tablesOf(client).definitions.get(parts.join().toLowerCase()) : undefined;
}

/** Call it once the view of that name has been dropped or replaced. */
export function forgetDefinition(client: ConnectClient, parts: readonly string[] = []): void {
  if (parts.length === 1) tablesOf(client).definitions.delete(parts.join().toLowerCase());
}
