import { randomBytes } from "node:crypto";
import type { BatchText } from "../../encode/batch-text.ts";
import { type Field, holds } from "../../encode/field.ts";

/** Two delimiters, and the test of whether the server would find them only where they were put. */
export interface Delimiters {
  readonly separator: string;
  readonly rowDelimiter: string;
  suit(text: BatchText): boolean;
}

/** What the encoder writes of its own accord: numbers, times, base64, NULL and the mark of a bad value. */
const SCALAR_SPELLING = /[\w+\-.: \\/=?]/;
const NESTED_SPELLING = /[[\]{},"]/;

/**
 * A delimiter is found in the right place if one of its bytes occurs nowhere else. That also rules out a
 * value that ends with the start of it. Nothing comes back if the fields' own spelling leaves no such byte.
 */
export function anchoredDelimiters(
  separator: string,
  rowDelimiter: string,
  fields: readonly Field[],
): Delimiters | undefined {
  const nested = fields.some(({ target }) => holds(target, "array", "map", "struct", "json"));
  const anchorsOf = (delimiter: string): number[] =>
    [...Buffer.from(delimiter)].filter((byte) => {
      const character = String.fromCharCode(byte);
      return !SCALAR_SPELLING.test(character) && !(nested && NESTED_SPELLING.test(character));
    });
  // The server splits rows first, so only the row delimiter can be mistaken for part of the other.
  const rowAnchors = anchorsOf(rowDelimiter).filter((byte) => !Buffer.from(separator).includes(byte));
  const anchors = [anchorsOf(separator), rowAnchors];
  if (anchors.some((bytes) => bytes.length === 0)) return undefined;
  return {
    separator,
    rowDelimiter,
    suit: (text) => anchors.every((bytes) => bytes.some((byte) => !text.hasByte(byte))),
  };
}

/** ASCII's own unit and record separators, which text hardly ever holds. */
export const CONTROL_DELIMITERS: Delimiters = {
  separator: "\x1f",
  rowDelimiter: "\x1e",
  suit: (text) => !text.hasByte(0x1f) && !text.hasByte(0x1e),
};

/** For data that holds every byte. The first byte occurs once in each, so no match can straddle a value's end. */
export function randomDelimiters(): Delimiters {
  const stem = `\x1f${randomBytes(9).toString("base64url")}`;
  return { separator: `${stem}\x01`, rowDelimiter: `${stem}\x02`, suit: (text) => !text.includes(stem) };
}
