import { randomBytes } from "node:crypto";
import mysql from "mysql2/promise";
import type { TestProject } from "vitest/node";
import { type DatabaseAddress, useDatabases } from "../../scripts/use-database.ts";

/** Each address is `host:port`. */
export interface Cluster {
  feHttp: string;
  mysql: string;
  /** A follower FE and a BE. A real cluster's are not known. */
  followerHttp?: string;
  beHttp?: string;
  beThrift?: string;
  beFlight?: string;
  /** The FE's Arrow Flight SQL port. */
  flightPort?: number;
  user: string;
  password: string;
  /** A database made for this run, and dropped after it. */
  database: string;
  isStandIn: boolean;
}

declare module "vitest" {
  interface ProvidedContext {
    starrocks: Cluster;
    doris: Cluster;
  }
}

async function run({ mysql: address, user, password }: DatabaseAddress, statement: string): Promise<void> {
  const { hostname, port } = new URL(`mysql://${address}`);
  const connection = await mysql.createConnection({ host: hostname, port: Number(port), user, password });
  await connection.query(statement).finally(() => connection.end());
}

export default async function setup(project: TestProject): Promise<() => Promise<void>> {
  const clusters = await useDatabases();
  const database = `sparkrocks_test_${randomBytes(4).toString("hex")}`;
  for (const name of ["starrocks", "doris"] as const) {
    const { stop: _, ...server } = clusters[name];
    await run(server, `CREATE DATABASE ${database}`);
    project.provide(name, { ...server, database });
  }
  const servers = Object.values(clusters);
  return async () => {
    const dropped = Promise.all(servers.map((server) => run(server, `DROP DATABASE ${database} FORCE`)));
    await dropped.finally(() => Promise.all(servers.map((server) => server.stop())));
  };
}
