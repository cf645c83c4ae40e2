import type { Grammar } from "../sql/cursor.ts";
import type { StatementHandlers } from "../sql/execute.ts";
import type { SqlFunction } from "../sql/functions.ts";
import type { ServerError } from "./errors.ts";
import type { JsonNode, JsonParser } from "./json.ts";
import type { Session } from "./session.ts";
import type { Column, TableModel } from "./table.ts";
import type { DataType, Field, Value } from "./types.ts";

export interface SystemTable {
  columns: Field[];
  rows(session: Session): Value[][];
}

/** The words of an error log. */
export interface RejectionWording {
  nullValue(column: Column): string;
  /** SQL for the reason, given SQL for the value. */
  tooLong(column: Column, limit: number, value: string): string;
  noPartition: string;
  line(reason: string, row: string): string;
}

/** What one database does its own way, as far as the shared engine needs to know. */
export interface Dialect {
  /** The version in the MySQL handshake. */
  mysqlVersion: string;
  /** The name of the catalog that holds the database's own tables. */
  catalog: string;
  grammar?: Grammar;
  /** The table model that takes UPDATE, and DELETE with a join. */
  updatableModel: TableModel;
  rejections: RejectionWording;
  /** Throws if an INSERT may not leave out so many rows. */
  checkInsert(session: Session, rejectedShare: number, transactionId: number, samples: string[]): void;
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
  /** A cast from text in place of the shared one; what does not fit becomes NULL. */
  castText?(session: Session, type: DataType): (text: string) => Value;
  describeError(error: ServerError): { code: number; sqlState: string; message: string };
}
