import type { Column } from "../column.ts";
import type { ColumnOrName } from "../column-types.ts";

/** A Column, the name of one, or a constant number. */
export type ColumnOrNameOrNumber<Reads extends string> = ColumnOrName<Reads> | number | bigint;

/** A constant of one type, or a Column. A string is text here, not a name. */
export type ColumnOr<Constant, Reads extends string> = Column<unknown, string, Reads> | Constant;

/** Arguments given one by one, or as one array. */
export type List<Item> = Item[] | [readonly Item[]];

/** Options of Spark's CSV, JSON or XML format. */
export type FormatOptions =
  | Readonly<Record<string, string | number | boolean | undefined>>
  | ReadonlyMap<string, string | number | boolean>;
