import type { Connector } from "../sql/connector.ts";

/** Loads its parts on first use, so that importing the package stays quick. */
export const starRocksConnector: Connector = {
  format: "starrocks",
  catalogClass: "com.starrocks.connector.spark.catalog.StarRocksCatalog",
  async write(request) {
    const [{ write }, { starRocksTarget }] = await Promise.all([
      import("../sink/write.ts"),
      import("./write-target.ts"),
    ]);
    return write(request, starRocksTarget(request));
  },
  async openStream(request) {
    const [{ openStream }, { starRocksTarget }] = await Promise.all([
      import("../sink/stream.ts"),
      import("./write-target.ts"),
    ]);
    return openStream(request, starRocksTarget(request));
  },
  reads: async () => (await import("./read-source.ts")).starRocksReads,
};
