import type { JsonNode, JsonParser } from "../engine/json.ts";
import { printScalar } from "../engine/scalar-text.ts";
import { type DataType, isNested, isNumeric, isSketch, type Value } from "../engine/types.ts";

export function printValue(type: DataType, value: Value): string | Uint8Array | null {
  if (isSketch(type)) return null;
  if (type.kind === "varbinary") return value as Uint8Array;
  return isNested(type) ? printItem(type, value) : printScalar(type, value);
}

/** Nothing in a nested string is escaped, so this text cannot be parsed in general. */
function printItem(type: DataType, value: Value | undefined): string {
  if (value === null || value === undefined) return "null";
  const items = value as Value[];
  switch (type.kind) {
    case "array":
      return `[${items.map((item) => printItem(type.item, item)).join(", ")}]`;
    case "map":
      return `{${(items as Value[][]).map(([k, v]) => `${printItem(type.key, k)}:${printItem(type.value, v)}`).join(", ")}}`;
    case "struct":
      return `{${type.fields.map((field, i) => `"${field.name}":${printItem(field.type, items[i])}`).join(", ")}}`;
    default:
      return isNumeric(type) ? printScalar(type, value) : `"${printScalar(type, value)}"`;
  }
}

/** A JSON column's text: no white space, keys in their order, and numbers as 128-bit integers or doubles. */
export function printJson(parser: JsonParser, node: JsonNode): string {
  if (node.kind === "array") return `[${node.children.map((item) => printJson(parser, item))}]`;
  if (node.kind === "object")
    return `{${parser.entries(node).map(([key, value]) => `${JSON.stringify(key)}:${printJson(parser, value)}`)}}`;
  const text = parser.text(node);
  if (node.kind !== "number") return node.kind === "string" ? JSON.stringify(text) : text;
  return /^-?\d+$/.test(text) && BigInt.asIntN(128, BigInt(text)) === BigInt(text)
    ? text
    : String(Number(text));
}
