import { isUtf8 } from "node:buffer";
import type { Rejections } from "../engine/loading.ts";
import type { TextReader } from "../engine/scalar-text.ts";
import type { Session } from "../engine/session.ts";
import type { Field, Value } from "../engine/types.ts";
import { strictModeReason } from "./error-wording.ts";
import type { LoadOptions } from "./load-options.ts";
import { textReader } from "./text-values.ts";

const [DOUBLE_QUOTE, SINGLE_QUOTE, BACKSLASH, CAPITAL_N] = Buffer.from("\"'\\N");
const BYTE_ORDER_MARK = Buffer.from("\ufeff");

/** A field is split off, loses its enclosure, is tested for `\N`, loses its escape bytes, and is cast. */
export function* csvRows(
  session: Session,
  body: Buffer,
  inputs: Field[],
  options: LoadOptions,
  rejections: Rejections,
): Iterable<Value[]> {
  const { enclose, escape: escapeByte, trimQuotes } = options;
  const readers = inputs.map(({ type }) => textReader(session, type));
  const row: Value[] = inputs.map(() => null);
  const wellEncoded = isUtf8(body);
  const stripsEnclosure = enclose !== undefined && (trimQuotes || enclose !== DOUBLE_QUOTE);
  const isBetween = (start: number, end: number, quote: number | undefined): boolean =>
    end - start > 1 && body[start] === quote && body[end - 1] === quote;

  function readField(read: TextReader, from: number, to: number): Value | undefined {
    const enclosure = Number(stripsEnclosure && isBetween(from, to, enclose));
    let [start, end] = [from + enclosure, to - enclosure];
    // `trim_double_quotes` takes off a further pair, of either kind.
    if (trimQuotes && (isBetween(start, end, DOUBLE_QUOTE) || isBetween(start, end, SINGLE_QUOTE)))
      [start, end] = [start + 1, end - 1];
    else if (end - start === 2 && body[start] === BACKSLASH && body[start + 1] === CAPITAL_N) return null;
    if (escapeByte === undefined) return read(body, start, end);
    const plain = unescaped(body.subarray(start, end), escapeByte);
    return read(plain, 0, plain.length);
  }

  /** Fills `row`, or says why not. */
  function convert(bounds: number[]): string | undefined {
    const count = bounds.length / 2;
    if (!wellEncoded && !isUtf8(body.subarray(bounds[0], bounds.at(-1))))
      return "Unable to display, only support csv data in utf8 codec, please check the data encoding";
    if (count !== inputs.length)
      return `actual column number in csv file is ${count > inputs.length ? "more" : "less"} than schema column number.actual number: ${count}, schema column number: ${inputs.length}`;
    for (let i = 0; i < count; i++) {
      const [start, end] = [bounds[i * 2] as number, bounds[i * 2 + 1] as number];
      const value = readField(readers[i] as TextReader, start, end);
      if (value === undefined && options.strict)
        return strictModeReason(inputs[i] as Field, body.toString("utf8", start, end));
      row[i] = value ?? null;
    }
    return undefined;
  }

  let skipped = 0;
  for (const bounds of lines(body, options)) {
    if (skipped++ < options.skipLines || bounds[0] === bounds.at(-1)) continue;
    const problem = convert(bounds);
    if (problem === undefined) yield row;
    else rejections.add(problem, body.subarray(bounds[0], bounds.at(-1)));
  }
}

function unescaped(bytes: Buffer, escapeByte: number): Buffer {
  if (!bytes.includes(escapeByte)) return bytes;
  const plain = Buffer.allocUnsafe(bytes.length);
  let length = 0;
  for (let at = 0; at < bytes.length; at++) {
    if (bytes[at] === escapeByte) at++;
    if (at < bytes.length) plain[length++] = bytes[at] as number;
  }
  return plain.subarray(0, length);
}

/** Each line as the start and end of its fields in turn. Only an enclosure protects a delimiter. */
function* lines(body: Buffer, options: LoadOptions): Iterable<number[]> {
  const { columnSeparator, lineDelimiter, enclose } = options;
  const [separatorByte, delimiterByte] = [columnSeparator[0], lineDelimiter[0]];
  const isAt = (at: number, text: Buffer): boolean => {
    for (let i = 0; i < text.length; i++) if (body[at + i] !== text[i]) return false;
    return true;
  };
  const dropsReturn = lineDelimiter.toString() === "\n";

  /** Where an enclosed field ends: after a closing byte that a delimiter follows. */
  function enclosedEnd(open: number): number {
    for (let at = open + 1; at < body.length; at++) {
      if (body[at] === options.escape && body[at] !== enclose) at++;
      else if (body[at] === enclose && (isAt(at + 1, columnSeparator) || isAt(at + 1, lineDelimiter)))
        return at + 1;
    }
    return body.length;
  }

  let at = isAt(0, BYTE_ORDER_MARK) ? BYTE_ORDER_MARK.length : 0;
  while (at < body.length) {
    const bounds = [at];
    if (enclose !== undefined && body[at] === enclose) at = enclosedEnd(at);
    while (at < body.length && !(body[at] === delimiterByte && isAt(at, lineDelimiter))) {
      if (body[at] === separatorByte && isAt(at, columnSeparator)) {
        bounds.push(at, at + columnSeparator.length);
        at += columnSeparator.length;
        if (enclose !== undefined && body[at] === enclose) at = enclosedEnd(at);
      } else at++;
    }
    const endsInReturn =
      dropsReturn && at < body.length && at > (bounds.at(-1) as number) && body[at - 1] === 0x0d;
    bounds.push(endsInReturn ? at - 1 : at);
    at += lineDelimiter.length;
    yield bounds;
  }
}
