import { inspect } from "node:util";
import type { Expression } from "../connect/gen/expressions.ts";

const DEEPEST = 8;

/** A short SQL-like rendering of an expression, for logs and error messages. Spark never reads it. */
export function expressionText(expression: Expression | undefined, depth = 0): string {
  if (expression === undefined || depth > DEEPEST) return "…";
  const text = (child: Expression | undefined): string => expressionText(child, depth + 1);
  const { literal, alias, cast, sortOrder, window, lambdaFunction, updateFields } = expression;
  const call = expression.unresolvedFunction ?? expression.callFunction;
  const extract = expression.unresolvedExtractValue;

  if (call) {
    const [name, args] = [call.functionName ?? "", (call.arguments ?? []).map(text)];
    const isOperator = args.length === 2 && /^(\W+|and|or)$/.test(name);
    return isOperator ? `(${args.join(` ${name} `)})` : `${name}(${args.join(", ")})`;
  }
  if (literal) return literal.null ? "NULL" : inspect(Object.values(literal)[0], { breakLength: Infinity });
  if (alias) return `${text(alias.expr)} AS ${alias.name?.join(", ")}`;
  if (cast) return `CAST(${text(cast.expr)} AS ${cast.typeStr ?? Object.keys(cast.type ?? {})[0]})`;
  if (sortOrder) return `${text(sortOrder.child)} ${sortOrder.direction === 1 ? "ASC" : "DESC"}`;
  if (window) return `${text(window.windowFunction)} OVER (…)`;
  if (extract) return `${text(extract.child)}[${text(extract.extraction)}]`;
  if (updateFields) return `update_field(${text(updateFields.structExpression)}, ${updateFields.fieldName})`;
  if (lambdaFunction) {
    const names = lambdaFunction.arguments?.map((variable) => variable.nameParts?.join("."));
    return `(${names?.join(", ")}) -> ${text(lambdaFunction.function)}`;
  }
  if (expression.unresolvedStar) return expression.unresolvedStar.unparsedTarget ?? "*";
  if (expression.subqueryExpression) return "(subquery)";
  return (
    expression.unresolvedAttribute?.unparsedIdentifier ??
    expression.expressionString?.expression ??
    expression.unresolvedRegex?.colName ??
    expression.unresolvedNamedLambdaVariable?.nameParts?.join(".") ??
    "…"
  );
}
