import type { Cursor, Name } from "./cursor.ts";
import { is, isIdentifier } from "./tokens.ts";

/** A table that a query reads. */
export interface Reference extends Name {
  /** Where an alias can go, if the table has none. */
  readonly aliasAt?: number | undefined;
}

export interface References {
  readonly tables: Reference[];
  /** Every other name of several parts: columns, mostly. */
  readonly others: Name[];
}

const words = (list: string): string[] => list.split(" ");
const CLAUSES = words(
  "SELECT WHERE GROUP HAVING QUALIFY WINDOW ORDER SORT CLUSTER DISTRIBUTE LIMIT OFFSET UNION INTERSECT EXCEPT MINUS INSERT WHEN",
);
const NOT_ALIASES = [
  ...CLAUSES,
  ...words("JOIN INNER CROSS LEFT RIGHT FULL SEMI ANTI NATURAL ON USING LATERAL PIVOT UNPIVOT"),
];
const FUNCTIONS_WITH_FROM = words("EXTRACT TRIM SUBSTRING SUBSTR OVERLAY");

/** Finds the tables that the rest of a statement reads. A name that a CTE shadows is not one. */
export function findReferences(cursor: Cursor): References {
  const found: References = { tables: [], others: [] };
  scan(cursor, found, new Set(), false);
  return found;
}

function scan(cursor: Cursor, found: References, outer: ReadonlySet<string>, startsWithTable: boolean): void {
  let ctes = outer;
  let expectsTable = startsWithTable;
  /** What a comma at this level is followed by. */
  let listOf: "tables" | "rows" | "other" = startsWithTable ? "tables" : "other";
  const isMerge = is(cursor.items[0], "MERGE");

  while (!cursor.isDone) {
    const [before, token] = [cursor.peek(-1), cursor.peek()];
    const wasExpected: boolean = expectsTable;
    expectsTable = false;
    if (token?.kind === "group") {
      const inner = cursor.inside(token);
      if (is(before, ...FUNCTIONS_WITH_FROM)) scanArguments(inner, found, ctes);
      else scan(inner, found, ctes, wasExpected);
      cursor.next();
      if (listOf === "rows" && isIdentifier(cursor.peek())) listOf = "tables";
    } else if (cursor.take("WITH")) {
      ctes = scanCtes(cursor, found, ctes);
    } else if (cursor.take("IS DISTINCT FROM", "IS NOT DISTINCT FROM")) {
      expectsTable = false;
    } else if (cursor.take("FROM", "JOIN") || (isMerge && cursor.take("USING"))) {
      // The brackets of a join's USING hold columns.
      expectsTable = !(is(token, "USING") && listOf === "tables");
      listOf = "tables";
    } else if (cursor.take("LATERAL VIEW", "| >", "WHEN MATCHED", "WHEN NOT MATCHED")) {
      listOf = "other";
    } else if (wasExpected && cursor.take("VALUES")) {
      listOf = "rows";
    } else if (cursor.take(",", "LATERAL")) {
      expectsTable = listOf === "tables";
    } else if (startsQuery(cursor) && cursor.take("TABLE")) {
      addTable(cursor.name(), undefined);
    } else if (is(token, ...CLAUSES) && !is(token, "WHEN") && !is(cursor.peek(1), ".")) {
      cursor.next();
      listOf = "other";
    } else {
      const name = cursor.name();
      if (!name) cursor.next();
      else if (wasExpected && cursor.peek()?.kind !== "group") addTable(name, aliasPlace(cursor));
      else if (name.parts.length > 1) found.others.push(name);
    }
  }

  function addTable(name: Name | undefined, aliasAt: number | undefined): void {
    if (!name || (name.parts.length === 1 && ctes.has(name.parts.join().toLowerCase()))) return;
    found.tables.push({ ...name, aliasAt });
  }
}

/** Tells the query `TABLE t` from a column that is called `table`. */
function startsQuery(cursor: Cursor): boolean {
  const [before, after] = [cursor.peek(-1), cursor.peek(1)];
  if (!isIdentifier(after) || is(after, "AS", "FROM", ...NOT_ALIASES)) return false;
  return !is(before, ",", "SELECT", "WHERE", "AND", "OR", "NOT", "BY", "ON", "WHEN", "HAVING");
}

function scanArguments(cursor: Cursor, found: References, ctes: ReadonlySet<string>): void {
  const group = { kind: "group", value: "", start: 0, end: 0 } as const;
  const items = cursor.items.filter((item) => !is(item, "FROM"));
  scan(cursor.inside({ ...group, items }), found, ctes, false);
}

/** Reads what follows WITH, and gives the names that are in scope after it. */
function scanCtes(cursor: Cursor, found: References, outer: ReadonlySet<string>): Set<string> {
  const ctes = new Set(outer);
  const isRecursive = cursor.take("RECURSIVE");
  do {
    if (!isIdentifier(cursor.peek())) break;
    const name = cursor.next()?.value.toLowerCase() ?? "";
    let body = cursor.group();
    if (cursor.take("MAX RECURSION LEVEL")) cursor.next();
    if (cursor.take("AS")) body = cursor.group();
    if (isRecursive) ctes.add(name);
    if (!body) break;
    scan(cursor.inside(body), found, ctes, false);
    ctes.add(name);
  } while (cursor.take(","));
  return ctes;
}

function aliasPlace(cursor: Cursor): number | undefined {
  while (cursor.take("TABLESAMPLE", "REPEATABLE")) cursor.group();
  const next = cursor.peek();
  return isIdentifier(next) && !is(next, ...NOT_ALIASES) ? undefined : cursor.end;
}
