import mysql from "mysql2/promise";

/** The examples' way to a database: its connector options, and SQL to make and read tables. */
export interface ExampleCluster {
  readonly database: string;
  optionsFor(table: string): Record<string, string>;
  sql(statement: string): Promise<Record<string, unknown>[]>;
  /** Drops the table if it is there. `definition` is what follows its name in CREATE TABLE. */
  recreate(table: string, definition: string): Promise<void>;
}

const { env } = process;
const database = env.EXAMPLE_DATABASE ?? "sparkrocks_examples";

/** The addresses of `npm run sandbox`, unless the environment names a cluster. */
export const starrocks: ExampleCluster = cluster(
  env.STARROCKS_MYSQL ?? "127.0.0.1:9030",
  env.STARROCKS_USER ?? "root",
  env.STARROCKS_PASSWORD ?? "",
  ({ address, user, password }, table) => ({
    "starrocks.fe.http.url": env.STARROCKS_FE_HTTP ?? "127.0.0.1:8030",
    "starrocks.fe.jdbc.url": `jdbc:mysql://${address}`,
    "starrocks.table.identifier": table,
    "starrocks.user": user,
    "starrocks.password": password,
  }),
);

export const doris: ExampleCluster = cluster(
  env.DORIS_MYSQL ?? "127.0.0.1:19030",
  env.DORIS_USER ?? "root",
  env.DORIS_PASSWORD ?? "",
  ({ address, user, password }, table) => ({
    "doris.fenodes": env.DORIS_FE_HTTP ?? "127.0.0.1:18030",
    "doris.query.port": new URL(`mysql://${address}`).port,
    "doris.table.identifier": table,
    "doris.user": user,
    "doris.password": password,
  }),
);

export const sparkRemote: string = env.SPARK_REMOTE ?? "sc://127.0.0.1:15002";

interface Login {
  readonly address: string;
  readonly user: string;
  readonly password: string;
}

function cluster(
  address: string,
  user: string,
  password: string,
  options: (login: Login, table: string) => Record<string, string>,
): ExampleCluster {
  async function sql(statement: string): Promise<Record<string, unknown>[]> {
    const exact = { supportBigNumbers: true, dateStrings: true };
    const connection = await mysql.createConnection({
      uri: `mysql://${address}`,
      user,
      password,
      ...exact,
      // Arrays come as text that the server marks as binary.
      typeCast: (field, next) => (field.type.endsWith("STRING") ? field.string("utf8") : next()),
    });
    try {
      const [rows] = await connection.query(statement);
      return Array.isArray(rows) ? (rows as Record<string, unknown>[]) : [];
    } finally {
      await connection.end();
    }
  }

  return {
    database,
    sql,
    optionsFor: (table) => options({ address, user, password }, `${database}.${table}`),
    async recreate(table, definition): Promise<void> {
      await sql(`CREATE DATABASE IF NOT EXISTS ${database}`);
      await sql(`DROP TABLE IF EXISTS ${database}.${table}`);
      await sql(`CREATE TABLE ${database}.${table} ${definition} PROPERTIES ("replication_num" = "1")`);
    },
  };
}
