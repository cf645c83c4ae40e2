import type { DataFrame } from "../data-frame.ts";
import { runCatalogStatement } from "./catalog-statements.ts";
import { runCreate } from "./create-statement.ts";
import type { Cursor } from "./cursor.ts";
import { dropDefinition } from "./definitions.ts";
import { runInsert, startsWrite } from "./insert-statement.ts";
import { resolveTable, unsupported, viewOf } from "./names.ts";
import { noRows, type Request, runInSpark } from "./request.ts";
import { findDefinition, forgetDefinition } from "./session-tables.ts";
import { is } from "./tokens.ts";

/** Statements that only look at their table, which Spark can do through its view. */
const LOOKS = ["DESCRIBE", "DESC", "CACHE LAZY TABLE", "CACHE TABLE", "UNCACHE TABLE", "REFRESH TABLE"];
const COLUMNS = ["SHOW COLUMNS FROM", "SHOW COLUMNS IN"];
const DROPS = ["DROP TABLE", "DROP VIEW"];
const CHANGES = [
  ...["UPDATE", "DELETE FROM", "MERGE INTO", "MERGE WITH SCHEMA EVOLUTION INTO", "TRUNCATE TABLE"],
  ...["ALTER TABLE", "ALTER VIEW", "ANALYZE TABLE", "MSCK REPAIR TABLE", "REPAIR TABLE", "COMMENT ON TABLE"],
  ...["SHOW CREATE TABLE", "SHOW PARTITIONS", "SHOW TBLPROPERTIES", "REPLACE TABLE"],
];
const CREATES = [
  "CREATE TABLE",
  "CREATE EXTERNAL TABLE",
  "CREATE OR REPLACE TABLE",
  "CREATE VIEW",
  "CREATE OR REPLACE VIEW",
];
const REPLACES_VIEW = ["CREATE OR REPLACE TEMPORARY VIEW", "CREATE OR REPLACE TEMP VIEW"];
const NOT_TABLES = [
  "QUERY",
  "FUNCTION",
  "DATABASE",
  "SCHEMA",
  "NAMESPACE",
  "CATALOG",
  "PROCEDURE",
  "SELECT",
  "WITH",
  "VALUES",
  "FROM",
];

/** Runs what concerns a connector's table or catalog here, and the rest in Spark. */
export async function dispatch(request: Request): Promise<DataFrame> {
  return (
    (await runCreate(request)) ??
    (await runCatalogStatement(request)) ??
    (await runInsert(request)) ??
    runOther(request)
  );
}

async function runOther(request: Request): Promise<DataFrame> {
  const { client, statement, call } = request;
  const cursor = statement.cursor();
  const isExplained = cursor.take("EXPLAIN");
  if (isExplained) cursor.take("LOGICAL", "FORMATTED", "EXTENDED", "CODEGEN", "COST");
  const start = cursor.at;
  const verb = readVerb(cursor);
  const name = verb === undefined ? undefined : cursor.name();
  if (verb === undefined || !name) {
    cursor.at = start;
    // FROM means something else in SHOW, and the value of a SET is not SQL.
    const isPlain =
      is(cursor.peek(), "SHOW") || (is(cursor.peek(), "SET") && !is(cursor.peek(1), "VAR", "VARIABLE"));
    return runInSpark(request, isPlain ? [] : [cursor]);
  }

  const makesView =
    REPLACES_VIEW.includes(verb) ||
    (verb.startsWith("CACHE") && cursor.items.some((item) => is(item, "AS", "SELECT")));
  // Spark has its own answer to a CREATE of a name that a temporary view has.
  const isSparks = makesView || (CREATES.includes(verb) && findDefinition(client, name.parts));
  const table = isSparks ? undefined : await resolveTable(client, name.parts, call);
  if (!table) {
    // A CTE before the verb may read tables too.
    if (is(cursor.items[start], "WITH")) cursor.at = start;
    const result = await runInSpark(request, COLUMNS.includes(verb) ? [] : [cursor]);
    if (makesView && !isExplained) forgetDefinition(client, name.parts);
    return result;
  }
  if (LOOKS.includes(verb) || COLUMNS.includes(verb))
    return runInSpark(request, [], [{ ...name, text: ` ${await viewOf(client, table, call)} ` }]);
  if (!DROPS.includes(verb) || table.place || isExplained)
    throw unsupported(isExplained ? `EXPLAIN ${verb}` : verb, table);
  cursor.take("PURGE");
  if (!cursor.isDone) throw statement.syntaxError(cursor, "the end of the statement");
  await dropDefinition(client, table.name, call);
  return noRows(request);
}

/** Reads up to the name of the table that the statement is about, if it has one. */
function readVerb(cursor: Cursor): string | undefined {
  if (cursor.take("WITH")) {
    const at = cursor.items.findIndex(
      (_, index) => cursor.items[index - 1]?.kind === "group" && startsWrite(cursor.items, index),
    );
    if (at < 0) return undefined;
    cursor.at = at;
  }
  if (cursor.take("LOAD DATA")) {
    while (!cursor.isDone && !cursor.take("INTO TABLE")) cursor.next();
    return "LOAD DATA";
  }
  const verb = cursor.take(...LOOKS, ...COLUMNS, ...DROPS, ...CHANGES, ...CREATES, ...REPLACES_VIEW);
  if (verb?.startsWith("DESC")) {
    if (is(cursor.peek(), ...NOT_TABLES) && cursor.peek(1)) return undefined;
    cursor.take("TABLE");
    cursor.take("EXTENDED", "FORMATTED");
  }
  cursor.take("IF EXISTS", "IF NOT EXISTS");
  return verb;
}
