import { holds } from "../encode/field.ts";
import { csvSyntax, escapesOf, JSON_SYNTAX, type Syntax } from "../encode/syntax.ts";
import type { FormatDialect } from "../sink/columns/dialect.ts";

/** The client frames the rows and names every field, so the server must not be told of another way. */
export const WITHDRAWN = {
  enclose: "",
  escape: "",
  trim_double_quotes: "",
  hidden_columns: "",
  jsonpaths: "",
  json_root: "",
  strip_outer_array: "",
  read_json_by_line: "",
};

/** Releases differ in what a backslash does inside a nested value, so nothing there is escaped. */
const CSV_SYNTAX = csvSyntax(escapesOf((character) => character));

/** How Doris reads CSV and JSON. From both it takes each field as text, and casts that. */
export const TEXT_FORMATS: FormatDialect = {
  csv: { syntax: CSV_SYNTAX, carries: (target) => !holds(target, "binary"), headers: WITHDRAWN },
  json: {
    syntax: { ...JSON_SYNTAX, quotesComposites: true, items: CSV_SYNTAX.items as Syntax },
    carries: (target) => !holds(target, "binary"),
    headers: { ...WITHDRAWN, read_json_by_line: "true" },
  },
  rowDelimiterHeader: "line_delimiter",
  spellDelimiter,
  // The server drops a byte order mark at the start of a body, and a CR before an LF.
  unsafeInCsv: (rowDelimiter) => (rowDelimiter === "\n" ? ["\uFEFF", "\r"] : ["\uFEFF"]),
  readsBareJsonInCsv: true,
  // A BE's and a newer FE's limit is higher; an older FE takes 10 KiB of headers, and says so.
  maxColumnsBytes: 500_000,
};

/** HTTP would trim white space and refuse control bytes; the server decodes backslashes, and mangles hex above 7F. */
export function spellDelimiter(delimiter: string): string | undefined {
  if (!/[\s\p{Cc}\\]/u.test(delimiter)) return delimiter;
  const bytes = Buffer.from(delimiter);
  return bytes.every((byte) => byte < 0x80) ? bytes.toString("hex").replace(/../g, "\\x$&") : undefined;
}
