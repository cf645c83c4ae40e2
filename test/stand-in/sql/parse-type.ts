import { notImplemented, ServerError } from "../engine/errors.ts";
import { type DataType, type Field, INT, MAX_STRING_BYTES } from "../engine/types.ts";
import type { Cursor } from "./cursor.ts";

const STRING_BYTES = 65_533;
const INTEGERS = ["TINYINT", "SMALLINT", "INT", "BIGINT", "LARGEINT"] as const;
const PLAIN = [
  "BOOLEAN",
  "FLOAT",
  "DOUBLE",
  "DATE",
  "DATETIME",
  "JSON",
  "BITMAP",
  "HLL",
  "PERCENTILE",
] as const;

/** `unsizedLength` is the length of a CHAR or VARCHAR that states none: 1 in a table, any in a cast. */
export function parseType(cursor: Cursor, unsizedLength = MAX_STRING_BYTES): DataType {
  const own = cursor.grammar.type?.(cursor);
  if (own) return own;
  const sizes = (): number[] => parseSizes(cursor);
  const inner = (): DataType => parseType(cursor, unsizedLength);

  const integer = cursor.take("INTEGER") ? "INT" : cursor.takeAny(...INTEGERS);
  if (integer) sizes();
  const plain = integer ?? cursor.takeAny(...PLAIN);
  if (plain) return { kind: plain.toLowerCase() as Lowercase<typeof plain> };
  if (cursor.takeAny("SIGNED INTEGER", "SIGNED INT", "SIGNED")) return INT;
  if (cursor.takeAny("STRING", "TEXT")) return { kind: "varchar", length: STRING_BYTES };
  if (cursor.takeAny("VARBINARY", "BINARY"))
    return { kind: "varbinary", length: sizes()[0] ?? MAX_STRING_BYTES };
  if (cursor.takeAny("DECIMAL", "DECIMAL32", "DECIMAL64", "DECIMAL128", "NUMERIC", "NUMBER"))
    return decimal(sizes());

  const word = cursor.expect("CHAR", "VARCHAR", "ARRAY <", "MAP <", "STRUCT <");
  if (word === "CHAR" || word === "VARCHAR") {
    const [length] = sizes();
    const limit = word === "CHAR" ? 255 : MAX_STRING_BYTES;
    if (length !== undefined && (length < 1 || length > limit))
      throw new ServerError(`${word} size must be between 1 and ${limit}: ${length}`);
    return { kind: word === "CHAR" ? "char" : "varchar", length: length ?? unsizedLength };
  }
  if (word === "STRUCT <") {
    return {
      kind: "struct",
      fields: cursor.listUntil(">", (): Field => ({ name: cursor.name(), type: inner() })),
    };
  }
  const first = inner();
  if (word === "MAP <") cursor.expect(",");
  const type: DataType =
    word === "MAP <" ? { kind: "map", key: first, value: inner() } : { kind: "array", item: first };
  cursor.expect(">");
  return type;
}

/** `(n, …)`, if it is there. */
export function parseSizes(cursor: Cursor): number[] {
  return cursor.at("(") ? cursor.inParentheses(() => cursor.list(() => cursor.integer())) : [];
}

export function decimal([precision = 10, scale = 0]: number[]): DataType {
  if (precision > 38) throw notImplemented("DECIMAL with more than 38 digits");
  if (precision < 1 || scale > precision)
    throw new ServerError(`Illegal decimal precision or scale: (${precision}, ${scale})`);
  return { kind: "decimal", precision, scale };
}
