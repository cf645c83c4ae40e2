import { type Column, columnOf, toValueExpression } from "../column.ts";
import { reference, requireText } from "../column-expression.ts";
import type { LiteralOf, LiteralValue, NamedColumn } from "../column-types.ts";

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
