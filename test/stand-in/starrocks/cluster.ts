import { Engine } from "../engine/engine.ts";
import { createHttpServer, listen } from "../http/server.ts";
import type { ClusterAddresses, ClusterPorts } from "../index.ts";
import { createMysqlServer } from "../mysql/server.ts";
import { serveReads } from "../reads/endpoints.ts";
import { backendRoutes } from "./backend.ts";
import { STARROCKS } from "./dialect.ts";
import { frontendRoutes } from "./frontend.ts";
import { STARROCKS_READS } from "./read-dialect.ts";

const FE_HEADER_BYTES = 32 * 1024;
const BE_HEADER_BYTES = 1024 * 1024;

/** Starts a leader FE, a follower FE, a BE and the MySQL port in this process. */
export async function serveStarRocks(ports: ClusterPorts): Promise<ClusterAddresses> {
  const engine = await Engine.open(STARROCKS);
  const { plans, metrics, addresses } = await serveReads(engine, STARROCKS_READS, ports);
  const backend = await listen(
    createHttpServer([...backendRoutes(engine), metrics], BE_HEADER_BYTES),
    ports.beHttp,
  );
  engine.errorLogUrl = (file) => `http://${backend}/api/_load_error_log?file=${file}`;
  const leader = await listen(
    createHttpServer(frontendRoutes(engine, plans, { backend }), FE_HEADER_BYTES),
    ports.feHttp,
  );
  const follower = createHttpServer(frontendRoutes(engine, plans, { backend, leader }), FE_HEADER_BYTES);
  return {
    ...addresses,
    feHttp: leader,
    followerHttp: await listen(follower, ports.followerHttp),
    beHttp: backend,
    mysql: await listen(createMysqlServer(engine), ports.mysql),
    user: "root",
    password: "",
  };
}
