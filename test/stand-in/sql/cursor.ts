import type { ServerError } from "../engine/errors.ts";
import type { Column } from "../engine/table.ts";
import type { DataType } from "../engine/types.ts";
import type { SingleSource } from "./ast.ts";
import { type Token, tokenize, unexpectedInput } from "./tokenizer.ts";

/** Words that are names only inside back-quotes. */
const RESERVED = new Set(
  `ADD ALL ALTER ANALYZE AND ARRAY AS ASC BETWEEN BIGINT BITMAP BOTH BY CASE CHAR CHARACTER CHECK COLLATE COLUMN
  COMPACTION CONVERT CREATE CROSS CUBE CURRENT_DATE CURRENT_ROLE CURRENT_TIME CURRENT_TIMESTAMP CURRENT_USER DATABASE
  DATABASES DECIMAL DECIMALV2 DECIMAL32 DECIMAL64 DECIMAL128 DEFAULT DEFERRED DELETE DENSE_RANK DESC DESCRIBE DISTINCT
  DOUBLE DROP DUAL ELSE EXCEPT EXISTS EXPLAIN FALSE FIRST_VALUE FLOAT FOR FORCE FROM FULL FUNCTION GRANT GROUP GROUPING
  GROUPING_ID GROUPS HAVING HLL IF IGNORE IMMEDIATE IN INDEX INFILE INNER INSERT INT INTEGER INTERSECT INTO IS JOIN JSON
  KEY KEYS KILL LAG LARGEINT LAST_VALUE LATERAL LEAD LEFT LIKE LIMIT LOAD LOCALTIME LOCALTIMESTAMP MAXVALUE MINUS MOD NOT
  NTILE NULL ON OR ORDER OUTER OUTFILE OVER PARTITION PERCENTILE PRIMARY PROCEDURE QUALIFY RANGE RANK READ REGEXP RELEASE
  RENAME REPLACE REVOKE RIGHT RLIKE ROW ROWS ROW_NUMBER SCHEMA SCHEMAS SELECT SET SET_VAR SHOW SMALLINT SYSTEM TABLE
  TERMINATED TEXT THEN TINYINT TO TRUE UNION UNIQUE UNSIGNED UPDATE USE USING VALUES VARCHAR WHEN WHERE WITH`.split(
    /\s+/,
  ),
);

/** Syntax that a dialect has in place of the shared one. Each gives `undefined` to leave the text to that. */
export interface Grammar {
  type?(cursor: Cursor): DataType | undefined;
  source?(cursor: Cursor): SingleSource | undefined;
  columnDefault?(cursor: Cursor): Column["default"];
}

/** Walks over a statement's tokens. */
export class Cursor {
  readonly source: string;
  /** The text of each hint comment, wherever it stood. */
  readonly hints: string[];
  readonly grammar: Grammar;
  readonly #tokens: Token[];
  #index = 0;

  constructor(source: string, grammar: Grammar = {}) {
    const tokens = tokenize(source);
    this.source = source;
    this.grammar = grammar;
    this.#tokens = tokens.filter((token) => token.kind !== "hint");
    // A hint anywhere but after its statement's first keyword is an ordinary comment.
    this.hints = tokens
      .filter(
        (token, i) =>
          token.kind === "hint" && /^(select|insert|update|delete)$/i.test(tokens[i - 1]?.text ?? ""),
      )
      .map((token) => token.text);
  }

  peek(ahead = 0): Token {
    return this.#tokens[Math.min(this.#index + ahead, this.#tokens.length - 1)] as Token;
  }

  next(): Token {
    if (this.peek().kind === "end") throw this.unexpected();
    return this.#tokens[this.#index++] as Token;
  }

  /** Whether these keywords or symbols, separated by spaces, come next. */
  at(phrase: string): boolean {
    return phrase.split(" ").every((part, ahead) => {
      const { kind, text } = this.peek(ahead);
      return (kind === "word" || kind === "symbol") && text.toUpperCase() === part;
    });
  }

  take(phrase: string): boolean {
    if (!this.at(phrase)) return false;
    this.#index += phrase.split(" ").length;
    return true;
  }

  takeAny<Phrase extends string>(...phrases: Phrase[]): Phrase | undefined {
    return phrases.find((phrase) => this.take(phrase));
  }

  expect<Phrase extends string>(...phrases: Phrase[]): Phrase {
    const phrase = this.takeAny(...phrases);
    if (phrase === undefined) throw this.unexpected();
    return phrase;
  }

  expectEnd(): void {
    this.take(";");
    if (this.peek().kind !== "end") throw this.unexpected();
  }

  atName(): boolean {
    const { kind, text } = this.peek();
    return kind === "name" || (kind === "word" && !RESERVED.has(text.toUpperCase()));
  }

  name(): string {
    if (!this.atName()) throw this.unexpected();
    return this.next().text;
  }

  nameOrString(): string {
    return this.peek().kind === "string" ? this.string() : this.name();
  }

  qualifiedName(): string[] {
    const parts = [this.name()];
    while (this.at(".") && !this.at(". *")) {
      this.next();
      parts.push(this.name());
    }
    return parts;
  }

  string(): string {
    if (this.peek().kind !== "string") throw this.unexpected();
    return this.next().text;
  }

  integer(): number {
    if (this.peek().kind !== "number" || !/^\d+$/.test(this.peek().text)) throw this.unexpected();
    return Number(this.next().text);
  }

  list<T>(item: () => T): T[] {
    const items = [item()];
    while (this.take(",")) items.push(item());
    return items;
  }

  inParentheses<T>(inner: () => T): T {
    this.expect("(");
    const result = inner();
    this.expect(")");
    return result;
  }

  /** A list up to the closing symbol, which it takes. The list may be empty. */
  listUntil<T>(close: string, item: () => T): T[] {
    const items = this.at(close) ? [] : this.list(item);
    this.expect(close);
    return items;
  }

  names(): string[] {
    return this.inParentheses(() => this.list(() => this.name()));
  }

  /** `("key" = "value", …)` */
  properties(): Map<string, string> {
    const property = (): [string, string] => {
      const key = this.string();
      this.expect("=");
      return [key, this.string()];
    };
    return new Map(this.inParentheses(() => this.list(property)));
  }

  /** Parses something, and gives its source text too. */
  withText<T>(parse: () => T): [T, string] {
    const { start } = this.peek();
    const result = parse();
    return [result, this.source.slice(start, this.peek(-1).end)];
  }

  unexpected(): ServerError {
    return unexpectedInput(this.source, this.peek().start, this.peek().text);
  }
}
