import type { ProxiedRequest } from "../test/support/fault-proxy.ts";
import type { ClientSettings } from "./crash-client.ts";
import { type Database, useDatabase } from "./use-database.ts";

/** One way to load a micro-batch, and how to know the requests that send its rows and that commit them. */
export interface LoadStyle {
  readonly name: string;
  readonly options: ClientSettings["options"];
  upload(request: ProxiedRequest): boolean;
  commit(request: ProxiedRequest): boolean;
}

export interface CrashTarget {
  connect(): Promise<Database>;
  options(database: Database, feHttp: string, table: string): ClientSettings["options"];
  readonly styles: readonly LoadStyle[];
}

const upload = ({ hop, method }: ProxiedRequest): boolean => hop === "be" && method === "PUT";
const dorisUpload = (request: ProxiedRequest): boolean => upload(request) && !request.path.includes("_2pc");

/** The databases of the crash run, by format. */
export const CRASH_TARGETS: Readonly<Record<string, CrashTarget>> = {
  starrocks: {
    connect: useDatabase,
    options: ({ mysql, user, password }, feHttp, table) => ({
      "fe.http.url": feHttp,
      "fe.jdbc.url": `jdbc:mysql://${mysql}`,
      "table.identifier": table,
      user,
      password,
      "write.retry.interval.ms": 100,
    }),
    styles: [
      { name: "one request", options: {}, upload, commit: upload },
      {
        name: "a transaction",
        options: { "write.chunk.limit": 1000 },
        upload,
        commit: ({ path }) => path.endsWith("/transaction/commit"),
      },
    ],
  },
  doris: {
    connect: () => useDatabase("doris"),
    options: ({ user, password }, fenodes, table) => ({ fenodes, "table.identifier": table, user, password }),
    styles: [
      { name: "CSV", options: {}, upload: dorisUpload, commit: dorisUpload },
      {
        name: "Arrow",
        options: { "sink.properties.format": "arrow" },
        upload: dorisUpload,
        commit: dorisUpload,
      },
    ],
  },
};
