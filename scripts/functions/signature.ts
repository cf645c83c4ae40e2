import { readFileSync } from "node:fs";
import type { ArgumentKind } from "../../src/sql/functions/call.ts";

/** The TypeScript type of each kind of argument. */
export const KINDS: Record<ArgumentKind, string> = {
  column: "ColumnOrName<R>",
  numeric: "ColumnOrNameOrNumber<R>",
  number: "ColumnOr<number | bigint, R>",
  numbers: "ColumnOr<number | readonly number[], R>",
  text: "ColumnOr<string, R>",
  boolean: "ColumnOr<boolean, R>",
  value: "ColumnOrValue<R>",
  schema: "ColumnOr<string | DataType, R>",
  options: "FormatOptions",
};

/** For each result in the table: its TypeScript type, and the kinds of Spark type that read back as it. */
export const RESULTS = {
  boolean: ["boolean", ["boolean"]],
  int: ["number", ["tinyint", "smallint", "int"]],
  double: ["number", ["float", "double"]],
  bigint: ["bigint", ["bigint"]],
  decimal: ["string", ["decimal"]],
  string: ["string", ["string"]],
  "string[]": ["(string | null)[]", ["array"]],
  binary: ["Uint8Array", ["binary"]],
  date: ["Temporal.PlainDate", ["date"]],
  time: ["Temporal.PlainTime", ["time"]],
  timestamp: ["Temporal.Instant", ["timestamp"]],
  timestamp_ntz: ["Temporal.PlainDateTime", ["timestamp_ntz"]],
  interval: ["Temporal.Duration", ["day_time_interval"]],
  variant: ["Variant", ["variant"]],
} as const;

export interface Parameter {
  readonly name: string;
  readonly kind: ArgumentKind;
  /** For a callback, its parameters; an optional one ends in `?`. */
  readonly callback: readonly string[] | undefined;
  readonly isRest: boolean;
  readonly least: number;
  readonly isOptional: boolean;
  /** Source text of the value that is sent when the argument is absent. */
  readonly fallback: string | undefined;
  readonly since: string | undefined;
}

export interface Signature {
  readonly name: string;
  readonly parameters: readonly Parameter[];
  readonly sql: string;
  readonly isDistinct: boolean;
  readonly result: keyof typeof RESULTS | undefined;
  readonly isNeverNull: boolean;
  readonly since: string;
  readonly doc: string;
}

export interface Alias {
  readonly name: string;
  readonly target: string;
  readonly isDeprecated: boolean;
}

export interface Topic {
  readonly name: string;
  readonly signatures: Signature[];
  readonly aliases: Alias[];
}

const SIGNATURE = /^(\w+)\((.*)\)(?: as (distinct )?(\S+))?(?: -> ([\w[\]]+)(!)?)? \| (\d\.\d) \| (.+)$/;
const PARAMETER = /^(\.\.\.)?(\w+)(?::(\w+)|:\((.+)\))?(?:>=(\d)|(\?)|=([^@]+))?(?:@(\d\.\d))?$/;

/** Reads signatures.txt, whose head explains its notation. */
export function readTopics(): Topic[] {
  const topics: Topic[] = [];
  const table = readFileSync(new URL("signatures.txt", import.meta.url), "utf8");
  for (const line of table.split(/\r?\n/).filter((each) => /^[^#]/.test(each))) {
    const [, heading] = /^\[(.+)\]$/.exec(line) ?? [];
    const [, name, deprecated, target] = /^(\w+) = (deprecated )?(\w+)$/.exec(line) ?? [];
    if (heading) topics.push({ name: heading, signatures: [], aliases: [] });
    else if (name && target) topics.at(-1)?.aliases.push({ name, target, isDeprecated: Boolean(deprecated) });
    else topics.at(-1)?.signatures.push(...expandEndings(line).map(parseSignature));
  }
  return topics;
}

function expandEndings(line: string): string[] {
  const [braces, endings] = /\{([a-z,]+)\}/.exec(line) ?? [];
  if (!braces || !endings) return [line];
  return endings.split(",").map((ending) => line.replace(braces, ending).replace("{}", ending.toUpperCase()));
}

function parseSignature(line: string): Signature {
  const [, name, list, distinct, sql, result, neverNull, since, doc] = SIGNATURE.exec(line) ?? [];
  if (!name || !since || !doc || (result && !(result in RESULTS)))
    throw new Error(`Not a signature: ${line}`);
  return {
    name,
    parameters: list ? list.split(", ").map(parseParameter) : [],
    sql: sql ?? name,
    isDistinct: Boolean(distinct),
    result: result as Signature["result"],
    isNeverNull: Boolean(neverNull),
    since,
    doc,
  };
}

function parseParameter(text: string): Parameter {
  const [, rest, name, kind = "column", callback, least, optional, fallback, since] =
    PARAMETER.exec(text) ?? [];
  if (!name || !(kind in KINDS)) throw new Error(`Not a parameter: ${text}`);
  return {
    name,
    kind: kind as ArgumentKind,
    callback: callback?.split(","),
    isRest: Boolean(rest),
    least: Number(least ?? 0),
    isOptional: Boolean(optional ?? fallback),
    fallback,
    since,
  };
}
