// Functions whose arguments are reordered, filled in or checked in a way of their own.
import type { Column } from "../column.ts";
import { toExpression } from "../column-arguments.ts";
import { wrongArgument } from "../column-expression.ts";
import type { ColumnOrName } from "../column-types.ts";
import type { ColumnOr, ColumnOrNameOrNumber } from "./argument-types.ts";
import { Call } from "./call.ts";
import { bucket, days, hours, months, years } from "./generated/partition-transforms.ts";

/** How many rows have a value in the column; with `"*"`, how many rows there are. */
export function count<R extends string = never>(col: ColumnOrNameOrNumber<R>): Column<bigint, string, R> {
  const isStar = col instanceof Object && toExpression(col, "count()").unresolvedStar !== undefined;
  return new Call("count").add("col", "numeric", isStar ? 1 : col).build();
}

/** The logarithm to base e. */
export function log<R extends string = never>(col: ColumnOrName<R>): Column<number | null, string, R>;
/** The logarithm to a given base. */
export function log<R extends string = never>(
  base: ColumnOr<number, R>,
  col: ColumnOrName<R>,
): Column<number | null, string, R>;
export function log(first: unknown, second?: unknown): Column {
  if (second === undefined) return new Call("log").add("col", "column", first).build({ sql: "ln" });
  return new Call("log").add("base", "number", first).add("col", "column", second).build();
}

/** Strips spaces, or the given characters, from both ends. */
export function trim<R extends string = never>(
  col: ColumnOrName<R>,
  characters?: ColumnOrName<R>,
): Column<string | null, string, R> {
  return strip("trim", col, characters);
}

/** Strips spaces, or the given characters, from the start. */
export function ltrim<R extends string = never>(
  col: ColumnOrName<R>,
  characters?: ColumnOrName<R>,
): Column<string | null, string, R> {
  return strip("ltrim", col, characters);
}

/** Strips spaces, or the given characters, from the end. */
export function rtrim<R extends string = never>(
  col: ColumnOrName<R>,
  characters?: ColumnOrName<R>,
): Column<string | null, string, R> {
  return strip("rtrim", col, characters);
}

function strip(name: string, col: unknown, characters: unknown): Column<string | null> {
  const call = new Call(name);
  if (characters !== undefined && characters !== null) call.add("characters", "column", characters);
  return call.add("col", "column", col).build();
}

/** Where `part` occurs in a string, from 1, or 0. `start` and `occurrence` need Spark 4.3. */
export function instr<R extends string = never>(
  col: ColumnOrName<R>,
  part: ColumnOr<string, R>,
  start?: ColumnOr<number, R>,
  occurrence?: ColumnOr<number, R>,
): Column<number | null, string, R> {
  return new Call("instr")
    .add("col", "column", col)
    .add("part", "text", part)
    .optional("start", "number", start ?? (occurrence === undefined ? undefined : 1), "4.3")
    .optional("occurrence", "number", occurrence)
    .build();
}

/** The SHA-2 digest of this many bits, in hexadecimal; 0 means 256. */
export function sha2<R extends string = never>(
  col: ColumnOrName<R>,
  bits: 0 | 224 | 256 | 384 | 512,
): Column<string | null, string, R> {
  // Spark would answer any other length with NULL in every row.
  if (![0, 224, 256, 384, 512].includes(bits))
    throw wrongArgument("sha2()", "224, 256, 384 or 512 bits", bits);
  return new Call("sha2").add("col", "column", col).add("bits", "number", bits).build();
}

/** The time windows that hold a timestamp, as a struct of `start` and `end`. Lengths are like `10 minutes`. */
export function window<R extends string = never>(
  time: ColumnOrName<R>,
  length: string,
  slide?: string,
  offset?: string,
): Column<unknown, string, R> {
  return new Call("window")
    .add("time", "column", time)
    .add("length", "text", length)
    .optional("slide", "text", slide ?? (offset === undefined ? undefined : length))
    .optional("offset", "text", offset)
    .build();
}

/** The functions that describe a table's partitions in `writeTo(…).partitionedBy`. */
export const partitioning = Object.freeze({ years, months, days, hours, bucket });
