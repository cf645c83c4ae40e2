import { inject } from "vitest";
import { clusterClient } from "./cluster-client.ts";
import type { Cluster } from "./database-setup.ts";

export { type SqlRow, type TestTable, uniqueName } from "./cluster-client.ts";

/** The cluster under test: the stand-in, or a real one named by environment variables. */
export const starrocks: Cluster = inject("starrocks");

/** The five options that every read and write needs. */
export function connectorOptions(identifier: string): Record<string, string> {
  return {
    "starrocks.fe.http.url": starrocks.feHttp,
    "starrocks.fe.jdbc.url": `jdbc:mysql://${starrocks.mysql}`,
    "starrocks.table.identifier": identifier,
    "starrocks.user": starrocks.user,
    "starrocks.password": starrocks.password,
  };
}

export const { connect, sql, createTable } = clusterClient(starrocks, connectorOptions);
