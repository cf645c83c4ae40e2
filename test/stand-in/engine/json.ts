import { ServerError } from "./errors.ts";

/** A parsed JSON value that keeps each token's place in the bytes, so numbers lose no digits. */
export interface JsonNode {
  kind: "object" | "array" | "string" | "number" | "boolean" | "null";
  start: number;
  end: number;
  /** An array's items, or an object's keys and values in turn. */
  children: JsonNode[];
  /** Whether a string holds a backslash. */
  escaped: boolean;
}

const NO_CHILDREN: JsonNode[] = [];
const LITERALS = new Map(
  [0x74, 0x66, 0x6e].map((byte, i) => [byte, Buffer.from(["true", "false", "null"][i] ?? "")]),
);

/** A strict JSON parser over bytes. */
export class JsonParser {
  readonly bytes: Buffer;
  position: number;

  constructor(bytes: Buffer, position = 0) {
    this.bytes = bytes;
    this.position = position;
  }

  /** The next byte that is not white space, or `undefined` at the end. */
  peek(): number | undefined {
    let byte = this.bytes[this.position];
    while (byte === 0x20 || byte === 0x0a || byte === 0x0d || byte === 0x09)
      byte = this.bytes[++this.position];
    return byte;
  }

  take(byte: number): boolean {
    if (this.peek() !== byte) return false;
    this.position++;
    return true;
  }

  expect(byte: number): void {
    if (!this.take(byte)) throw this.malformed();
  }

  malformed(): ServerError {
    return new ServerError(
      "The JSON document has an improper structure: missing or superfluous commas, braces, missing keys, etc.",
      "runtime",
    );
  }

  value(): JsonNode {
    const first = this.peek();
    const start = this.position;
    if (first === 0x22) return this.#string();
    if (first === 0x7b || first === 0x5b) return this.#container(first === 0x7b);
    if (first === 0x2d || (first !== undefined && first <= 0x39)) return this.#number();
    const literal = LITERALS.get(first ?? 0);
    if (!literal?.every((byte) => this.bytes[this.position++] === byte)) throw this.malformed();
    return {
      kind: first === 0x6e ? "null" : "boolean",
      start,
      end: this.position,
      children: NO_CHILDREN,
      escaped: false,
    };
  }

  /** A string's characters, or any other value's source text. */
  text(node: JsonNode): string {
    if (node.kind !== "string") return this.bytes.toString("utf8", node.start, node.end);
    if (!node.escaped) return this.bytes.toString("utf8", node.start + 1, node.end - 1);
    try {
      const text: string = JSON.parse(this.bytes.toString("utf8", node.start, node.end));
      if (!/\p{Surrogate}/u.test(text)) return text;
    } catch {
      // Reported below, like half a surrogate pair.
    }
    throw new ServerError("Problem while parsing a string", "runtime");
  }

  entries(node: JsonNode): [string, JsonNode][] {
    return node.children.flatMap((key, i) =>
      i % 2 ? [] : [[this.text(key), node.children[i + 1] as JsonNode]],
    );
  }

  /** Follows a path such as `$.a[0].b`. */
  at(root: JsonNode, path: string): JsonNode | undefined {
    let node: JsonNode | undefined = root;
    for (const [, quoted, name, index] of path
      .replace(/^\$/, "")
      .matchAll(/"([^"]*)"|([^.[\]]+)|\[(\d+)\]/g)) {
      if (index !== undefined) node = node?.kind === "array" ? node.children[Number(index)] : undefined;
      else
        node =
          node?.kind === "object"
            ? this.entries(node).find(([key]) => key === (quoted ?? name))?.[1]
            : undefined;
    }
    return node;
  }

  /** The source text without white space. */
  minified(node: JsonNode): string {
    if (node.kind === "array") return `[${node.children.map((item) => this.minified(item))}]`;
    if (node.kind !== "object") return this.bytes.toString("utf8", node.start, node.end);
    return `{${node.children.map((item, i) => `${i === 0 ? "" : i % 2 ? ":" : ","}${this.minified(item)}`).join("")}}`;
  }

  #container(isObject: boolean): JsonNode {
    const start = this.position++;
    const close = isObject ? 0x7d : 0x5d;
    const children: JsonNode[] = [];
    if (!this.take(close)) {
      do {
        if (isObject) {
          if (this.peek() !== 0x22) throw this.malformed();
          children.push(this.#string());
          this.expect(0x3a);
        }
        children.push(this.value());
      } while (this.take(0x2c));
      this.expect(close);
    }
    return { kind: isObject ? "object" : "array", start, end: this.position, children, escaped: false };
  }

  #string(): JsonNode {
    const { bytes, position: start } = this;
    let escaped = false;
    let at = start + 1;
    for (let byte = bytes[at]; byte !== 0x22; byte = bytes[++at]) {
      if (byte === undefined || byte < 0x20) throw this.malformed();
      if (byte !== 0x5c) continue;
      escaped = true;
      at++;
    }
    this.position = at + 1;
    return { kind: "string", start, end: this.position, children: NO_CHILDREN, escaped };
  }

  #number(): JsonNode {
    const { bytes, position: start } = this;
    if (bytes[this.position] === 0x2d) this.position++;
    if (bytes[this.position] === 0x30) this.position++;
    else this.#digits();
    if (bytes[this.position] === 0x2e) {
      this.position++;
      this.#digits();
    }
    if (bytes[this.position] === 0x65 || bytes[this.position] === 0x45) {
      this.position += bytes[this.position + 1] === 0x2b || bytes[this.position + 1] === 0x2d ? 2 : 1;
      this.#digits();
    }
    return { kind: "number", start, end: this.position, children: NO_CHILDREN, escaped: false };
  }

  #digits(): void {
    const start = this.position;
    for (let byte = this.bytes[start] ?? 0; byte >= 0x30 && byte <= 0x39; )
      byte = this.bytes[++this.position] ?? 0;
    if (this.position === start) throw this.malformed();
  }
}

/** Parses a whole text, or gives `undefined` if it is not JSON. */
export function parseJson(text: string): { parser: JsonParser; node: JsonNode } | undefined {
  const parser = new JsonParser(Buffer.from(text));
  try {
    const node = parser.value();
    return parser.peek() === undefined ? { parser, node } : undefined;
  } catch {
    return undefined;
  }
}
