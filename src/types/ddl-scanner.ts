import { InvalidInputError } from "../errors.ts";

const BLANK = /(?:\s+|--[^\n]*|\/\*[\s\S]*?\*\/)*/y;
const WORD = /[\p{L}\p{N}_]+/uy;
const QUOTED_NAME = /`(?:[^`]|``)*`/y;
const INTEGER = /\d+/y;
const STRING = /'(?:[^'\\]|\\[\s\S]|'')*'|"(?:[^"\\]|\\[\s\S]|"")*"/y;
const ESCAPES: Readonly<Record<string, string>> = {
  "0": "\0",
  b: "\b",
  n: "\n",
  r: "\r",
  t: "\t",
  Z: "\x1a",
  "%": "\\%",
  _: "\\_",
};

/** Reads the tokens of a DDL string from left to right. */
export class DdlScanner {
  readonly #text: string;
  #position = 0;

  constructor(text: string) {
    this.#text = text;
    this.#advance(0);
  }

  get atEnd(): boolean {
    return this.#position === this.#text.length;
  }

  /** The next word in lower case, left unread. */
  peekWord(): string | undefined {
    return this.#peek(WORD)?.toLowerCase();
  }

  /** Reads a lower-case keyword or a punctuation mark, if it comes next. */
  accept(token: string): boolean {
    const found = /^\w/.test(token)
      ? this.peekWord() === token
      : this.#text.startsWith(token, this.#position);
    if (found) this.#advance(token.length);
    return found;
  }

  expect(...tokens: readonly string[]): void {
    for (const token of tokens) if (!this.accept(token)) this.fail(`expected "${token.toUpperCase()}"`);
  }

  name(): string {
    if (this.#peek(WORD) !== undefined) return this.#read(WORD, "a name");
    const quoted = this.#read(
      QUOTED_NAME,
      "a name (one with spaces or punctuation goes between back-quotes)",
    );
    return quoted.slice(1, -1).replaceAll("``", "`");
  }

  integer(): number {
    return Number(this.#read(INTEGER, "a whole number"));
  }

  string(): string {
    const literal = this.#read(STRING, "text in quotes");
    const escapes = new RegExp(`\\\\u([0-9a-fA-F]{4})|\\\\([\\s\\S])|${literal[0]}{2}`, "g");
    return literal.slice(1, -1).replace(escapes, (match, hex?: string, escaped?: string) => {
      if (hex !== undefined) return String.fromCharCode(Number.parseInt(hex, 16));
      return escaped === undefined ? match.slice(1) : (ESCAPES[escaped] ?? escaped);
    });
  }

  fail(problem: string): never {
    const rest = this.#text.slice(this.#position, this.#position + 30);
    const place = this.atEnd ? "at its end" : `at character ${this.#position + 1} (${JSON.stringify(rest)})`;
    const shown = this.#text.length > 200 ? `${this.#text.slice(0, 200)}…` : this.#text;
    throw new InvalidInputError(`Cannot read the DDL ${JSON.stringify(shown)} ${place}: ${problem}.`);
  }

  #peek(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.#position;
    return pattern.exec(this.#text)?.[0];
  }

  #read(pattern: RegExp, expected: string): string {
    const token = this.#peek(pattern) ?? this.fail(`expected ${expected}`);
    this.#advance(token.length);
    return token;
  }

  #advance(length: number): void {
    this.#position += length;
    this.#position += this.#peek(BLANK)?.length ?? 0;
  }
}
