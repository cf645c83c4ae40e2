import { asOption } from "../database/option-table.ts";
import { oneOf } from "../database/option-values.ts";
import { InvalidInputError } from "../errors.ts";
import { loadProperties } from "../sink/load-properties.ts";
import type { WriteTarget } from "../sink/write-target.ts";
import { type Codec, compressor } from "../stream-load/compression.ts";
import { PREFIX } from "./options.ts";

export const FAMILY = `${PREFIX}sink.properties.`;

const CODECS: Readonly<Record<string, Codec>> = { gz: "gzip", lz4: "lz4", deflate: "deflate" };
const CHOICES: Readonly<Record<string, readonly string[]>> = {
  format: ["csv", "json", "arrow"],
  compress_type: ["gz", "gzip", "lz4", "deflate", "none"],
  group_commit: ["off_mode", "sync_mode", "async_mode"],
  partial_columns: ["true", "false"],
  two_phase_commit: ["true", "false"],
  unique_key_update_mode: ["UPSERT", "UPDATE_FIXED_COLUMNS", "UPDATE_FLEXIBLE_COLUMNS"],
};

interface HeaderOptions {
  readonly properties: ReadonlyMap<string, string>;
  readonly writeFields: string | undefined;
  readonly maxFilterRatio: string | undefined;
  readonly passthrough: boolean;
}

/** The user's Stream Load headers, from all the options that set one, each in a single spelling. */
export function readLoadHeaders(options: HeaderOptions): Map<string, string> {
  const { writeFields, maxFilterRatio, passthrough } = options;
  const typed = new Map(options.properties);
  // A list of fields often spans lines, which a header cannot.
  if (writeFields !== undefined) typed.set("columns", writeFields.replace(/\s*\n\s*/g, " "));
  if (maxFilterRatio !== undefined && !typed.has("max_filter_ratio"))
    typed.set("max_filter_ratio", maxFilterRatio);
  const headers = loadProperties(typed, FAMILY);
  for (const [name, choices] of Object.entries(CHOICES)) {
    const value = headers.get(name);
    if (value !== undefined)
      headers.set(
        name,
        asOption(FAMILY + name, () => oneOf(...choices)(value)),
      );
  }
  if (headers.get("compress_type") === "gzip") headers.set("compress_type", "gz");
  if (headers.get("compress_type") === "none") headers.delete("compress_type");
  if (Number(headers.get("skip_lines")) > 0)
    throw new InvalidInputError(
      `Loads have no header line, so ${FAMILY}skip_lines would drop rows. Remove it.`,
    );

  // All rows of a DataFrame have the same columns, so a flexible update is a fixed one, which every release has.
  const mode = headers.get("unique_key_update_mode");
  if (mode !== undefined && !passthrough) {
    headers.delete("unique_key_update_mode");
    headers.set("partial_columns", String(mode !== "UPSERT"));
  }
  return headers;
}

export function isPartialUpdate(headers: ReadonlyMap<string, string>): boolean {
  const mode = headers.get("unique_key_update_mode");
  return mode === undefined ? headers.get("partial_columns") === "true" : mode !== "UPSERT";
}

/** In strict mode a partial update refuses new keys. */
export function defaultStrictMode(headers: ReadonlyMap<string, string>): string {
  return String(!isPartialUpdate(headers));
}

/** Turns encoded rows into one request. */
export function loadPacker(properties: ReadonlyMap<string, string>): WriteTarget["packLoad"] {
  const codec = CODECS[properties.get("compress_type") ?? ""];
  return (format, rows) => {
    const headers = {
      strict_mode: defaultStrictMode(properties),
      ...Object.fromEntries(properties),
      ...format.headers,
    };
    const bodies = rows.bodies(Infinity);
    // No release unpacks Arrow and only newer ones JSON, so that is packed only for a user who chose it.
    const { format: name } = format.headers;
    const packs = name === "csv" || (name === "json" && properties.get("format") === "json");
    return codec !== undefined && packs
      ? { headers, bodies: bodies.map(compressor(codec)) }
      : { headers: { ...headers, compress_type: "" }, bodies };
  };
}
