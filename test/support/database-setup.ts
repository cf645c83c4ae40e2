import { randomBytes } from "node:crypto";
import mysql from "mysql2/promise";
import type { TestProject } from "vitest/node";
import { type DatabaseAddress, useDatabase } from "../../scripts/use-database.ts";

/** Each address is `host:port`. */
export interface Cluster {
  feHttp: string;
  mysql: string;
  /** A follower FE and a BE. A real cluster's are not known. */
  followerHttp?: string;
  beHttp?: string;
  user: string;
  password: string;
  /** A database made for this run, and dropped after it. */
  database: string;
  isStandIn: boolean;
}

declare module "vitest" {
  interface ProvidedContext {
    starrocks: Cluster;
  }
}

async function run({ mysql: address, user, password }: DatabaseAddress, statement: string): Promise<void> {
  const { hostname, port } = new URL(`mysql://${address}`);
  const connection = await mysql.createConnection({ host: hostname, port: Number(port), user, password });
  await connection.query(statement).finally(() => connection.end());
}

export default async function setup(project: TestProject): Promise<() => Promise<void>> {
  const { stop, ...server } = await useDatabase();
  const database = `sparkrocks_test_${randomBytes(4).toString("hex")}`;
  await run(server, `CREATE DATABASE ${database}`);
  project.provide("starrocks", { ...server, database });
  return () => run(server, `DROP DATABASE ${database} FORCE`).finally(stop);
}
