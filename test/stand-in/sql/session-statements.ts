import { requireRoot } from "../engine/accounts.ts";
import { ServerError } from "../engine/errors.ts";
import type { Session } from "../engine/session.ts";
import { Cursor } from "./cursor.ts";
import { type StatementHandler, type StatementHandlers, textRows } from "./execute.ts";

/** Parses an optional `LIKE 'pattern'` into a test of names. */
export function parseLike(cursor: Cursor): (name: string) => boolean {
  if (!cursor.take("LIKE")) return () => true;
  const literal = (text: string): string => text.replace(/\W/g, "\\$&");
  const source = cursor
    .string()
    .replace(/\\(.)|./gs, (match, escaped) => ({ "%": ".*", _: "." })[match] ?? literal(escaped ?? match));
  const pattern = new RegExp(`^${source}$`, "s");
  return (name) => pattern.test(name);
}

function parseAssignment(cursor: Cursor): [name: string, value: string | undefined] {
  if (!cursor.take("@@ SESSION .")) cursor.takeAny("SESSION", "LOCAL", "@@");
  const name = cursor.nameOrString();
  cursor.expect("=");
  if (cursor.takeAny("DEFAULT", "NULL")) return [name, undefined];
  return [name, `${cursor.takeAny("-") ?? ""}${cursor.next().text}`];
}

function assign(session: Session, [name, value]: ReturnType<typeof parseAssignment>): void {
  session.setVariable(name, value ?? String(session.engine.dialect.variables[name.toLowerCase()]));
}

/** Gives the session a copy of its variables with each `SET_VAR(…)` applied. The caller restores them. */
export function applyHints({ hints }: Cursor, session: Session): void {
  for (const hint of hints) {
    const cursor = new Cursor(hint);
    if (!cursor.take("SET_VAR (")) continue;
    session.variables = { ...session.variables };
    for (const assignment of cursor.listUntil(")", () => parseAssignment(cursor)))
      assign(session, assignment);
  }
}

function kill(scope: "query" | "connection"): StatementHandler {
  return (cursor, session) => {
    const id = cursor.integer();
    return () => {
      const target = session.engine.sessions.get(id);
      if (!target) throw new ServerError(`Unknown thread id: ${id}`, "runtime");
      if (target.user !== session.user) requireRoot(session.user, "OPERATE");
      target.running?.controller.abort(new ServerError("killed manually", "runtime"));
      if (scope === "connection") target.disconnect();
    };
  };
}

const showVariables: StatementHandler = (cursor, session) => {
  const matches = parseLike(cursor);
  return () => {
    const rows = Object.entries(session.variables).map(
      ([name, value]) => [name, String(value)] as [string, string],
    );
    return textRows(["Variable_name", "Value"], rows.filter(([name]) => matches(name)).sort());
  };
};

const showProcesses: StatementHandler = (_, session) => () =>
  textRows(
    ["Id", "User", "Db", "Command", "Info"],
    [...session.engine.sessions.values()].map(({ id, user, database, running }) => [
      id,
      user.name,
      database ?? "",
      running ? "Query" : "Sleep",
      running?.text ?? "",
    ]),
  );

export const SESSION_STATEMENTS: StatementHandlers = {
  USE: (cursor, session) => {
    const database = cursor.name();
    return () => session.use(database);
  },
  SET: (cursor, session) => {
    const assignments = cursor.list(() => parseAssignment(cursor));
    return () => {
      for (const [name] of assignments) session.variable(name);
      for (const assignment of assignments) assign(session, assignment);
    };
  },
  // The server speaks UTF-8 whatever it is told.
  "SET NAMES": (cursor) => {
    cursor.nameOrString();
    if (cursor.take("COLLATE")) cursor.nameOrString();
    return () => undefined;
  },
  "SHOW VARIABLES": showVariables,
  "SHOW SESSION VARIABLES": showVariables,
  "SHOW PROCESSLIST": showProcesses,
  "SHOW FULL PROCESSLIST": showProcesses,
  "SHOW WARNINGS": () => () => textRows(["Level", "Code", "Message"], []),
  // Outside an explicit transaction these do nothing; JDBC clients send them.
  COMMIT: () => () => undefined,
  ROLLBACK: () => () => undefined,
  KILL: kill("connection"),
  "KILL CONNECTION": kill("connection"),
  "KILL QUERY": kill("query"),
  "ADMIN SHOW FRONTEND CONFIG": (cursor, { engine, user }) => {
    const matches = parseLike(cursor);
    return () => {
      requireRoot(user, "OPERATE");
      const settings = Object.entries(engine.config).filter(([key]) => matches(key));
      return textRows(
        ["Key", "Value"],
        settings.map(([key, value]) => [key, String(value)]),
      );
    };
  },
  "ADMIN SET FRONTEND CONFIG": (cursor, { engine, user }) => {
    const properties = cursor.properties();
    return () => {
      requireRoot(user, "OPERATE");
      for (const [key, text] of properties) {
        if (!Object.hasOwn(engine.config, key) || key.endsWith("_port"))
          throw new ServerError(`Config '${key}' does not exist or is not mutable`, "runtime");
        engine.config[key] = typeof engine.config[key] === "boolean" ? text === "true" : Number(text);
      }
    };
  },
};
