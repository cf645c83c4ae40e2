import { DATE, DATETIME } from "../engine/types.ts";
import { type Call, call, type Expression, type SortKey } from "./ast.ts";
import type { Cursor } from "./cursor.ts";
import { atQuery, parseQuery } from "./parse-query.ts";
import { parseType } from "./parse-type.ts";

const ARITHMETIC = [["|"], ["&"], ["+", "-"], ["*", "/", "%", "DIV", "MOD"]];
const CONSTANTS = ["NULL", "TRUE", "FALSE", "CURRENT_TIMESTAMP", "CURRENT_DATE", "CURRENT_USER"];

export function parseExpression(cursor: Cursor): Expression {
  return chain(cursor, "or", ["OR", "||"], () => chain(cursor, "and", ["AND", "&&"], () => parseNot(cursor)));
}

export function parseSortKeys(cursor: Cursor): SortKey[] {
  if (!cursor.take("ORDER BY")) return [];
  return cursor.list(() => ({
    value: parseExpression(cursor),
    direction: `${cursor.takeAny("ASC", "DESC") ?? ""} ${cursor.takeAny("NULLS FIRST", "NULLS LAST") ?? ""}`,
  }));
}

function chain(cursor: Cursor, name: string, spellings: string[], operand: () => Expression): Expression {
  const first = operand();
  const rest: Expression[] = [];
  while (cursor.takeAny(...spellings)) rest.push(operand());
  return rest.length > 0 ? call(name, first, ...rest) : first;
}

function parseNot(cursor: Cursor): Expression {
  if (cursor.take("NOT")) return call("not", parseNot(cursor));
  let left = parsePredicate(cursor);
  for (;;) {
    const test = cursor.takeAny("IS NULL", "IS NOT NULL");
    const operator = test ?? cursor.takeAny("=", "<=>", "<>", "!=", "<=", ">=", "<", ">");
    if (!operator) return left;
    left = call(operator.toLowerCase(), left, ...(test ? [] : [parsePredicate(cursor)]));
  }
}

function parsePredicate(cursor: Cursor): Expression {
  const value = parseArithmetic(cursor);
  const negated =
    ["IN", "BETWEEN", "LIKE", "REGEXP", "RLIKE"].some((word) => cursor.at(`NOT ${word}`)) &&
    cursor.take("NOT");
  const word = cursor.takeAny("IN", "BETWEEN", "LIKE", "REGEXP", "RLIKE");
  if (!word) return value;
  const test =
    word === "IN" ? parseIn(cursor, value) : word === "BETWEEN" ? parseBetween(cursor, value) : undefined;
  const predicate = test ?? call(word === "LIKE" ? "like" : "regexp", value, parseArithmetic(cursor));
  return negated ? call("not", predicate) : predicate;
}

function parseIn(cursor: Cursor, value: Expression): Expression {
  return cursor.inParentheses((): Expression => {
    if (atQuery(cursor)) return { kind: "subquery", query: parseQuery(cursor), test: { contains: value } };
    return { kind: "call", name: "or", args: cursor.list(() => call("=", value, parseExpression(cursor))) };
  });
}

function parseBetween(cursor: Cursor, value: Expression): Expression {
  const low = parseArithmetic(cursor);
  cursor.expect("AND");
  return call("and", call(">=", value, low), call("<=", value, parseArithmetic(cursor)));
}

function parseArithmetic(cursor: Cursor, level = 0): Expression {
  const operators = ARITHMETIC[level];
  if (!operators) return parseUnary(cursor);
  let left = parseArithmetic(cursor, level + 1);
  for (let operator = cursor.takeAny(...operators); operator; operator = cursor.takeAny(...operators)) {
    const right = parseArithmetic(cursor, level + 1);
    const shiftsDate = right.kind === "call" && right.name === "interval";
    left = call(
      shiftsDate ? (operator === "+" ? "date_add" : "date_sub") : operator.toLowerCase(),
      left,
      right,
    );
  }
  return left;
}

function parseUnary(cursor: Cursor): Expression {
  if (cursor.take("+")) return parseUnary(cursor);
  if (cursor.take("!")) return call("not", parseUnary(cursor));
  if (cursor.take("-")) {
    if (cursor.peek().kind === "number") return { kind: "number", text: `-${cursor.next().text}` };
    return call("negative", parseUnary(cursor));
  }
  let value = parsePrimary(cursor);
  for (let symbol = cursor.takeAny("[", ".", "->"); symbol; symbol = cursor.takeAny("[", ".", "->")) {
    if (symbol === "[")
      value = call("element_at", value, ...cursor.listUntil("]", () => parseExpression(cursor)));
    else if (symbol === ".") value = { kind: "field", value, name: cursor.name() };
    else value = call("json_query", value, { kind: "string", text: cursor.string() });
  }
  return value;
}

function parsePrimary(cursor: Cursor): Expression {
  const { kind } = cursor.peek();
  const expression = (): Expression => parseExpression(cursor);
  if (kind === "string" || kind === "number" || kind === "binary") return { kind, text: cursor.next().text };
  if (cursor.take("@@")) {
    cursor.takeAny("SESSION .", "GLOBAL .");
    return { kind: "variable", text: cursor.next().text };
  }
  if (cursor.at("(")) {
    return cursor.inParentheses(() =>
      atQuery(cursor) ? { kind: "subquery", query: parseQuery(cursor), test: "value" } : expression(),
    );
  }
  if (cursor.take("EXISTS"))
    return { kind: "subquery", query: cursor.inParentheses(() => parseQuery(cursor)), test: "exists" };
  if (cursor.take("CASE")) return parseCase(cursor);
  if (cursor.take("CAST")) {
    return cursor.inParentheses(() => {
      const value = expression();
      cursor.expect("AS");
      return { kind: "cast", value, type: parseType(cursor) };
    });
  }
  if (cursor.take("INTERVAL"))
    return call("interval", expression(), { kind: "string", text: cursor.next().text.toLowerCase() });
  if (cursor.peek(1).kind === "string" && (cursor.at("DATE") || cursor.at("DATETIME"))) {
    const type = cursor.expect("DATE", "DATETIME") === "DATE" ? DATE : DATETIME;
    return { kind: "cast", value: { kind: "string", text: cursor.string() }, type };
  }
  if (cursor.at("ARRAY <")) return { kind: "cast", type: parseType(cursor), value: parsePrimary(cursor) };
  if (cursor.take("[")) return call("[]", ...cursor.listUntil("]", expression));
  if (cursor.take("MAP {")) {
    const entry = (): Expression[] => {
      const key = expression();
      cursor.expect(":");
      return [key, expression()];
    };
    return call("map", ...cursor.listUntil("}", entry).flat());
  }
  if (kind === "word" && cursor.peek(1).kind === "symbol" && cursor.peek(1).text === "(")
    return parseCall(cursor);
  const constant = cursor.takeAny(...CONSTANTS);
  return constant ? call(constant.toLowerCase()) : { kind: "name", parts: cursor.qualifiedName() };
}

/** The arguments of `case` are conditions and results in turn, then the ELSE result. */
function parseCase(cursor: Cursor): Expression {
  const subject = cursor.at("WHEN") ? undefined : parseExpression(cursor);
  const args: Expression[] = [];
  while (cursor.take("WHEN")) {
    const test = parseExpression(cursor);
    cursor.expect("THEN");
    args.push(subject ? call("=", subject, test) : test, parseExpression(cursor));
  }
  args.push(cursor.take("ELSE") ? parseExpression(cursor) : call("null"));
  cursor.expect("END");
  return call("case", ...args);
}

function parseCall(cursor: Cursor): Call {
  const result = call(cursor.next().text.toLowerCase());
  cursor.expect("(");
  result.distinct = cursor.take("DISTINCT");
  const takesLambda = result.name === "array_map" || result.name === "transform";
  const argument = (): Expression => {
    if (!takesLambda || cursor.peek(1).text !== "->") return parseExpression(cursor);
    const parameter = cursor.name();
    cursor.expect("->");
    return { kind: "lambda", parameter, body: parseExpression(cursor) };
  };
  result.args = result.name === "count" && cursor.take("* )") ? [] : cursor.listUntil(")", argument);
  if (cursor.take("OVER")) {
    result.over = cursor.inParentheses(() => ({
      partitionBy: cursor.take("PARTITION BY") ? cursor.list(() => parseExpression(cursor)) : [],
      orderBy: parseSortKeys(cursor),
    }));
  }
  return result;
}
