import { type JsonNode, type JsonParser, parseJson } from "../engine/json.ts";
import { readText, scalarReader } from "../engine/scalar-text.ts";
import { type DataType, isFloating, isInteger, isText, type Value } from "../engine/types.ts";
import { numberReader } from "./csv-values.ts";

/** `undefined` means that the JSON value does not fit the type. */
export type JsonReader = (parser: JsonParser, node: JsonNode) => Value | undefined;

/** A JSON column's text: keys sorted, and numbers held as 64-bit integers or doubles. */
export function printJson(parser: JsonParser, node: JsonNode): string {
  if (node.kind === "array") return `[${node.children.map((item) => printJson(parser, item)).join(", ")}]`;
  if (node.kind === "object") {
    const entries = parser.entries(node).sort(([a], [b]) => Buffer.compare(Buffer.from(a), Buffer.from(b)));
    return `{${entries.map(([key, value]) => `${JSON.stringify(key)}: ${printJson(parser, value)}`).join(", ")}}`;
  }
  const text = parser.text(node);
  if (node.kind !== "number") return node.kind === "string" ? JSON.stringify(text) : text;
  return /^-?\d+$/.test(text) && BigInt(text) >= -(2n ** 63n) && BigInt(text) < 2n ** 64n
    ? text
    : String(Number(text));
}

export function castJson(type: DataType): (json: string) => Value {
  const read = jsonReader(type);
  return (json) => {
    const parsed = parseJson(json);
    if (!parsed) return null;
    const { parser, node } = parsed;
    return isText(type) && node.kind !== "null" ? parser.text(node) : (read(parser, node) ?? null);
  };
}

export function jsonReader(type: DataType): JsonReader {
  const read = presentReader(type);
  return (parser, node) => (node.kind === "null" ? null : read(parser, node));
}

/** Inside a nested value, what does not fit becomes NULL even in strict mode. */
function presentReader(type: DataType): JsonReader {
  switch (type.kind) {
    case "json":
      return printJson;
    case "array": {
      const read = jsonReader(type.item);
      return (parser, node) =>
        node.kind === "array" ? node.children.map((item) => read(parser, item) ?? null) : undefined;
    }
    case "map": {
      const [readKey, readValue] = [jsonReader(type.key), jsonReader(type.value)];
      return (parser, node) => {
        if (node.kind !== "object") return undefined;
        const entries = new Map<string, Value[]>();
        for (let i = 0; i < node.children.length; i += 2) {
          const key = readKey(parser, node.children[i] as JsonNode) ?? null;
          // The server would keep the entry under a NULL key, which DuckDB cannot.
          if (key !== null)
            entries.set(String(key), [key, readValue(parser, node.children[i + 1] as JsonNode) ?? null]);
        }
        return [...entries.values()];
      };
    }
    case "struct": {
      const fields = type.fields.map(({ name, type }) => ({ name, read: jsonReader(type) }));
      return (parser, node) => {
        if (node.kind !== "object") return undefined;
        const entries = parser.entries(node);
        return fields.map(({ name, read }) => {
          const value = entries.find(([key]) => key === name)?.[1];
          return (value && read(parser, value)) ?? null;
        });
      };
    }
    default:
      return scalarJsonReader(type);
  }
}

function scalarJsonReader(type: DataType): JsonReader {
  // Other types are read as text and then cast, so a fraction is not cut off for them.
  const native = isFloating(type) || (isInteger(type) && type.kind !== "largeint");
  const read = native ? numberReader(type) : scalarReader(type);
  return (parser, node) => {
    if (node.kind === "number") return read(parser.bytes, node.start, node.end);
    if (node.kind === "string")
      return node.escaped
        ? readText(read, parser.text(node))
        : read(parser.bytes, node.start + 1, node.end - 1);
    if (native) return undefined;
    return readText(
      read,
      node.kind === "boolean" ? (parser.bytes[node.start] === 0x74 ? "1" : "0") : parser.minified(node),
    );
  };
}
