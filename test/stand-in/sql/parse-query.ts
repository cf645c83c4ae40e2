import type { PartitionNames } from "../engine/partitions.ts";
import type { Query, QueryBody, Select, SelectItem, SingleSource, Source } from "./ast.ts";
import type { Cursor } from "./cursor.ts";
import { parseExpression, parseSortKeys } from "./parse-expression.ts";

/** Each spelling of a join, and DuckDB's. */
const JOINS: Record<string, string> = {
  ",": "CROSS",
  "CROSS JOIN": "CROSS",
  JOIN: "INNER",
  "INNER JOIN": "INNER",
  "LEFT JOIN": "LEFT",
  "LEFT OUTER JOIN": "LEFT",
  "RIGHT JOIN": "RIGHT",
  "RIGHT OUTER JOIN": "RIGHT",
  "FULL JOIN": "FULL",
  "FULL OUTER JOIN": "FULL",
  "LEFT SEMI JOIN": "SEMI",
  "LEFT ANTI JOIN": "ANTI",
};

export function atQuery(cursor: Cursor): boolean {
  return ["SELECT", "WITH", "VALUES", "( SELECT"].some((start) => cursor.at(start));
}

export function parseQuery(cursor: Cursor): Query {
  const named = (): Query["with"][number] => {
    const name = cursor.name();
    cursor.expect("AS");
    return { name, query: cursor.inParentheses(() => parseQuery(cursor)) };
  };
  const definitions = cursor.take("WITH") ? cursor.list(named) : [];
  let body = parseTerm(cursor);
  for (;;) {
    const operator = cursor.takeAny("UNION ALL", "UNION DISTINCT", "UNION", "EXCEPT", "INTERSECT");
    if (!operator) break;
    body = { kind: "set", operator, left: body, right: parseTerm(cursor) };
  }
  const query: Query = { kind: "query", with: definitions, body, orderBy: parseSortKeys(cursor) };
  if (cursor.take("LIMIT")) {
    query.limit = cursor.integer();
    if (cursor.take(",")) [query.offset, query.limit] = [query.limit, cursor.integer()];
    else if (cursor.take("OFFSET")) query.offset = cursor.integer();
  }
  return query;
}

/** `[TEMPORARY] PARTITION[S] (p, …)`, if it is there. */
export function parsePartitionNames(cursor: Cursor): PartitionNames | undefined {
  const phrase = cursor.takeAny("PARTITION", "PARTITIONS", "TEMPORARY PARTITION", "TEMPORARY PARTITIONS");
  if (!phrase) return undefined;
  return {
    names: cursor.at("(") ? cursor.names() : [cursor.name()],
    temporary: phrase.startsWith("TEMPORARY"),
  };
}

export function parseSource(cursor: Cursor): Source {
  let left = parseAliasedSource(cursor);
  for (;;) {
    const type = JOINS[cursor.takeAny(...Object.keys(JOINS)) ?? ""];
    if (!type) return left;
    const right = parseAliasedSource(cursor);
    left = { kind: "join", type, left, right, on: cursor.take("ON") ? parseExpression(cursor) : undefined };
  }
}

function parseTerm(cursor: Cursor): QueryBody {
  if (cursor.at("(")) return cursor.inParentheses(() => parseQuery(cursor));
  if (!cursor.take("VALUES")) return parseSelect(cursor);
  return {
    kind: "values",
    rows: cursor.list(() => cursor.inParentheses(() => cursor.list(() => parseExpression(cursor)))),
  };
}

function parseSelect(cursor: Cursor): Select {
  cursor.expect("SELECT");
  return {
    kind: "select",
    distinct: cursor.takeAny("DISTINCT", "ALL") === "DISTINCT",
    items: cursor.list(() => parseItem(cursor)),
    from: cursor.take("FROM") && !cursor.take("DUAL") ? parseSource(cursor) : undefined,
    where: cursor.take("WHERE") ? parseExpression(cursor) : undefined,
    groupBy: cursor.take("GROUP BY") ? cursor.list(() => parseExpression(cursor)) : [],
    having: cursor.take("HAVING") ? parseExpression(cursor) : undefined,
  };
}

function parseItem(cursor: Cursor): SelectItem {
  if (cursor.take("*")) return { star: [] };
  if (cursor.peek(1).text === "." && cursor.peek(2).kind === "symbol") {
    const star = cursor.qualifiedName();
    cursor.expect(". *");
    return { star };
  }
  const [value, text] = cursor.withText(() => parseExpression(cursor));
  if (cursor.take("AS") || cursor.atName() || cursor.peek().kind === "string")
    return { value, name: cursor.nameOrString() };
  return { value, name: value.kind === "name" ? (value.parts.at(-1) ?? text) : text };
}

function parseAliasedSource(cursor: Cursor): Source {
  const source = parseSingleSource(cursor);
  const alias = cursor.take("AS") || cursor.atName() ? cursor.name() : undefined;
  if (source.kind === "subquery" && alias === undefined) throw cursor.unexpected();
  return {
    ...source,
    alias,
    columnNames: alias !== undefined && cursor.at("(") ? cursor.names() : undefined,
  };
}

function parseSingleSource(cursor: Cursor): SingleSource {
  const own = cursor.grammar.source?.(cursor);
  if (own) return own;
  if (cursor.at("(")) return { kind: "subquery", query: cursor.inParentheses(() => parseQuery(cursor)) };
  if (cursor.at("FILES (") && cursor.take("FILES")) return { kind: "files", properties: cursor.properties() };
  if (cursor.take("TABLE ( GENERATE_SERIES (")) {
    const bounds = cursor.listUntil(")", () => parseExpression(cursor));
    cursor.expect(")");
    return { kind: "series", bounds };
  }
  return {
    kind: "table",
    parts: cursor.qualifiedName(),
    partitions: parsePartitionNames(cursor),
    tablets: cursor.take("TABLET (") ? cursor.listUntil(")", () => cursor.integer()) : undefined,
  };
}
