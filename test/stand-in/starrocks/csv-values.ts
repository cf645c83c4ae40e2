import { readText, scalarReader, type TextReader } from "../engine/scalar-text.ts";
import type { Session } from "../engine/session.ts";
import { type DataType, isInteger, isNested, isNumeric, type Value } from "../engine/types.ts";
import { textToJson } from "../sql/casts.ts";

const MAX_JSON_BYTES = 16 * 1024 * 1024;
const BASE64 = /^[A-Za-z0-9+/]*={0,2}$/;

/** Integers, unlike in a cast, may have a fraction. It is cut off. */
export function numberReader(type: DataType): TextReader {
  const exact = scalarReader(type);
  if (!isInteger(type)) return exact;
  const double = scalarReader({ kind: "double" });
  return (bytes, start, end) => {
    const value = exact(bytes, start, end);
    if (value !== undefined || !/[.e]/i.test(bytes.toString("latin1", start, end))) return value;
    const rough = double(bytes, start, end);
    return Number.isFinite(rough) ? readText(exact, String(BigInt(Math.trunc(rough as number)))) : undefined;
  };
}

export function csvReader(session: Session, type: DataType): TextReader {
  const fromString =
    (convert: (text: string) => Value | undefined): TextReader =>
    (bytes, start, end) =>
      convert(bytes.toString("utf8", start, end));
  switch (type.kind) {
    case "varbinary":
      return fromString((text) => {
        const encoded = text.replace(/\s/g, "");
        const bytes =
          BASE64.test(encoded) && encoded.length % 4 !== 1
            ? Buffer.from(encoded, "base64")
            : Buffer.from(text);
        return bytes.length > type.length ? undefined : bytes;
      });
    case "json":
      return fromString((text) => (text.length > MAX_JSON_BYTES ? undefined : textToJson(session, text)));
    case "array": {
      const readItem = itemReader(session, type.item);
      return fromString((text) => allValid(split(text, "[]", ",")?.map(({ item }) => readItem(item))));
    }
    case "map":
      return fromString(mapReader(itemReader(session, type.key), itemReader(session, type.value)));
    default:
      return numberReader(type);
  }
}

type ItemReader = (text: string) => Value | undefined;

function itemReader(session: Session, type: DataType): ItemReader {
  const reader = csvReader(session, type);
  const needsQuotes = !isNumeric(type) && !isNested(type);
  return (text) => {
    if (text === "null") return null;
    if (!needsQuotes) return readText(reader, text);
    return /^".*"$/s.test(text) ? readText(reader, text.slice(1, -1).replaceAll('""', '"')) : undefined;
  };
}

function mapReader(readKey: ItemReader, readValue: ItemReader): ItemReader {
  return (text) => {
    const parts = split(text, "{}", ":,");
    if (
      !parts ||
      parts.length % 2 === 1 ||
      parts.some(({ item, before }, i) => item === "" || (before === ":") !== (i % 2 === 0))
    )
      return undefined;
    const entries = new Map<string, Value[] | undefined>();
    for (let i = 0; i < parts.length; i += 2) {
      const [key = "", value = ""] = [parts[i]?.item, parts[i + 1]?.item];
      entries.delete(key);
      entries.set(key, allValid([readKey(key) ?? undefined, readValue(value)]));
    }
    return allValid([...entries.values()]);
  };
}

function allValid(values: (Value | undefined)[] | undefined): Value[] | undefined {
  return values?.includes(undefined) ? undefined : (values as Value[] | undefined);
}

/** Splits what stands between brackets. Only quotes and brackets of the same kind protect a separator. */
function split(
  text: string,
  [open, close]: string,
  separators: string,
): { item: string; before: string }[] | undefined {
  if (text.length < 2 || text[0] !== open || text.at(-1) !== close) return undefined;
  if (text.length === 2) return [];
  const parts: { item: string; before: string }[] = [];
  let [start, depth, quoted] = [1, 0, false];
  for (let at = 1; at < text.length - 1; at++) {
    const character = text.charAt(at);
    if (character === '"') quoted = !quoted;
    if (quoted) continue;
    depth += Number(character === open) - Number(character === close);
    if (depth !== 0 || !separators.includes(character)) continue;
    parts.push({ item: text.slice(start, at), before: character });
    start = at + 1;
  }
  return quoted || depth !== 0 ? undefined : [...parts, { item: text.slice(start, -1), before: "" }];
}
