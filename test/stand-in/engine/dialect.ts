import type { StatementHandlers } from "../sql/execute.ts";
import type { SqlFunction } from "../sql/functions.ts";
import type { ServerError } from "./errors.ts";
import type { JsonNode, JsonParser } from "./json.ts";
import type { Session } from "./session.ts";
import type { DataType, Field, Value } from "./types.ts";

export interface SystemTable {
  columns: Field[];
  rows(session: Session): Value[][];
}

/** What one database does its own way, as far as the shared engine needs to know. */
export interface Dialect {
  /** The version in the MySQL handshake. */
  mysqlVersion: string;
  /** Every session variable, with its default. */
  variables: Record<string, string | number | boolean>;
  /** The settings that `ADMIN SET FRONTEND CONFIG` may change. */
  config: Record<string, number | boolean>;
  /** Statements and functions beyond the shared ones, or in their place. */
  statements: StatementHandlers;
  functions: Record<string, SqlFunction>;
  informationSchema: Record<string, SystemTable>;
  /** A value that is not NULL, as the MySQL protocol carries it. `null` for types that it cannot carry. */
  print(type: DataType, value: Value): string | Uint8Array | null;
  /** The stored and printed form of a JSON value. */
  printJson(parser: JsonParser, node: JsonNode): string;
  /** Casts JSON to another type; what does not fit becomes NULL. */
  castJson(type: DataType): (json: string) => Value;
  describeError(error: ServerError): { code: number; sqlState: string; message: string };
}
