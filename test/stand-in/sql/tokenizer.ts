import { ServerError } from "../engine/errors.ts";

export interface Token {
  /** A `name` is back-quoted, so it is never a keyword. */
  kind: "word" | "name" | "string" | "binary" | "number" | "symbol" | "hint" | "end";
  /** Without quotes, and with escapes decoded. */
  text: string;
  start: number;
  end: number;
}

const WORD_CHARACTER = String.raw`[\w$\u0080-\uffff]`;
const PATTERNS: [Token["kind"] | "skip", RegExp][] = [
  ["hint", /\/\*\+([\s\S]*?)\*\//y],
  ["skip", /[ \t\r\n\u3000]+|--[^\n]*|\/\*[\s\S]*?\*\//y],
  ["name", /`((?:[^`]|``)*)`/y],
  ["binary", /x['"]([0-9a-f]*)['"]/iy],
  [
    "number",
    new RegExp(String.raw`((?:\d+\.\d*|\d+|(?<![\w\`)\]])\.\d+)(?:e[+-]?\d+)?)(?!${WORD_CHARACTER})`, "iy"),
  ],
  ["word", new RegExp(`(${WORD_CHARACTER}+)`, "y")],
  ["symbol", /(<=>|<=|>=|<>|!=|->|\|\||&&|@@|[-+*/%=<>(),.;:[\]{}!@&|^~])/y],
];

// `\%` and `\_` keep their backslash, for LIKE.
const ESCAPES: Record<string, string> = {
  n: "\n",
  t: "\t",
  r: "\r",
  b: "\b",
  0: "\0",
  Z: "\x1a",
  "%": "\\%",
  _: "\\_",
};

export function tokenize(source: string): Token[] {
  const tokens: Token[] = [];
  for (let start = 0; start < source.length; ) {
    const token =
      source[start] === "'" || source[start] === '"' ? readString(source, start) : readOther(source, start);
    if (token.kind !== "skip") tokens.push(token as Token);
    start = token.end;
  }
  return [...tokens, { kind: "end", text: "<EOF>", start: source.length, end: source.length }];
}

export function unexpectedInput(source: string, offset: number, text: string): ServerError {
  const lines = source.slice(0, offset).split("\n");
  return new ServerError(
    `at line ${lines.length}, column ${lines.at(-1)?.length}. Detail message: Unexpected input '${text}'`,
    "syntax",
  );
}

function readOther(source: string, start: number): Omit<Token, "kind"> & { kind: Token["kind"] | "skip" } {
  for (const [kind, pattern] of PATTERNS) {
    pattern.lastIndex = start;
    const match = pattern.exec(source);
    if (!match) continue;
    const text = match[1] ?? "";
    // Older parsers delete every back-quote inside a name.
    return { kind, text: kind === "name" ? text.replaceAll("`", "") : text, start, end: pattern.lastIndex };
  }
  throw unexpectedInput(source, start, source.charAt(start));
}

function readString(source: string, start: number): Token {
  const quote = source.charAt(start);
  let text = "";
  for (let at = start + 1; at < source.length; at++) {
    const character = source.charAt(at);
    if (character === quote && source[at + 1] !== quote) return { kind: "string", text, start, end: at + 1 };
    if (character === "\\") text += ESCAPES[source.charAt(++at)] ?? source.charAt(at);
    else text += character === quote ? source.charAt(++at) : character;
  }
  throw unexpectedInput(source, start, quote);
}
