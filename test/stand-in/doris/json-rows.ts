import { isUtf8 } from "node:buffer";
import { ServerError } from "../engine/errors.ts";
import { type JsonNode, JsonParser } from "../engine/json.ts";
import { byKey, byPath } from "../engine/json-fields.ts";
import type { LoadPlan, Rejections } from "../engine/loading.ts";
import { printScalar, readText, type TextReader } from "../engine/scalar-text.ts";
import type { Session } from "../engine/session.ts";
import { type Column, findColumn } from "../engine/table.ts";
import { DATETIME, type Field, type Value } from "../engine/types.ts";
import { strictModeReason } from "./error-wording.ts";
import type { LoadOptions } from "./load-options.ts";
import { textReader } from "./text-values.ts";

/** Every value reaches the cast as text: a string decoded, a boolean as a digit, the rest as it was written. */
export function* jsonRows(
  session: Session,
  body: Buffer,
  { inputs, table }: LoadPlan,
  options: LoadOptions,
  rejections: Rejections,
): Iterable<Value[]> {
  const { jsonPaths, jsonRoot, stripOuterArray } = options;
  const parser = new JsonParser(body);
  const wellEncoded = isUtf8(body);
  const readers = inputs.map(({ type }) => textReader(session, type));
  const defaults = inputs.map(({ name }, i) =>
    defaultOf(session, findColumn(table, name), readers[i] as TextReader),
  );
  const pick = jsonPaths === undefined ? byKey(parser, inputs) : byPath(parser, jsonPaths);

  function readNode(node: JsonNode, read: TextReader): Value | undefined {
    if (node.kind === "null") return null;
    if (node.kind === "boolean") return readText(read, body[node.start] === 0x74 ? "1" : "0");
    if (node.kind !== "string") return read(body, node.start, node.end);
    return node.escaped ? readText(read, parser.text(node)) : read(body, node.start + 1, node.end - 1);
  }

  /** The row, or why there is none. */
  function convert(object: JsonNode): Value[] | string {
    if (object.kind !== "object") return "Expect json object value";
    const nodes = pick(object);
    if (!nodes.some(Boolean))
      return `There is no column matching jsonpaths in the json file, columns:[${inputs.map(({ name }) => name).join(", ")}], please check columns and jsonpaths`;
    const row: Value[] = [];
    for (let i = 0; i < inputs.length; i++) {
      const node = nodes[i];
      const value = node ? readNode(node, readers[i] as TextReader) : defaults[i];
      if (value === undefined && node && options.strict)
        return strictModeReason(inputs[i] as Field, parser.text(node));
      row.push(value ?? null);
    }
    return row;
  }

  function documentRows(start: number, end: number): (Value[] | string)[] {
    parser.position = start;
    if (!wellEncoded && !isUtf8(body.subarray(start, end)))
      throw new ServerError("The input is not valid UTF-8");
    const document = parser.value();
    if (document.end > end || (parser.peek() !== undefined && parser.position < end))
      throw parser.malformed();
    const root = jsonRoot === undefined ? document : parser.at(document, jsonRoot);
    if (!root) return ["JSON Root not found."];
    if (root.kind === "array" && !stripOuterArray)
      return ["JSON data is array-object, `strip_outer_array` must be TRUE."];
    if (root.kind !== "array" && stripOuterArray)
      return ["JSON data is not an array-object, `strip_outer_array` must be FALSE."];
    return (stripOuterArray ? root.children : [root]).map(convert);
  }

  for (const [start, end] of documents(body, options)) {
    let rows: (Value[] | string)[];
    try {
      rows = documentRows(start, end);
    } catch (error) {
      if (!(error instanceof ServerError)) throw error;
      rows = [`Parse json data for JsonDoc failed. error info: ${error.message}`];
    }
    for (const row of rows) {
      if (typeof row === "string") rejections.add(row, body.subarray(start, end));
      else yield row;
    }
  }
}

function* documents(body: Buffer, { byLine, lineDelimiter }: LoadOptions): Iterable<[number, number]> {
  for (let start = 0; start < body.length; ) {
    const found = byLine ? body.indexOf(lineDelimiter, start) : -1;
    const end = found < 0 ? body.length : found;
    if (end > start) yield [start, end];
    start = end + lineDelimiter.length;
  }
}

function defaultOf(session: Session, column: Column | undefined, read: TextReader): Value {
  if (!column?.default) return null;
  if ("literal" in column.default) return readText(read, column.default.literal) ?? null;
  return readText(read, printScalar(DATETIME, session.localTime())) ?? null;
}
