import type { Expression } from "../../connect/gen/expressions.ts";
import { Column, columnOf, expressionOf } from "../column.ts";
import { wrongArgument } from "../column-expression.ts";

let variablesMade = 0;

/** Runs a callback once, on placeholders, and returns what it built as a SQL lambda. */
export function lambda(receiver: string, body: unknown, least: number, most: number): Expression {
  if (typeof body !== "function") throw wrongArgument(receiver, "a function over Columns", body);
  const count = Math.min(Math.max(body.length, least), most);
  // Each name is new, so that an inner lambda never hides a variable of an outer one.
  const variables = ["x", "y", "z"]
    .slice(0, count)
    .map((letter) => ({ nameParts: [`${letter}_${variablesMade++}`] }));
  const result: unknown = body(
    ...variables.map((variable) => columnOf({ unresolvedNamedLambdaVariable: variable })),
  );
  if (!(result instanceof Column)) throw wrongArgument(receiver, "a Column as its result", result);
  return { lambdaFunction: { function: expressionOf(result), arguments: variables } };
}
