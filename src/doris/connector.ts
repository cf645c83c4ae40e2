import type { Connector } from "../sql/connector.ts";

/** Loads its parts on first use, so that importing the package stays quick. */
export const dorisConnector: Connector = {
  format: "doris",
  catalogClass: "org.apache.doris.spark.catalog.DorisTableCatalog",
  write: async (request) => (await import("./write.ts")).writeToDoris(request),
  openStream: async (request) => (await import("./write.ts")).openDorisStream(request),
  reads: async () => (await import("./read-source.ts")).dorisReads,
};
