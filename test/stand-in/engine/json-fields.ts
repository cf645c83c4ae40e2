import { ServerError } from "./errors.ts";
import { type JsonNode, type JsonParser, parseJson } from "./json.ts";
import type { Field } from "./types.ts";

type Picker = (object: JsonNode) => (JsonNode | undefined)[];

/** Keys match case-sensitively, and the first of two equal keys wins. */
export function byKey(parser: JsonParser, inputs: Field[]): Picker {
  const indexes = new Map(inputs.map(({ name }, index) => [name, index]));
  const spellings = inputs.map(({ name }) => Buffer.from(JSON.stringify(name)));
  const isSpelt = ({ start, end }: JsonNode, spelling?: Buffer): boolean => {
    if (spelling?.length !== end - start) return false;
    for (let i = 1; i < spelling.length; i++) if (parser.bytes[start + i] !== spelling[i]) return false;
    return true;
  };
  return ({ children }) => {
    const nodes: (JsonNode | undefined)[] = new Array(inputs.length);
    for (let i = 0; i < children.length; i += 2) {
      const key = children[i] as JsonNode;
      // Keys mostly come in the order of the inputs, and then need no decoding.
      const index = isSpelt(key, spellings[i / 2]) ? i / 2 : indexes.get(parser.text(key));
      if (index !== undefined) nodes[index] ??= children[i + 1];
    }
    return nodes;
  };
}

export function byPath(parser: JsonParser, header: string): Picker {
  const list = parseJson(header);
  if (list?.node.kind !== "array" || list.node.children.some(({ kind }) => kind !== "string")) {
    throw new ServerError(`Invalid json path: ${header}`, "runtime");
  }
  const paths = list.node.children.map((node) => list.parser.text(node));
  return (object) => paths.map((path) => parser.at(object, path));
}
