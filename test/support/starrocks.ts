import { randomBytes } from "node:crypto";
import mysql from "mysql2/promise";
import { inject } from "vitest";
import type { Cluster } from "./database-setup.ts";

/** The cluster under test: the stand-in, or a real one named by environment variables. */
export const starrocks: Cluster = inject("starrocks");

export type SqlRow = Record<string, string | number | Buffer | null>;

const BINARY_TYPES = new Set(["TINY_BLOB", "MEDIUM_BLOB", "LONG_BLOB", "BLOB"]);

/** Opens a connection whose rows are exact: BIGINT, DECIMAL, dates and nested values are strings. */
export function connect(options: mysql.ConnectionOptions = {}): Promise<mysql.Connection> {
  const { hostname, port } = new URL(`mysql://${starrocks.mysql}`);
  return mysql.createConnection({
    host: hostname,
    port: Number(port),
    user: starrocks.user,
    password: starrocks.password,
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

function parseDouble(text: string | null): number | null {
  return text === null ? null : Number(text.replace(/inf(inity)?/i, "Infinity"));
}

/** Runs one statement on a connection of its own. A statement without a result gives no rows. */
export async function sql<Row = SqlRow>(text: string): Promise<Row[]> {
  const connection = await connect();
  try {
    const [rows] = await connection.query(text);
    return Array.isArray(rows) ? (rows as Row[]) : [];
  } finally {
    await connection.end();
  }
}

/** A name that no other test uses, fit for a table, database, user or label. */
export function uniqueName(prefix = "t"): string {
  return `${prefix}_${randomBytes(6).toString("hex")}`;
}

/** The five options that every read and write needs. */
export function connectorOptions(identifier: string): Record<string, string> {
  return {
    "starrocks.fe.http.url": starrocks.feHttp,
    "starrocks.fe.jdbc.url": `jdbc:mysql://${starrocks.mysql}`,
    "starrocks.table.identifier": identifier,
    "starrocks.user": starrocks.user,
    "starrocks.password": starrocks.password,
  };
}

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

/** Creates a uniquely named table. `definition` is what follows the name: `(id INT) PRIMARY KEY (id) …`. */
export async function createTable(definition: string, database = starrocks.database): Promise<TestTable> {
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
