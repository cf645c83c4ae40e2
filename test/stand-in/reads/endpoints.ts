import type { Engine } from "../engine/engine.ts";
import { listen, type Route } from "../http/server.ts";
import type { ClusterAddresses, ClusterPorts } from "../index.ts";
import { serveFlight } from "./flight-service.ts";
import { QueryPlans } from "./query-plans.ts";
import type { ReadDialect } from "./read-dialect.ts";
import { createScanServer, type ScanContext } from "./scan-service.ts";

export interface ReadEndpoints {
  /** For the FEs' `_query_plan`. */
  plans: QueryPlans;
  /** For the BE: `/metrics`, with the one gauge that counts open scanners. */
  metrics: Route;
  addresses: Pick<ClusterAddresses, "beThrift" | "beFlight" | "flightPort">;
}

/** Starts the BE's scan service, and Flight SQL on the FE and the BE. */
export async function serveReads(
  engine: Engine,
  dialect: ReadDialect,
  ports: ClusterPorts,
): Promise<ReadEndpoints> {
  const plans = new QueryPlans(engine);
  const contexts = new Map<string, ScanContext>();
  plans.routing = await listen(createScanServer(plans, dialect, contexts), ports.beThrift);
  const { frontendPort, backendPort } = await serveFlight(engine, dialect, ports);
  engine.config[dialect.flightPortSetting] = frontendPort;
  return {
    plans,
    metrics: [
      /^GET \/metrics$/,
      () => ({ body: `${dialect.metricPrefix}_active_scan_context_count ${contexts.size}\n` }),
    ],
    addresses: { beThrift: plans.routing, beFlight: `127.0.0.1:${backendPort}`, flightPort: frontendPort },
  };
}
