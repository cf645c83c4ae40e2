/** For each byte, what stands for it between quotes; nothing for a byte that stands for itself. */
export type Escapes = readonly (Uint8Array | undefined)[];

/** How values are spelt in one place of a body. */
export interface Syntax {
  /** At most four ASCII characters. */
  readonly nullText: string;
  /** Present where strings, dates and the like go between double quotes. */
  readonly escapes?: Escapes;
  /** Whether the numbers that a JSON parser would round or refuse are quoted: wide ones and NaN. */
  readonly quotesWideNumbers: boolean;
  /** Whether all numbers are quoted. */
  readonly quotesNumbers: boolean;
  /** Whether the text of a document, array, map or struct is put into a string. */
  readonly quotesComposites?: boolean;
  /** The syntax of the items of arrays, maps and structs; this one when absent. */
  readonly items?: Syntax;
  /** The syntax of map keys; that of the items when absent. */
  readonly keys?: Syntax;
}

/** Only control characters, the double quote and the backslash can be escaped. */
export function escapesOf(replace: (character: string) => string): Escapes {
  return Array.from({ length: 256 }, (_, byte) => {
    const character = String.fromCharCode(byte);
    return byte < 0x80 && replace(character) !== character ? Buffer.from(replace(character)) : undefined;
  });
}

export const JSON_ESCAPES: Escapes = escapesOf((character) => JSON.stringify(character).slice(1, -1));

const JSON_KEY: Syntax = {
  nullText: "null",
  escapes: JSON_ESCAPES,
  quotesWideNumbers: true,
  quotesNumbers: true,
};

export const JSON_SYNTAX: Syntax = { ...JSON_KEY, quotesNumbers: false, keys: JSON_KEY };

/** Fields with no quotes or escapes, whose nested items have the given escapes. */
export function csvSyntax(itemEscapes: Escapes): Syntax {
  const bare = { quotesWideNumbers: false, quotesNumbers: false };
  return { ...bare, nullText: "\\N", items: { ...bare, nullText: "null", escapes: itemEscapes } };
}
