import { printScalar } from "../engine/scalar-text.ts";
import { type DataType, isNested, isNumeric, isSketch, type Value } from "../engine/types.ts";

export function printValue(type: DataType, value: Value): string | Uint8Array | null {
  if (isSketch(type)) return null;
  if (type.kind === "varbinary") return value as Uint8Array;
  return isNested(type) ? Buffer.from(printItem(type, value), "latin1") : printScalar(type, value);
}

/** One character for each byte, because binary items are printed raw. */
function printItem(type: DataType, value: Value | undefined): string {
  if (value === null || value === undefined) return "null";
  const items = value as Value[];
  if (type.kind === "array") return `[${items.map((item) => printItem(type.item, item))}]`;
  if (type.kind === "map")
    return `{${(items as Value[][]).map(([k, v]) => `${printItem(type.key, k)}:${printItem(type.value, v)}`)}}`;
  if (type.kind === "struct")
    return `{${type.fields.map((field, i) => `${quoted(field.name, '"')}:${printItem(field.type, items[i])}`)}}`;
  if (isNumeric(type)) return printScalar(type, value);
  return quoted(
    value instanceof Uint8Array ? value : printScalar(type, value),
    type.kind === "json" ? "'" : '"',
  );
}

/** Only the quote and the backslash are escaped, so this is not always JSON. */
function quoted(text: string | Uint8Array, quote: string): string {
  const bytes = Buffer.from(text).toString("latin1");
  return quote + bytes.replaceAll("\\", "\\\\").replaceAll(quote, `\\${quote}`) + quote;
}
