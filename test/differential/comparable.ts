// Brings Python's values and ours into one form. Integers are compared by value, because the schema has their type.
import { Temporal } from "temporal-polyfill";
import { isDataFrame } from "../../src/sql/internals.ts";
import type { StructType } from "../../src/types/data-type.ts";
import { typeToJson } from "../../src/types/schema-text.ts";
import { Variant } from "../../src/types/variant.ts";

export type Tagged =
  | ["plain", unknown]
  | ["int" | "float" | "bytes" | "datetime" | "date" | "time" | "timedelta", string]
  | ["list", Tagged[]]
  | ["entries", [Tagged, Tagged][]];

export function fromPython([tag, content]: Tagged): unknown {
  switch (tag) {
    case "plain":
      return content;
    case "int":
      return { number: content };
    case "float":
      return number(Number(content));
    case "datetime":
      return { datetime: Temporal.PlainDateTime.from(content).toString() };
    case "time":
      return { time: Temporal.PlainTime.from(content).toString() };
    case "list":
      return content.map(fromPython);
    case "entries":
      return keyed(content.map(([key, value]) => [fromPython(key), fromPython(value)]));
    default:
      return { [tag]: content };
  }
}

/** Awaits promises and collects DataFrames, wherever they are in the value. */
export async function fromOurs(pending: unknown): Promise<unknown> {
  const value = await pending;
  if (value === undefined || value === null) return null;
  if (typeof value === "number" || typeof value === "bigint") return number(value);
  if (typeof value !== "object") return value;
  if (isDataFrame(value)) return fromOurs({ schema: await value.schema(), rows: await value.collect() });
  if (isSchema(value)) return JSON.parse(typeToJson(value));
  if (value instanceof Uint8Array) return { bytes: Buffer.from(value).toString("hex") };
  if (value instanceof Temporal.Instant) return fromOurs(value.toZonedDateTimeISO("UTC").toPlainDateTime());
  if (value instanceof Temporal.PlainDateTime) return { datetime: value.toString() };
  if (value instanceof Temporal.PlainDate) return { date: value.toString() };
  if (value instanceof Temporal.PlainTime) return { time: value.toString() };
  if (value instanceof Temporal.Duration) return { timedelta: String(value.total("microseconds")) };
  if (value instanceof Variant) return fromOurs({ value: value.value, metadata: value.metadata });
  if (Array.isArray(value)) return Promise.all(value.map(fromOurs));
  return keyed((await fromOurs(value instanceof Map ? [...value] : Object.entries(value))) as unknown[][]);
}

/** The value with the rows of each DataFrame in it sorted. */
export function withSortedRows(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withSortedRows);
  if (typeof value !== "object" || value === null) return value;
  if ("schema" in value && "rows" in value && Array.isArray(value.rows)) {
    const texts = value.rows.map((row) => JSON.stringify(row)).sort();
    return { schema: value.schema, rows: texts.map((text) => JSON.parse(text)) };
  }
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, withSortedRows(item)]));
}

function number(value: number | bigint) {
  return { number: Object.is(value, -0) ? "-0" : String(value) };
}

function keyed(entries: unknown[][]) {
  return Object.fromEntries(
    entries.map(([key, value]) => [typeof key === "string" ? key : JSON.stringify(key), value]),
  );
}

function isSchema(value: object): value is StructType {
  return "kind" in value && value.kind === "struct" && "fields" in value;
}
