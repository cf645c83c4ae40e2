// Times reads of the standard rows over each transport, into Spark and with no Spark.
import { randomBytes } from "node:crypto";
import mysql from "mysql2/promise";
import { readRows, SparkSession } from "../../src/index.ts";
import type { DatabaseAddress } from "../use-database.ts";
import { benchmarkQuery } from "./rows.ts";

export interface ReadTiming {
  readonly transport: string;
  readonly into: "Spark" | "readRows";
  readonly rowsPerSecond: number;
  /** Of this process, which leaves out the time that the servers take. */
  readonly cpuSeconds: number;
  /** The most that the heap and the buffers of this process held. */
  readonly peakMegabytes: number;
}

const COLUMNS = `id BIGINT, k INT, name VARCHAR(20), amount DECIMAL(18, 2), \`day\` DATE, ts DATETIME, flag BOOLEAN,
  url VARCHAR(60)`;
/** Needs every value, and tells a wrong, lost or repeated row. */
const DIGEST = "concat(count(*), ' ', sum(hash(id, k, name, amount, day, ts, flag, url))) AS digest";

async function timed(
  rows: number,
  read: () => Promise<void>,
): Promise<Omit<ReadTiming, "transport" | "into">> {
  let peak = 0;
  const sampler = setInterval(() => {
    const { heapUsed, external } = process.memoryUsage();
    peak = Math.max(peak, heapUsed + external);
  }, 50);
  const [start, cpu] = [performance.now(), process.cpuUsage()];
  await read().finally(() => clearInterval(sampler));
  const { user, system } = process.cpuUsage(cpu);
  const rowsPerSecond = (rows * 1000) / (performance.now() - start);
  return { rowsPerSecond, cpuSeconds: (user + system) / 1e6, peakMegabytes: peak / 2 ** 20 };
}

/** Loads `rows` rows into a new table of `server`, and reads them back. It throws if they differ. */
export async function benchmarkRead(
  remote: string,
  server: DatabaseAddress & { readonly flightPort?: number | undefined },
  rows = 5_000_000,
  transports: readonly string[] = ["thrift", ...(server.flightPort ? ["flight"] : []), "mysql"],
): Promise<ReadTiming[]> {
  const { feHttp, user, password } = server;
  const { hostname, port } = new URL(`mysql://${server.mysql}`);
  const sql = await mysql.createConnection({ host: hostname, port: Number(port), user, password });
  const spark = await SparkSession.builder.remote(remote).create();
  const database = `sparkrocks_bench_${randomBytes(4).toString("hex")}`;
  const options = {
    "starrocks.fe.http.url": feHttp,
    "starrocks.fe.jdbc.url": `jdbc:mysql://${server.mysql}`,
    "starrocks.table.identifier": `${database}.events`,
    "starrocks.user": user,
    "starrocks.password": password,
    ...(server.flightPort && { "starrocks.read.arrow-flight-sql.port": server.flightPort }),
    "starrocks.request.read.timeout.ms": 300_000,
  };
  try {
    await sql.query(`CREATE DATABASE ${database}`);
    await sql.query(
      `CREATE TABLE ${database}.events (${COLUMNS}) DUPLICATE KEY (id) DISTRIBUTED BY HASH(id) BUCKETS 8`,
    );
    const source = await spark.sql(benchmarkQuery(rows));
    await source.write.format("starrocks").options(options).mode("append").save();
    const expected = (await source.selectExpr(DIGEST).first())?.digest;

    const timings: ReadTiming[] = [];
    for (const transport of transports) {
      const forced = { ...options, "starrocks.read.transport": transport };
      const intoSpark = await timed(rows, async () => {
        const found = await spark.read.format("starrocks").options(forced).load().selectExpr(DIGEST).first();
        if (found?.digest !== expected)
          throw new Error(`The rows read over ${transport} differ from those written.`);
      });
      const direct = await timed(rows, async () => {
        let count = 0;
        for await (const _ of readRows("starrocks", forced)) count++;
        if (count !== rows) throw new Error(`readRows gave ${count} of ${rows} rows over ${transport}.`);
      });
      timings.push({ transport, into: "Spark", ...intoSpark }, { transport, into: "readRows", ...direct });
    }
    return timings;
  } finally {
    await spark.stop();
    await sql.query(`DROP DATABASE IF EXISTS ${database} FORCE`).finally(() => sql.end());
  }
}
