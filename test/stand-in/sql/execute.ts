import { notImplemented, ServerError } from "../engine/errors.ts";
import type { Session } from "../engine/session.ts";
import type { RowSet } from "../engine/storage.ts";
import { VARCHAR } from "../engine/types.ts";
import { ACCOUNT_STATEMENTS } from "./account-statements.ts";
import { Cursor } from "./cursor.ts";
import { DATA_STATEMENTS } from "./data-statements.ts";
import { inspectFiles } from "./files.ts";
import { atQuery, parseQuery } from "./parse-query.ts";
import { SCHEMA_STATEMENTS } from "./schema-statements.ts";
import { applyHints, SESSION_STATEMENTS } from "./session-statements.ts";
import { translateQuery } from "./translate-query.ts";

export type Result = RowSet | { affectedRows: number; info?: string };

/**
 * Parses the rest of a statement, and returns the function that runs it. That is called only once the
 * whole text is known to be well formed.
 */
export type StatementHandler = (cursor: Cursor, session: Session) => () => unknown;

/** By a statement's first keywords. The longest match wins. */
export type StatementHandlers = Record<string, StatementHandler>;

export async function execute(session: Session, text: string): Promise<Result> {
  const cursor = new Cursor(text, session.engine.dialect.grammar);
  const run = handlerFor(cursor, session)(cursor, session);
  cursor.expectEnd();
  const { variables } = session;
  const controller = new AbortController();
  let timer: NodeJS.Timeout | undefined;
  try {
    session.running = { text, controller };
    applyHints(cursor, session);
    const limit = /^\s*(insert|update|delete)/i.test(text) ? "insert_timeout" : "query_timeout";
    const seconds = Number(session.variable(limit));
    const timeout = new ServerError(
      `Query reached its timeout of ${seconds} seconds, please increase the '${limit}' session variable and retry`,
      "runtime",
    );
    timer = setTimeout(() => controller.abort(timeout), Math.min(seconds * 1000, 2 ** 31 - 1));
    const result = await run();
    return isResult(result) ? result : { affectedRows: 0 };
  } finally {
    clearTimeout(timer);
    session.running = undefined;
    session.variables = variables;
  }
}

/** A result whose columns are all text, as those of SHOW statements are. */
export function textRows(names: readonly string[], rows: readonly (string | number | null)[][]): RowSet {
  return {
    columns: names.map((name) => ({ name, type: VARCHAR })),
    batches: [rows.map((row) => row.map((value) => (value === null ? null : String(value))))],
  };
}

function isResult(value: unknown): value is Result {
  return typeof value === "object" && value !== null && ("batches" in value || "affectedRows" in value);
}

const query: StatementHandler = (cursor, session) => {
  const parsed = parseQuery(cursor);
  return async () => {
    await inspectFiles(session, parsed);
    return session.engine.storage.query(translateQuery(session, parsed), session.signal);
  };
};

function handlerFor(cursor: Cursor, session: Session): StatementHandler {
  if (atQuery(cursor)) return query;
  const handlers = {
    ...SCHEMA_STATEMENTS,
    ...DATA_STATEMENTS,
    ...ACCOUNT_STATEMENTS,
    ...SESSION_STATEMENTS,
    ...session.engine.dialect.statements,
  };
  const handler =
    handlers[cursor.takeAny(...Object.keys(handlers).sort((a, b) => b.length - a.length)) ?? ""];
  if (handler) return handler;
  if (!["SHOW", "CREATE", "ALTER", "DROP", "ADMIN", "EXPLAIN", "BEGIN"].some((word) => cursor.at(word)))
    throw cursor.unexpected();
  throw notImplemented(`${cursor.peek().text} ${cursor.peek(1).text}`);
}
