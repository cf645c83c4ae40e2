import { isIPv4, isIPv6, SocketAddress } from "node:net";
import { parseJson } from "../engine/json.ts";
import { readText, scalarReader, type TextReader } from "../engine/scalar-text.ts";
import type { Session } from "../engine/session.ts";
import { aliasOf, type DataType, isNested, isText, type Value } from "../engine/types.ts";
import { printJson } from "./print-value.ts";

type Parse = (text: string) => Value | undefined;

const BOOLEANS = new Map([
  ["1", true],
  ["true", true],
  ["0", false],
  ["false", false],
]);
const ZONE_SUFFIX = /:\d\d(?:\.\d*)?(?:Z|([+-])(\d\d)(?::?(\d\d))?)\s*$/;

function whole(parse: Parse): TextReader {
  return (bytes, start, end) => parse(bytes.toString("utf8", start, end));
}

/** The cast from text, which every CSV and JSON value goes through. Lengths are checked later. */
export function textReader(session: Session, type: DataType): TextReader {
  if (isNested(type)) return whole(nestedParser(session, type));
  const alias = aliasOf(type);
  if (alias === "ipv4") return whole((text) => (isIPv4(text) ? text : undefined));
  if (alias === "ipv6")
    return whole((address) =>
      isIPv6(address) ? new SocketAddress({ address, family: "ipv6" }).address : undefined,
    );
  if (isText(type)) return (bytes, start, end) => bytes.toString("utf8", start, end);
  switch (type.kind) {
    case "boolean":
      return whole((text) => BOOLEANS.get(text.trim().toLowerCase()));
    case "json":
      return whole((text) => {
        const parsed = parseJson(text);
        if (parsed) return printJson(parsed.parser, parsed.node);
        return alias === "variant" ? JSON.stringify(text) : undefined;
      });
    case "float":
    case "double": {
      const read = scalarReader(type);
      return (bytes, start, end) => {
        const value = read(bytes, start, end);
        return Number.isFinite(value) ? value : undefined;
      };
    }
    case "datetime":
      return datetimeReader(session, type.scale ?? 6);
    default:
      return scalarReader(type);
  }
}

export function castText(session: Session, type: DataType): (text: string) => Value {
  const read = textReader(session, type);
  return (text) => readText(read, text) ?? null;
}

export function roundMicros(micros: number | bigint, scale: number): number | bigint {
  if (scale === 6) return micros;
  const step = 10n ** BigInt(6 - scale);
  const raised = BigInt(micros) + step / 2n;
  return raised - (((raised % step) + step) % step);
}

/** A time that names its offset is moved to the session's zone. */
function datetimeReader(session: Session, scale: number): TextReader {
  const read = scalarReader({ kind: "datetime" });
  const localTime = session.clock();
  return (bytes, start, end) => {
    const micros = read(bytes, start, end) as number | bigint | undefined;
    if (micros === undefined) return undefined;
    // The shared reader gives a number only for the plain spelling, which has no offset.
    const zone = typeof micros === "bigint" && ZONE_SUFFIX.exec(bytes.toString("latin1", start, end));
    if (!zone) return roundMicros(micros, scale);
    const [, sign = "+", hours = 0, minutes = 0] = zone;
    const utc =
      BigInt(micros) - BigInt(`${sign}1`) * BigInt(Number(hours) * 60 + Number(minutes)) * 60_000_000n;
    const second = utc / 1_000_000n;
    return roundMicros(utc + BigInt(localTime(new Date(Number(second) * 1000))) - second * 1_000_000n, scale);
  };
}

/** Splits at a delimiter that is outside quotes and brackets. Either kind of quote opens anywhere. */
function split(text: string, delimiter: string): string[] {
  const parts: string[] = [];
  let [start, depth, quote] = [0, 0, ""];
  for (let at = 0; at < text.length; at++) {
    const character = text.charAt(at);
    if (character === "\\") at++;
    else if (quote) quote = character === quote ? "" : quote;
    else if (character === '"' || character === "'") quote = character;
    else if (character === "[" || character === "{") depth++;
    else if (character === "]" || character === "}") depth--;
    else if (character === delimiter && depth === 0) {
      parts.push(text.slice(start, at));
      start = at + 1;
    }
  }
  return [...parts, text.slice(start)];
}

function unquote(text: string): string {
  return /^(["']).*\1$/s.test(text) ? text.slice(1, -1) : text;
}

/** An item that does not fit becomes NULL, even in strict mode. */
function itemParser(session: Session, type: DataType): (text: string) => Value {
  const cast = castText(session, type);
  return (spaced) => {
    const text = spaced.trimStart();
    if (text === "null") return null;
    // A string loses its quotes twice, and a backslash only protects the next character.
    return cast(isText(type) ? unquote(unquote(text)).replace(/\\(.?)/gs, "$1") : unquote(text));
  };
}

function items(text: string, open: string, close: string): string[] | undefined {
  if (text.length < 2 || !text.startsWith(open) || !text.endsWith(close)) return undefined;
  const parts = text.length === 2 ? [] : split(text.slice(1, -1), ",");
  return parts.includes("") ? undefined : parts;
}

function pairs(text: string): [string, string][] | undefined {
  const parts = items(text, "{", "}")?.map((item) => split(item, ":"));
  return parts?.every((part) => part.length > 1)
    ? parts.map(([key = "", ...value]) => [key, value.join(":")])
    : undefined;
}

function nestedParser(session: Session, type: DataType): Parse {
  if (type.kind === "array") {
    const parse = itemParser(session, type.item);
    return (text) => items(text, "[", "]")?.map(parse);
  }
  if (type.kind === "map") {
    const [parseKey, parseValue] = [itemParser(session, type.key), itemParser(session, type.value)];
    return (text) => {
      // Some builds lose a map that holds an escaped quote.
      if (/(?<!\\)(\\\\)*\\"/.test(text)) return undefined;
      const entries = pairs(text)?.map(([key, value]) => [parseKey(key), parseValue(value)]);
      // The server would keep a NULL key and a repeated one, which DuckDB cannot.
      return (
        entries && [...new Map(entries.filter(([key]) => key !== null).map((e) => [`${e[0]}`, e])).values()]
      );
    };
  }
  const fields = type.kind === "struct" ? type.fields : [];
  const parsers = fields.map((field) => itemParser(session, field.type));
  return (text) => {
    if (text === "{}") return fields.map(() => null);
    const named = pairs(text);
    if (named?.some(([name], i) => unquote(name.trim()) !== fields[i]?.name)) return undefined;
    const texts = named?.map(([, value]) => value) ?? items(text, "{", "}");
    return texts?.length === fields.length ? parsers.map((parse, i) => parse(texts[i] as string)) : undefined;
  };
}
