import { type Column, columnOf, requireColumn, toValueExpression } from "../column.ts";
import { toExpressions } from "../column-arguments.ts";
import { functionCall, reference, requireText, wrongArgument } from "../column-expression.ts";
import type { ColumnOrName, ColumnOrValue, LiteralOf, LiteralValue, NamedColumn } from "../column-types.ts";
import type { DataFrame } from "../data-frame.ts";
import { isDataFrame } from "../internals.ts";
import type { List } from "./argument-types.ts";

/** The column of this name. Dots reach into structs, back-quotes protect odd names, and `*` is every column. */
export function col<Name extends string>(name: Name): NamedColumn<Name>;
export function col(name: string): Column {
  return columnOf(reference(requireText("col()", "a column name", name)));
}

/** The same as `col`. */
export const column: typeof col = col;

/** A constant. A whole `number` is an INT, or a BIGINT past 32 bits; any other is a DOUBLE. */
export function lit<Value extends LiteralValue>(value: Value): Column<LiteralOf<Value>, string, never>;
/** A Column stays as it is. */
export function lit<Given extends Column>(value: Given): Given;
export function lit(value: Column | LiteralValue): Column;
export function lit(value: unknown): Column {
  return columnOf(toValueExpression(value));
}

/** An expression written in Spark SQL. */
export function expr(sql: string): Column<unknown, string, never> {
  return columnOf({ expressionString: { expression: requireText("expr()", "SQL text", sql) } });
}

/** Begins a CASE expression, which `.when()` extends and `.otherwise()` ends. */
export function when<R extends string = never>(
  condition: Column<unknown, string, R>,
  value: ColumnOrValue<R>,
): Column<unknown, string, R> {
  return columnOf(functionCall("when", [requireColumn("when()", condition), toValueExpression(value)]));
}

/** Calls any function that the server knows, by a name that may be qualified: `catalog.db.name`. */
export function call_function<R extends string = never>(
  name: string,
  ...cols: List<ColumnOrName<R>>
): Column<unknown, string, R> {
  const functionName = requireText("call_function()", "a function name", name);
  return columnOf({ callFunction: { functionName, arguments: toExpressions(cols, "call_function()") } });
}

/** Calls a function that is registered in the session. */
export function call_udf<R extends string = never>(
  name: string,
  ...cols: List<ColumnOrName<R>>
): Column<unknown, string, R> {
  const functionName = requireText("call_udf()", "a function name", name);
  return columnOf(functionCall(functionName, toExpressions(cols, "call_udf()")));
}

/** Hints that a DataFrame is small enough to copy to every executor in a join. */
export function broadcast<Row extends object>(frame: DataFrame<Row>): DataFrame<Row> {
  if (!isDataFrame(frame as unknown)) throw wrongArgument("broadcast()", "a DataFrame", frame);
  return frame.hint("broadcast");
}
