import { holds, type Target } from "../encode/field.ts";
import { csvSyntax, escapesOf, JSON_SYNTAX } from "../encode/syntax.ts";
import type { FormatDialect } from "../sink/columns/dialect.ts";

/** The client frames and quotes the rows, so the server must not be told of another way. */
const WITHDRAWN = {
  enclose: "",
  escape: "",
  trim_space: "",
  skip_header: "",
  jsonpaths: "",
  json_root: "",
  strip_outer_array: "",
};

/** How StarRocks reads CSV and JSON. `ignoreJsonSize` lifts its 100 MiB limit on a JSON body. */
export function starRocksFormats(ignoreJsonSize: string = "true"): FormatDialect {
  return {
    csv: {
      syntax: csvSyntax(escapesOf((character) => (character === '"' ? '""' : character))),
      carries: csvCarries,
      headers: WITHDRAWN,
    },
    json: {
      syntax: JSON_SYNTAX,
      // Nothing decodes base64 on the way from JSON.
      carries: (target) => !holds(target, "binary"),
      headers: { ...WITHDRAWN, ignore_json_size: ignoreJsonSize },
    },
    rowDelimiterHeader: "row_delimiter",
    spellDelimiter,
    unsafeInCsv: () => [],
    // The FE takes 32 KiB of headers in all.
    maxColumnsBytes: 31_000,
  };
}

/** The CSV reader has no STRUCT, and it splits arrays and maps without regard to each other's brackets. */
function csvCarries(target: Target): boolean {
  if (target.kind === "array") return !holds(target, "map", "struct", "json");
  if (target.kind === "map") return !holds(target.value, "array", "map", "struct", "json");
  return target.kind !== "struct";
}

/** HTTP would trim white space and refuse control bytes; the server mangles hex above 7F. */
function spellDelimiter(delimiter: string): string | undefined {
  if (!/[\s\p{Cc}]|^(\\x|0x)/iu.test(delimiter)) return delimiter;
  const bytes = Buffer.from(delimiter);
  return bytes.every((byte) => byte < 0x80) ? `\\x${bytes.toString("hex").toUpperCase()}` : undefined;
}
