import { randomBytes } from "node:crypto";
import mysql from "mysql2/promise";
import type { TestProject } from "vitest/node";
import { startStandIn } from "../stand-in/index.ts";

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

type Server = Omit<Cluster, "database" | "isStandIn">;

/** The real cluster that `<PREFIX>_FE_HTTP` and its sibling variables name, if they do. */
function fromEnvironment(prefix: string): Server | undefined {
  const [feHttp, mysql, user = "root", password = ""] = ["FE_HTTP", "MYSQL", "USER", "PASSWORD"].map(
    (name) => process.env[`${prefix}_${name}`],
  );
  if (!feHttp && !mysql) return undefined;
  if (!feHttp || !mysql)
    throw new Error(`Set both ${prefix}_FE_HTTP and ${prefix}_MYSQL, each as host:port.`);
  return { feHttp: feHttp.replace(/^http:\/\/|\/$/g, ""), mysql, user, password };
}

async function run({ mysql: address, user, password }: Server, statement: string): Promise<void> {
  const { hostname, port } = new URL(`mysql://${address}`);
  const connection = await mysql.createConnection({ host: hostname, port: Number(port), user, password });
  await connection.query(statement).finally(() => connection.end());
}

export default async function setup(project: TestProject): Promise<() => Promise<void>> {
  const real = fromEnvironment("STARROCKS");
  const standIn = real ? undefined : await startStandIn();
  const server = (real ?? standIn?.starrocks) as Server;
  const database = `sparkrocks_test_${randomBytes(4).toString("hex")}`;
  await run(server, `CREATE DATABASE ${database}`);
  project.provide("starrocks", { ...server, database, isStandIn: !real });
  return () => standIn?.stop() ?? run(server, `DROP DATABASE ${database} FORCE`);
}
