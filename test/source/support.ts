import type { SparkSession } from "sparkrocks";
import { startTcpProxy } from "../connect/tcp-proxy.ts";
import type { TestDatabase } from "../support/databases.ts";
import type { TestTable } from "../support/starrocks.ts";

export type Options = Record<string, string | number | boolean>;

/** `options` of the table, and `more` with no prefix, which both connectors accept. */
export function load(spark: SparkSession, db: TestDatabase, table: TestTable, more: Options = {}) {
  return spark.read.format(db.format).options(table.options).options(more).load();
}

export async function all<Item>(items: AsyncIterable<Item>): Promise<Item[]> {
  const list: Item[] = [];
  for await (const item of items) list.push(item);
  return list;
}

/** The options that force each of a database's transports. */
export function transportsOf({ cluster: { flightPort } }: TestDatabase): [name: string, options: Options][] {
  const flight: Options = flightPort === undefined ? {} : { "read.arrow-flight-sql.port": flightPort };
  return ["thrift", ...(flightPort === undefined ? [] : ["flight"]), "mysql"].map((name) => [
    name,
    { "read.transport": name, ...flight },
  ]);
}

/** A table of `id` from 0, with 100 bytes of `body` in each row. */
export async function numbers(spark: SparkSession, db: TestDatabase, rows: number) {
  const table = await db.createTable(
    "(id BIGINT NOT NULL, body VARCHAR(100)) DUPLICATE KEY (id) DISTRIBUTED BY HASH(id) BUCKETS 4",
  );
  const frame = spark.range(0, rows, 1, 1).selectExpr("id", "lpad(id, 100, 'x') AS body");
  await frame.write.format(db.format).options(table.options).mode("append").save();
  return table;
}

/** The options that read over MySQL from `address`, a port of the FE's host. */
export function mysqlOptions(db: TestDatabase, address: string): Options {
  const where: Options =
    db.format === "starrocks"
      ? { "starrocks.fe.jdbc.url": address }
      : { "doris.query.port": address.replace(/.*:/, "") };
  return { ...where, "read.transport": "mysql" };
}

/** A proxy in front of the MySQL port, and the options that lead through it. */
export async function mysqlProxy(db: TestDatabase) {
  const proxy = await startTcpProxy(`sc://${db.cluster.mysql}`);
  return { proxy, options: mysqlOptions(db, new URL(proxy.url).host) };
}
