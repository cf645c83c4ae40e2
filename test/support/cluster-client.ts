import { randomBytes } from "node:crypto";
import mysql from "mysql2/promise";
import type { Cluster } from "./database-setup.ts";

export type SqlRow = Record<string, string | number | Buffer | null>;

const BINARY_TYPES = new Set(["TINY_BLOB", "MEDIUM_BLOB", "LONG_BLOB", "BLOB"]);

export interface TestTable {
  database: string;
  name: string;
  /** `database.name` */
  identifier: string;
  options: Record<string, string>;
  /** Every row, sorted by the first column unless `orderBy` says otherwise. */
  rows(orderBy?: string): Promise<SqlRow[]>;
  count(): Promise<number>;
}

function parseDouble(text: string | null): number | null {
  return text === null ? null : Number(text.replace(/inf(inity)?/i, "Infinity"));
}

/** A name that no other test uses, fit for a table, database, user or label. */
export function uniqueName(prefix = "t"): string {
  return `${prefix}_${randomBytes(6).toString("hex")}`;
}

/** SQL access to a cluster. `connectorOptions` gives the options that reach one of its tables. */
export function clusterClient(
  cluster: Cluster,
  connectorOptions: (identifier: string) => Record<string, string>,
) {
  /** Opens a connection whose rows are exact: BIGINT, DECIMAL, dates and nested values are strings. */
  function connect(options: mysql.ConnectionOptions = {}): Promise<mysql.Connection> {
    const { hostname, port } = new URL(`mysql://${cluster.mysql}`);
    return mysql.createConnection({
      host: hostname,
      port: Number(port),
      user: cluster.user,
      password: cluster.password,
      supportBigNumbers: true,
      bigNumberStrings: true,
      dateStrings: true,
      typeCast: (field, next) => {
        // Nested values are text that the server marks as binary; the driver misreads "nan" and "inf".
        if (field.type === "VAR_STRING" || field.type === "STRING") return field.string("utf8");
        if (field.type === "FLOAT" || field.type === "DOUBLE") return parseDouble(field.string("ascii"));
        return BINARY_TYPES.has(field.type) ? field.buffer() : next();
      },
      ...options,
    });
  }

  /** Runs one statement on a connection of its own. A statement without a result gives no rows. */
  async function sql<Row = SqlRow>(text: string): Promise<Row[]> {
    const connection = await connect();
    try {
      const [rows] = await connection.query(text);
      return Array.isArray(rows) ? (rows as Row[]) : [];
    } finally {
      await connection.end();
    }
  }

  /** Creates a uniquely named table. `definition` is what follows the name: `(id INT) PRIMARY KEY (id) …`. */
  async function createTable(definition: string, database = cluster.database): Promise<TestTable> {
    const name = uniqueName();
    const identifier = `${database}.${name}`;
    await sql(`CREATE TABLE ${identifier} ${definition}`);
    return {
      database,
      name,
      identifier,
      options: connectorOptions(identifier),
      rows: (orderBy = "1") => sql(`SELECT * FROM ${identifier} ORDER BY ${orderBy}`),
      count: async () => Number((await sql(`SELECT count(*) AS n FROM ${identifier}`))[0]?.n),
    };
  }

  return { connect, sql, createTable };
}
