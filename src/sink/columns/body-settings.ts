import { InvalidInputError } from "../../errors.ts";
import { parseColumnList } from "./column-list.ts";
import type { Mapping } from "./match-columns.ts";

/** What the user's Stream Load properties ask of the body. */
export interface BodySettings {
  /** Absent when the user chose none. */
  readonly format: "csv" | "json" | undefined;
  /** Absent for bytes that are not text, which no header can carry. */
  readonly separator: string | undefined;
  readonly rowDelimiter: string | undefined;
  readonly mapping: Mapping;
  readonly trimsSpace: boolean;
  /** Whether the user asked the server to drop bad rows or to turn bad values into NULL. */
  readonly lenient: boolean;
}

type Properties = ReadonlyMap<string, string>;

const LONGEST_DELIMITER = 50;
const HEX = /^(?:(?:\\x|0x)(?:[\da-f]{2})+)+$/i;
const ESCAPES: Readonly<Record<string, string>> = { t: "\t", n: "\n", r: "\r", "\\": "\\" };

export function readBodySettings(properties: Properties, rowDelimiterHeader: string): BodySettings {
  const word = (name: string): string => properties.get(name)?.trim().toLowerCase() ?? "";
  const format = word("format") || undefined;
  if (format !== undefined && format !== "csv" && format !== "json") {
    throw refusal(properties, "format", "Use csv or json.");
  }
  if (!/^0*$/.test(word("skip_header"))) {
    throw refusal(properties, "skip_header", "Loads have no header line, so it would drop rows. Remove it.");
  }
  if (!/^\$?$/.test(word("json_root"))) {
    throw refusal(
      properties,
      "json_root",
      "Each row is a flat object. Select the nested fields in Spark instead.",
    );
  }
  if (!/^(true|false|)$/.test(word("trim_space")))
    throw refusal(properties, "trim_space", "Use true or false.");
  return {
    format,
    separator: readDelimiter(properties, "column_separator", "\t"),
    rowDelimiter: readDelimiter(properties, rowDelimiterHeader, "\n"),
    mapping: { ...parseColumnList(properties.get("columns") ?? ""), sources: readJsonPaths(properties) },
    trimsSpace: word("trim_space") === "true",
    lenient: Number(word("max_filter_ratio")) > 0 || word("strict_mode") === "false",
  };
}

function refusal(properties: Properties, name: string, advice: string): InvalidInputError {
  return new InvalidInputError(
    `The load property ${name} cannot be ${JSON.stringify(properties.get(name))}. ${advice}`,
  );
}

/** Takes the characters themselves, escapes such as `\t`, `\x01` and `\u0001`, and hex such as `0x0D0A`. */
function readDelimiter(properties: Properties, name: string, standard: string): string | undefined {
  const typed = properties.get(name) || standard;
  let bytes: Buffer;
  if (HEX.test(typed.trim())) {
    bytes = Buffer.from(typed.trim().replace(/\\x|0x/gi, ""), "hex");
  } else if (/^(\\x|0x)/i.test(typed) && !/^\\x[\da-f]{2}/i.test(typed)) {
    throw refusal(properties, name, "Hex takes two digits for each byte, as in \\x01.");
  } else {
    const decode = (_: string, code: string): string =>
      ESCAPES[code] ?? String.fromCharCode(Number.parseInt(code.slice(1), 16));
    bytes = Buffer.from(typed.replace(/\\([tnr\\]|x[0-7][\da-fA-F]|u[\da-fA-F]{4})/g, decode));
  }
  if (bytes.length > LONGEST_DELIMITER)
    throw refusal(properties, name, `The limit is ${LONGEST_DELIMITER} bytes.`);
  return Buffer.from(bytes.toString()).equals(bytes) ? bytes.toString() : undefined;
}

/** A row's JSON keys are the frame's column names, so each path picks a column. */
function readJsonPaths(properties: Properties): string[] | undefined {
  const text = properties.get("jsonpaths")?.trim().replaceAll('\\"', '"') ?? "";
  if (text === "") return undefined;
  if (!/^\[\s*"\$\.[^".[\]]+"(\s*,\s*"\$\.[^".[\]]+")*\s*\]$/.test(text)) {
    const advice =
      'Each path must name a DataFrame column, as in ["$.id", "$.name"]. Select nested fields in Spark.';
    throw refusal(properties, "jsonpaths", advice);
  }
  return [...text.matchAll(/"\$\.([^"]+)"/g)].map(([, name]) => name as string);
}
