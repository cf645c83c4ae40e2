import type { CallOptions } from "../../call-options.ts";
import type { ConnectClient } from "../../connect/client.ts";
import { InvalidInputError } from "../../errors.ts";
import { quoteIdentifier } from "../../types/ddl-print.ts";
import { createView } from "../frame-caching.ts";
import { relation } from "../plan/relation.ts";
import { readSource } from "../plan/sources.ts";
import { queryValue } from "../requests.ts";
import { type ConnectorTable, forgetDefinition, tablesOf } from "./session-tables.ts";

/** Gives the table its name for the rest of the session. Spark gets a view that holds no options. */
export async function define(
  client: ConnectClient,
  table: ConnectorTable,
  replace: boolean,
  { signal }: CallOptions,
): Promise<void> {
  const { name, connector, options, schema } = table;
  const plan = readSource({ format: connector.format, options, schema }, []);
  await createView(client, plan, { name: quoteIdentifier(name), isGlobal: false, replace }, { signal });
  tablesOf(client).definitions.set(name.toLowerCase(), table);
}

export async function dropDefinition(
  client: ConnectClient,
  name: string,
  { signal }: CallOptions,
): Promise<void> {
  await queryValue(client, relation({ catalog: { dropTempView: { viewName: name } } }), { signal });
  forgetDefinition(client, [name]);
}

/** Whether Spark has a table or view of this name, a definition's included. */
export function isTaken(client: ConnectClient, name: string, { signal }: CallOptions): Promise<boolean> {
  const plan = relation({ catalog: { tableExists: { tableName: quoteIdentifier(name) } } });
  return queryValue(client, plan, { signal });
}

export function takenError(name: string): InvalidInputError {
  return new InvalidInputError(
    `The table or view ${name} already exists. Drop it first, or use another name.`,
  );
}

export function definitionName(parts: readonly string[] | undefined): string {
  if (parts?.length === 1) return parts.join();
  throw new InvalidInputError(
    "A table that is defined by its options lasts for the session and is in no database, so its name has one part.",
  );
}
