import { isUtf8 } from "node:buffer";
import { ServerError } from "../engine/errors.ts";
import { type JsonNode, JsonParser } from "../engine/json.ts";
import { byKey, byPath } from "../engine/json-fields.ts";
import type { Rejections } from "../engine/loading.ts";
import type { Field, Value } from "../engine/types.ts";
import { type JsonReader, jsonReader } from "./json-values.ts";
import type { LoadOptions } from "./load-options.ts";
import { typeText } from "./type-text.ts";

export function* jsonRows(
  body: Buffer,
  inputs: Field[],
  options: LoadOptions,
  rejections: Rejections,
): Iterable<Value[]> {
  if (!isUtf8(body)) throw new ServerError("Failed to parse json: The input is not valid UTF-8", "runtime");
  const parser = new JsonParser(body);
  const readers = inputs.map(({ type }) => jsonReader(type));
  const pick = options.jsonPaths === undefined ? byKey(parser, inputs) : byPath(parser, options.jsonPaths);
  const row: Value[] = inputs.map(() => null);

  /** Fills `row`, or says why not. */
  function convert(nodes: (JsonNode | undefined)[]): string | undefined {
    for (let i = 0; i < inputs.length; i++) {
      const node = nodes[i];
      const value = node ? (readers[i] as JsonReader)(parser, node) : null;
      if (value === undefined && node && options.strict) {
        const { name, type } = inputs[i] as Field;
        return `Value '${parser.text(node).slice(0, 1024)}' is out of range. The type of '${name}' is ${typeText(type).toUpperCase()}'`;
      }
      row[i] = value ?? null;
    }
    return undefined;
  }

  for (const object of objects(parser, options)) {
    if (object.kind !== "object") {
      const advice =
        object.kind === "array"
          ? "The value is array type in json document stream, you can set strip_outer_array=true to parse each element of the array as individual rows"
          : "The value should be object type in json document stream";
      throw new ServerError(advice, "runtime");
    }
    const problem = convert(pick(object));
    if (problem === undefined) yield row;
    else rejections.add(problem, body.subarray(object.start, object.end));
  }
}

function* objects(parser: JsonParser, { jsonRoot, stripOuterArray }: LoadOptions): Iterable<JsonNode> {
  const isArray = parser.peek() === 0x5b;
  if (jsonRoot === undefined && stripOuterArray && !isArray && parser.peek() !== undefined) {
    throw new ServerError(
      "Failed to parse json as array. error: The JSON element does not have the requested type.",
      "runtime",
    );
  }
  for (const document of isArray && (stripOuterArray || jsonRoot !== undefined)
    ? items(parser)
    : documents(parser)) {
    const root = jsonRoot === undefined ? document : parser.at(document, jsonRoot);
    if (!root) throw new ServerError(`Failed to find json root ${jsonRoot}`, "runtime");
    if (jsonRoot !== undefined && stripOuterArray && root.kind === "array") yield* root.children;
    else yield root;
  }
}

function* documents(parser: JsonParser): Iterable<JsonNode> {
  while (parser.peek() !== undefined) yield parser.value();
}

function* items(parser: JsonParser): Iterable<JsonNode> {
  parser.expect(0x5b);
  if (!parser.take(0x5d)) {
    do yield parser.value();
    while (parser.take(0x2c));
    parser.expect(0x5d);
  }
  if (parser.peek() !== undefined) throw parser.malformed();
}
