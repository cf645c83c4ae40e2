import { Engine } from "../engine/engine.ts";
import { createHttpServer, listen } from "../http/server.ts";
import type { ClusterAddresses, ClusterPorts } from "../index.ts";
import { createMysqlServer } from "../mysql/server.ts";
import { serveReads } from "../reads/endpoints.ts";
import { backendRoutes } from "./backend.ts";
import { Stages } from "./copy-into.ts";
import { DORIS } from "./dialect.ts";
import { frontendRoutes, type Topology } from "./frontend.ts";
import { DORIS_READS } from "./read-dialect.ts";
import { readRoutes } from "./read-routes.ts";

const FE_HEADER_BYTES = 10 * 1024;
const BE_HEADER_BYTES = 1024 * 1024;

/** Starts a master FE, a follower FE, a BE and the MySQL port in this process. */
export async function serveDoris(ports: ClusterPorts): Promise<ClusterAddresses> {
  const engine = await Engine.open(DORIS);
  const { plans, metrics, addresses } = await serveReads(engine, DORIS_READS, ports);
  const stages = new Stages(engine);
  const backend = await listen(
    createHttpServer([...backendRoutes(engine), stages.storeRoute(), metrics], BE_HEADER_BYTES),
    ports.beHttp,
  );
  engine.errorLogUrl = (file) => `http://${backend}/api/_load_error_log?file=${file}`;
  const mysql = await listen(createMysqlServer(engine), ports.mysql);
  const topology: Topology = { backend, mysql, frontends: [] };
  const startFrontend = async (port: number | undefined, isMaster: boolean): Promise<string> => {
    const routes = [
      ...frontendRoutes(engine, topology, isMaster),
      ...stages.frontendRoutes(backend),
      ...readRoutes(engine, plans),
    ];
    const address = await listen(createHttpServer(routes, FE_HEADER_BYTES), port);
    topology.frontends.push(address);
    return address;
  };
  return {
    ...addresses,
    feHttp: await startFrontend(ports.feHttp, true),
    followerHttp: await startFrontend(ports.followerHttp, false),
    beHttp: backend,
    mysql,
    user: "root",
    password: "",
  };
}
