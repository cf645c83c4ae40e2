// Generated from scripts/functions/signatures.txt. Do not edit.
import type { Column } from "../../column.ts";
import type { ColumnOrName } from "../../column-types.ts";
import type { ColumnOr, ColumnOrNameOrNumber, List } from "../argument-types.ts";
import { Call } from "../call.ts";
import { lit } from "../columns.ts";
import { randomSeed } from "../defaults.ts";

/** The code of the first character. @since Spark 1.5 */
export function ascii<R extends string = never>(col: ColumnOrName<R>): Column<number | null, string, R> {
  return new Call("ascii").add("col", "column", col).build();
}

/** Bytes as Base64 text. @since Spark 1.5 */
export function base64<R extends string = never>(col: ColumnOrName<R>): Column<string | null, string, R> {
  return new Call("base64").add("col", "column", col).build();
}

/** The bytes that Base64 text spells. @since Spark 1.5 */
export function unbase64<R extends string = never>(
  col: ColumnOrName<R>,
): Column<Uint8Array | null, string, R> {
  return new Call("unbase64").add("col", "column", col).build();
}

/** Bytes as Base32 text. @since Spark 4.3 */
export function to_base32<R extends string = never>(col: ColumnOrName<R>): Column<string | null, string, R> {
  return new Call("to_base32").add("col", "column", col).build({ since: "4.3" });
}

/** The bytes that Base32 text spells. @since Spark 4.3 */
export function from_base32<R extends string = never>(
  col: ColumnOrName<R>,
): Column<Uint8Array | null, string, R> {
  return new Call("from_base32").add("col", "column", col).build({ since: "4.3" });
}

/** The size of a string or binary in bits. @since Spark 3.3 */
export function bit_length<R extends string = never>(col: ColumnOrName<R>): Column<number | null, string, R> {
  return new Call("bit_length").add("col", "column", col).build();
}

/** The size of a string or binary in bytes. @since Spark 3.3 */
export function octet_length<R extends string = never>(
  col: ColumnOrName<R>,
): Column<number | null, string, R> {
  return new Call("octet_length").add("col", "column", col).build();
}

/** The characters in a string, or the bytes in a binary. @since Spark 1.5 */
export function length<R extends string = never>(col: ColumnOrName<R>): Column<number | null, string, R> {
  return new Call("length").add("col", "column", col).build();
}

/** The number of characters, like `length`. @since Spark 3.5 */
export function char_length<R extends string = never>(
  col: ColumnOrName<R>,
): Column<number | null, string, R> {
  return new Call("char_length").add("col", "column", col).build();
}

/** The number of characters, like `length`. @since Spark 3.5 */
export function character_length<R extends string = never>(
  col: ColumnOrName<R>,
): Column<number | null, string, R> {
  return new Call("character_length").add("col", "column", col).build();
}

/** Strips spaces, or the given characters, from both ends. @since Spark 3.5 */
export function btrim<R extends string = never>(
  col: ColumnOrName<R>,
  characters?: ColumnOrName<R>,
): Column<unknown, string, R> {
  return new Call("btrim").add("col", "column", col).optional("characters", "column", characters).build();
}

/** The character with this code, modulo 256. @since Spark 3.5 */
export function char<R extends string = never>(
  code: ColumnOrNameOrNumber<R>,
): Column<string | null, string, R> {
  return new Call("char").add("code", "numeric", code).build();
}

/** The character with this code, like `char`. @since Spark 2.3 */
export function chr<R extends string = never>(
  code: ColumnOrNameOrNumber<R>,
): Column<string | null, string, R> {
  return new Call("chr").add("code", "numeric", code).build();
}

/** The same text, compared under another collation. @since Spark 4.0 */
export function collate<R extends string = never>(
  col: ColumnOrName<R>,
  collation: ColumnOr<string, R>,
): Column<string | null, string, R> {
  return new Call("collate")
    .add("col", "column", col)
    .add("collation", "text", collation)
    .build({ since: "4.0" });
}

/** The name of a string's collation. @since Spark 4.0 */
export function collation<R extends string = never>(col: ColumnOrName<R>): Column<string | null, string, R> {
  return new Call("collation").add("col", "column", col).build({ since: "4.0" });
}

/** Joins strings and arrays of them with a separator, leaving out NULLs. @since Spark 1.5 */
export function concat_ws<R extends string = never>(
  separator: ColumnOr<string, R>,
  ...cols: List<ColumnOrName<R>>
): Column<string | null, string, R> {
  return new Call("concat_ws").add("separator", "text", separator).rest("cols", "column", cols).build();
}

/** Whether `part` occurs in `col`. @since Spark 3.5 */
export function contains<R extends string = never>(
  col: ColumnOrName<R>,
  part: ColumnOrName<R>,
): Column<boolean | null, string, R> {
  return new Call("contains").add("col", "column", col).add("part", "column", part).build();
}

/** Whether `col` begins with `prefix`. @since Spark 3.5 */
export function startswith<R extends string = never>(
  col: ColumnOrName<R>,
  prefix: ColumnOrName<R>,
): Column<boolean | null, string, R> {
  return new Call("startswith").add("col", "column", col).add("prefix", "column", prefix).build();
}

/** Whether `col` finishes with `suffix`. @since Spark 3.5 */
export function endswith<R extends string = never>(
  col: ColumnOrName<R>,
  suffix: ColumnOrName<R>,
): Column<boolean | null, string, R> {
  return new Call("endswith").add("col", "column", col).add("suffix", "column", suffix).build();
}

/** Reads bytes as text in a character set. @since Spark 1.5 */
export function decode<R extends string = never>(
  col: ColumnOrName<R>,
  charset: ColumnOr<string, R>,
): Column<string | null, string, R> {
  return new Call("decode").add("col", "column", col).add("charset", "text", charset).build();
}

/** Writes text as bytes in a character set. @since Spark 1.5 */
export function encode<R extends string = never>(
  col: ColumnOrName<R>,
  charset: ColumnOr<string, R>,
): Column<Uint8Array | null, string, R> {
  return new Call("encode").add("col", "column", col).add("charset", "text", charset).build();
}

/** The choice at an index that counts from 1. @since Spark 3.5 */
export function elt<R extends string = never>(
  index: ColumnOrNameOrNumber<R>,
  ...choices: List<ColumnOrName<R>>
): Column<unknown, string, R> {
  return new Call("elt").add("index", "numeric", index).rest("choices", "column", choices, 1).build();
}

/** The place of a string in a comma-separated list, from 1, or 0. @since Spark 3.5 */
export function find_in_set<R extends string = never>(
  col: ColumnOrName<R>,
  list: ColumnOrName<R>,
): Column<number | null, string, R> {
  return new Call("find_in_set").add("col", "column", col).add("list", "column", list).build();
}

/** A number with thousands separators and fixed decimal places. @since Spark 1.5 */
export function format_number<R extends string = never>(
  col: ColumnOrName<R>,
  decimals: ColumnOr<number | bigint, R>,
): Column<string | null, string, R> {
  return new Call("format_number").add("col", "column", col).add("decimals", "number", decimals).build();
}

/** Fills a printf-style template given as text. @since Spark 1.5 */
export function format_string<R extends string = never>(
  format: ColumnOr<string, R>,
  ...cols: List<ColumnOrName<R>>
): Column<string | null, string, R> {
  return new Call("format_string").add("format", "text", format).rest("cols", "column", cols).build();
}

/** Fills a printf-style template held in a column. @since Spark 3.5 */
export function printf<R extends string = never>(
  format: ColumnOrName<R>,
  ...cols: List<ColumnOrName<R>>
): Column<string | null, string, R> {
  return new Call("printf").add("format", "column", format).rest("cols", "column", cols).build();
}

/** Capitalises each word and lowers its other letters. @since Spark 1.5 */
export function initcap<R extends string = never>(col: ColumnOrName<R>): Column<string | null, string, R> {
  return new Call("initcap").add("col", "column", col).build();
}

/** The text in small letters. @since Spark 1.5 */
export function lower<R extends string = never>(col: ColumnOrName<R>): Column<string | null, string, R> {
  return new Call("lower").add("col", "column", col).build();
}

/** The text in small letters, like `lower`. @since Spark 3.5 */
export function lcase<R extends string = never>(col: ColumnOrName<R>): Column<string | null, string, R> {
  return new Call("lcase").add("col", "column", col).build();
}

/** The text in capitals. @since Spark 1.5 */
export function upper<R extends string = never>(col: ColumnOrName<R>): Column<string | null, string, R> {
  return new Call("upper").add("col", "column", col).build();
}

/** The text in capitals, like `upper`. @since Spark 3.5 */
export function ucase<R extends string = never>(col: ColumnOrName<R>): Column<string | null, string, R> {
  return new Call("ucase").add("col", "column", col).build();
}

/** Whether the bytes are well-formed UTF-8. @since Spark 4.0 */
export function is_valid_utf8<R extends string = never>(
  col: ColumnOrName<R>,
): Column<boolean | null, string, R> {
  return new Call("is_valid_utf8").add("col", "column", col).build({ since: "4.0" });
}

/** Puts U+FFFD in place of malformed UTF-8. @since Spark 4.0 */
export function make_valid_utf8<R extends string = never>(
  col: ColumnOrName<R>,
): Column<string | null, string, R> {
  return new Call("make_valid_utf8").add("col", "column", col).build({ since: "4.0" });
}

/** The text unchanged; malformed UTF-8 fails the query. @since Spark 4.0 */
export function validate_utf8<R extends string = never>(
  col: ColumnOrName<R>,
): Column<string | null, string, R> {
  return new Call("validate_utf8").add("col", "column", col).build({ since: "4.0" });
}

/** The text unchanged, or NULL for malformed UTF-8. @since Spark 4.0 */
export function try_validate_utf8<R extends string = never>(
  col: ColumnOrName<R>,
): Column<string | null, string, R> {
  return new Call("try_validate_utf8").add("col", "column", col).build({ since: "4.0" });
}

/** How alike two strings are, from 0 to 1. @since Spark 4.3 */
export function jaro_winkler_similarity<R extends string = never>(
  left: ColumnOrName<R>,
  right: ColumnOrName<R>,
): Column<number | null, string, R> {
  return new Call("jaro_winkler_similarity")
    .add("left", "column", left)
    .add("right", "column", right)
    .build({ since: "4.3" });
}

/** The fewest one-character edits between two strings, or -1 past `threshold`. @since Spark 1.5 */
export function levenshtein<R extends string = never>(
  left: ColumnOrName<R>,
  right: ColumnOrName<R>,
  threshold?: ColumnOr<number | bigint, R>,
): Column<number | null, string, R> {
  return new Call("levenshtein")
    .add("left", "column", left)
    .add("right", "column", right)
    .optional("threshold", "number", threshold)
    .build();
}

/** The first `length` characters. @since Spark 3.5 */
export function left<R extends string = never>(
  col: ColumnOrName<R>,
  length: ColumnOrNameOrNumber<R>,
): Column<unknown, string, R> {
  return new Call("left").add("col", "column", col).add("length", "numeric", length).build();
}

/** The last `length` characters. @since Spark 3.5 */
export function right<R extends string = never>(
  col: ColumnOrName<R>,
  length: ColumnOrNameOrNumber<R>,
): Column<string | null, string, R> {
  return new Call("right").add("col", "column", col).add("length", "numeric", length).build();
}

/** Whether a string fits a pattern of `%` and `_`. @since Spark 3.5 */
export function like<R extends string = never>(
  col: ColumnOrName<R>,
  pattern: ColumnOrName<R>,
  escapeCharacter?: ColumnOrName<R>,
): Column<boolean | null, string, R> {
  return new Call("like")
    .add("col", "column", col)
    .add("pattern", "column", pattern)
    .optional("escapeCharacter", "column", escapeCharacter)
    .build();
}

/** `like`, whatever the letter case. @since Spark 3.5 */
export function ilike<R extends string = never>(
  col: ColumnOrName<R>,
  pattern: ColumnOrName<R>,
  escapeCharacter?: ColumnOrName<R>,
): Column<boolean | null, string, R> {
  return new Call("ilike")
    .add("col", "column", col)
    .add("pattern", "column", pattern)
    .optional("escapeCharacter", "column", escapeCharacter)
    .build();
}

/**
 * Where the text `part` first occurs at or after `start`, from 1, or 0.
 * @param start Default: 1.
 * @since Spark 1.5
 */
export function locate<R extends string = never>(
  part: ColumnOr<string, R>,
  col: ColumnOrName<R>,
  start?: ColumnOr<number | bigint, R>,
): Column<number | null, string, R> {
  return new Call("locate")
    .add("part", "text", part)
    .add("col", "column", col)
    .add("start", "number", start ?? 1)
    .build();
}

/** Where the column `part` first occurs at or after `start`, from 1, or 0. @since Spark 3.5 */
export function position<R extends string = never>(
  part: ColumnOrName<R>,
  col: ColumnOrName<R>,
  start?: ColumnOrNameOrNumber<R>,
): Column<number | null, string, R> {
  return new Call("position")
    .add("part", "column", part)
    .add("col", "column", col)
    .optional("start", "numeric", start)
    .build();
}

/** Fills on the left, or cuts, to exactly `length` characters. @since Spark 1.5 */
export function lpad<R extends string = never>(
  col: ColumnOrName<R>,
  length: ColumnOr<number | bigint, R>,
  pad: ColumnOr<string, R>,
): Column<unknown, string, R> {
  return new Call("lpad")
    .add("col", "column", col)
    .add("length", "number", length)
    .add("pad", "text", pad)
    .build();
}

/** Fills on the right, or cuts, to exactly `length` characters. @since Spark 1.5 */
export function rpad<R extends string = never>(
  col: ColumnOrName<R>,
  length: ColumnOr<number | bigint, R>,
  pad: ColumnOr<string, R>,
): Column<unknown, string, R> {
  return new Call("rpad")
    .add("col", "column", col)
    .add("length", "number", length)
    .add("pad", "text", pad)
    .build();
}

/**
 * Hides each class of character behind one stand-in; NULL keeps the class.
 * @param upper Default: "X".
 * @param lower Default: "x".
 * @param digit Default: "n".
 * @param other Default: null.
 * @since Spark 3.5
 */
export function mask<R extends string = never>(
  col: ColumnOrName<R>,
  upper?: ColumnOrName<R>,
  lower?: ColumnOrName<R>,
  digit?: ColumnOrName<R>,
  other?: ColumnOrName<R>,
): Column<string | null, string, R> {
  return new Call("mask")
    .add("col", "column", col)
    .add("upper", "column", upper ?? lit("X"))
    .add("lower", "column", lower ?? lit("x"))
    .add("digit", "column", digit ?? lit("n"))
    .add("other", "column", other ?? lit(null))
    .build();
}

/**
 * Writes `replacement` over part of a string, from a position that counts from 1.
 * @param length Default: -1.
 * @since Spark 3.0
 */
export function overlay<R extends string = never>(
  col: ColumnOrName<R>,
  replacement: ColumnOrName<R>,
  position: ColumnOrNameOrNumber<R>,
  length?: ColumnOrNameOrNumber<R>,
): Column<unknown, string, R> {
  return new Call("overlay")
    .add("col", "column", col)
    .add("replacement", "column", replacement)
    .add("position", "numeric", position)
    .add("length", "numeric", length ?? -1)
    .build();
}

/** The text between single quotes, with its own escaped. @since Spark 4.1 */
export function quote<R extends string = never>(col: ColumnOrName<R>): Column<string | null, string, R> {
  return new Call("quote").add("col", "column", col).build({ since: "4.1" });
}

/**
 * Random ASCII letters and digits.
 * @param seed By default, one drawn when the Column is built.
 * @since Spark 4.0
 */
export function randstr<R extends string = never>(
  length: ColumnOr<number | bigint, R>,
  seed?: ColumnOr<number | bigint, R>,
): Column<string | null, string, R> {
  return new Call("randstr")
    .add("length", "number", length)
    .add("seed", "number", seed ?? randomSeed())
    .build({ since: "4.0" });
}

/** Whether a Java regular expression matches, like `rlike`. @since Spark 3.5 */
export function regexp<R extends string = never>(
  col: ColumnOrName<R>,
  pattern: ColumnOrName<R>,
): Column<boolean | null, string, R> {
  return new Call("regexp").add("col", "column", col).add("pattern", "column", pattern).build();
}

/** Whether a Java regular expression matches, like `rlike`. @since Spark 3.5 */
export function regexp_like<R extends string = never>(
  col: ColumnOrName<R>,
  pattern: ColumnOrName<R>,
): Column<boolean | null, string, R> {
  return new Call("regexp_like").add("col", "column", col).add("pattern", "column", pattern).build();
}

/** Whether a Java regular expression matches anywhere in the string. @since Spark 3.5 */
export function rlike<R extends string = never>(
  col: ColumnOrName<R>,
  pattern: ColumnOrName<R>,
): Column<boolean | null, string, R> {
  return new Call("rlike").add("col", "column", col).add("pattern", "column", pattern).build();
}

/** How often a regular expression matches. @since Spark 3.5 */
export function regexp_count<R extends string = never>(
  col: ColumnOrName<R>,
  pattern: ColumnOrName<R>,
): Column<number | null, string, R> {
  return new Call("regexp_count").add("col", "column", col).add("pattern", "column", pattern).build();
}

/** One group of the first match, or the empty string. @since Spark 1.5 */
export function regexp_extract<R extends string = never>(
  col: ColumnOrName<R>,
  pattern: ColumnOr<string, R>,
  group: ColumnOr<number | bigint, R>,
): Column<string | null, string, R> {
  return new Call("regexp_extract")
    .add("col", "column", col)
    .add("pattern", "text", pattern)
    .add("group", "number", group)
    .build();
}

/** One group, by default the first, of every match. @since Spark 3.5 */
export function regexp_extract_all<R extends string = never>(
  col: ColumnOrName<R>,
  pattern: ColumnOrName<R>,
  group?: ColumnOr<number | bigint, R>,
): Column<(string | null)[] | null, string, R> {
  return new Call("regexp_extract_all")
    .add("col", "column", col)
    .add("pattern", "column", pattern)
    .optional("group", "number", group)
    .build();
}

/** Where the first match begins, from 1, or 0. @since Spark 3.5 */
export function regexp_instr<R extends string = never>(
  col: ColumnOrName<R>,
  pattern: ColumnOrName<R>,
  group?: ColumnOr<number | bigint, R>,
): Column<number | null, string, R> {
  return new Call("regexp_instr")
    .add("col", "column", col)
    .add("pattern", "column", pattern)
    .optional("group", "number", group)
    .build();
}

/** Replaces every match; `$1` stands for a group. @since Spark 1.5 */
export function regexp_replace<R extends string = never>(
  col: ColumnOrName<R>,
  pattern: ColumnOr<string, R>,
  replacement: ColumnOr<string, R>,
  position?: ColumnOr<number | bigint, R>,
): Column<string | null, string, R> {
  return new Call("regexp_replace")
    .add("col", "column", col)
    .add("pattern", "text", pattern)
    .add("replacement", "text", replacement)
    .optional("position", "number", position)
    .build();
}

/** The first match, or NULL. @since Spark 3.5 */
export function regexp_substr<R extends string = never>(
  col: ColumnOrName<R>,
  pattern: ColumnOrName<R>,
): Column<string | null, string, R> {
  return new Call("regexp_substr").add("col", "column", col).add("pattern", "column", pattern).build();
}

/** The text several times over. @since Spark 1.5 */
export function repeat<R extends string = never>(
  col: ColumnOrName<R>,
  times: ColumnOrNameOrNumber<R>,
): Column<string | null, string, R> {
  return new Call("repeat").add("col", "column", col).add("times", "numeric", times).build();
}

/** Replaces, or removes, every occurrence of `search`. @since Spark 3.5 */
export function replace<R extends string = never>(
  col: ColumnOrName<R>,
  search: ColumnOrName<R>,
  replacement?: ColumnOrName<R>,
): Column<string | null, string, R> {
  return new Call("replace")
    .add("col", "column", col)
    .add("search", "column", search)
    .optional("replacement", "column", replacement)
    .build();
}

/**
 * Text as an array of sentences, each an array of words.
 * @param language Default: "".
 * @param country Default: "".
 * @since Spark 3.2
 */
export function sentences<R extends string = never>(
  col: ColumnOrName<R>,
  language?: ColumnOrName<R>,
  country?: ColumnOrName<R>,
): Column<unknown, string, R> {
  return new Call("sentences")
    .add("col", "column", col)
    .add("language", "column", language ?? lit(""))
    .add("country", "column", country ?? lit(""))
    .build();
}

/** A four-character code for how an English word sounds. @since Spark 1.5 */
export function soundex<R extends string = never>(col: ColumnOrName<R>): Column<string | null, string, R> {
  return new Call("soundex").add("col", "column", col).build();
}

/**
 * Cuts at each match of a regular expression, into at most `limit` parts if that is positive.
 * @param limit Default: -1.
 * @since Spark 1.5
 */
export function split<R extends string = never>(
  col: ColumnOrName<R>,
  pattern: ColumnOr<string, R>,
  limit?: ColumnOrNameOrNumber<R>,
): Column<(string | null)[] | null, string, R> {
  return new Call("split")
    .add("col", "column", col)
    .add("pattern", "text", pattern)
    .add("limit", "numeric", limit ?? -1)
    .build();
}

/** One piece between delimiters, from 1, or from the end if negative. @since Spark 3.5 */
export function split_part<R extends string = never>(
  col: ColumnOrName<R>,
  delimiter: ColumnOrName<R>,
  part: ColumnOrNameOrNumber<R>,
): Column<string | null, string, R> {
  return new Call("split_part")
    .add("col", "column", col)
    .add("delimiter", "column", delimiter)
    .add("part", "numeric", part)
    .build();
}

/** The characters from a position that counts from 1, to the end or for `length`. @since Spark 3.5 */
export function substr<R extends string = never>(
  col: ColumnOrName<R>,
  position: ColumnOrNameOrNumber<R>,
  length?: ColumnOrNameOrNumber<R>,
): Column<unknown, string, R> {
  return new Call("substr")
    .add("col", "column", col)
    .add("position", "numeric", position)
    .optional("length", "numeric", length)
    .build();
}

/** `length` characters from a position that counts from 1. @since Spark 1.5 */
export function substring<R extends string = never>(
  col: ColumnOrName<R>,
  position: ColumnOrNameOrNumber<R>,
  length: ColumnOrNameOrNumber<R>,
): Column<unknown, string, R> {
  return new Call("substring")
    .add("col", "column", col)
    .add("position", "numeric", position)
    .add("length", "numeric", length)
    .build();
}

/** The text before the nth delimiter, or after the nth from the end if negative. @since Spark 1.5 */
export function substring_index<R extends string = never>(
  col: ColumnOrName<R>,
  delimiter: ColumnOr<string, R>,
  count: ColumnOr<number | bigint, R>,
): Column<string | null, string, R> {
  return new Call("substring_index")
    .add("col", "column", col)
    .add("delimiter", "text", delimiter)
    .add("count", "number", count)
    .build();
}

/** Reads text as bytes: `hex` (the default), `base64` or `utf-8`. @since Spark 3.5 */
export function to_binary<R extends string = never>(
  col: ColumnOrName<R>,
  format?: ColumnOrName<R>,
): Column<Uint8Array | null, string, R> {
  return new Call("to_binary").add("col", "column", col).optional("format", "column", format).build();
}

/** `to_binary`, with NULL for text that does not convert. @since Spark 3.5 */
export function try_to_binary<R extends string = never>(
  col: ColumnOrName<R>,
  format?: ColumnOrName<R>,
): Column<Uint8Array | null, string, R> {
  return new Call("try_to_binary").add("col", "column", col).optional("format", "column", format).build();
}

/** Writes a value by a pattern, such as `999.99`. @since Spark 3.5 */
export function to_char<R extends string = never>(
  col: ColumnOrName<R>,
  format: ColumnOrName<R>,
): Column<string | null, string, R> {
  return new Call("to_char").add("col", "column", col).add("format", "column", format).build();
}

/** Writes a value by a pattern, like `to_char`. @since Spark 3.5 */
export function to_varchar<R extends string = never>(
  col: ColumnOrName<R>,
  format: ColumnOrName<R>,
): Column<string | null, string, R> {
  return new Call("to_varchar").add("col", "column", col).add("format", "column", format).build();
}

/** Reads a DECIMAL by a pattern, such as `$999.99`. @since Spark 3.5 */
export function to_number<R extends string = never>(
  col: ColumnOrName<R>,
  format: ColumnOrName<R>,
): Column<string | null, string, R> {
  return new Call("to_number").add("col", "column", col).add("format", "column", format).build();
}

/** `to_number`, with NULL for text that does not fit the pattern. @since Spark 3.5 */
export function try_to_number<R extends string = never>(
  col: ColumnOrName<R>,
  format: ColumnOrName<R>,
): Column<string | null, string, R> {
  return new Call("try_to_number").add("col", "column", col).add("format", "column", format).build();
}

/** Swaps each character of `from` for the one at the same place in `to`. @since Spark 1.5 */
export function translate<R extends string = never>(
  col: ColumnOrName<R>,
  from: ColumnOr<string, R>,
  to: ColumnOr<string, R>,
): Column<string | null, string, R> {
  return new Call("translate")
    .add("col", "column", col)
    .add("from", "text", from)
    .add("to", "text", to)
    .build();
}

/** One part of a URL, such as `HOST`, or one parameter of its `QUERY`. @since Spark 3.5 */
export function parse_url<R extends string = never>(
  url: ColumnOrName<R>,
  part: ColumnOrName<R>,
  key?: ColumnOrName<R>,
): Column<string | null, string, R> {
  return new Call("parse_url")
    .add("url", "column", url)
    .add("part", "column", part)
    .optional("key", "column", key)
    .build();
}

/** `parse_url`, with NULL for a malformed URL. @since Spark 4.0 */
export function try_parse_url<R extends string = never>(
  url: ColumnOrName<R>,
  part: ColumnOrName<R>,
  key?: ColumnOrName<R>,
): Column<string | null, string, R> {
  return new Call("try_parse_url")
    .add("url", "column", url)
    .add("part", "column", part)
    .optional("key", "column", key)
    .build({ since: "4.0" });
}

/** Escapes text as an HTML form does. @since Spark 3.5 */
export function url_encode<R extends string = never>(col: ColumnOrName<R>): Column<string | null, string, R> {
  return new Call("url_encode").add("col", "column", col).build();
}

/** Undoes `url_encode`. @since Spark 3.5 */
export function url_decode<R extends string = never>(col: ColumnOrName<R>): Column<string | null, string, R> {
  return new Call("url_decode").add("col", "column", col).build();
}

/** `url_decode`, with NULL for a malformed escape. @since Spark 4.0 */
export function try_url_decode<R extends string = never>(
  col: ColumnOrName<R>,
): Column<string | null, string, R> {
  return new Call("try_url_decode").add("col", "column", col).build({ since: "4.0" });
}
