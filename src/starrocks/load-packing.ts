import { asOption } from "../database/option-table.ts";
import { refuse } from "../database/option-values.ts";
import { InvalidInputError } from "../errors.ts";
import type { WriteTarget } from "../sink/write-target.ts";
import { type Codec, compressor } from "../stream-load/compression.ts";
import { PREFIX } from "./options.ts";

/** Each codec's name in the `compression` header. The `format` header names it as the key does. */
const COMPRESSION_NAMES: Readonly<Record<Codec, string>> = {
  lz4: "lz4_frame",
  gzip: "gzip",
  deflate: "deflate",
  zstd: "zstd",
};
/** A BE holds a JSON body in memory whole, and by default takes none over this size. */
const JSON_REQUEST_BYTES = 100 * 1024 * 1024;

export interface Packing {
  /** The user's headers less those about compression, and with a plain `format`. */
  readonly properties: ReadonlyMap<string, string>;
  readonly packLoad: WriteTarget["packLoad"];
}

/** Decides how encoded rows become requests: their headers, their size and their compression. */
export function planPacking(
  typed: ReadonlyMap<string, string>,
  requestBytes: number,
  transactional: boolean,
): Packing {
  const properties = new Map(typed);
  const codec = takeCodec(properties);
  const compress = codec === undefined ? undefined : compressor(codec);
  return {
    properties,
    packLoad(format, rows) {
      const headers: Record<string, string> = {
        strict_mode: "true",
        ...Object.fromEntries(properties),
        ...format.headers,
      };
      const isJson = headers.format?.toLowerCase() === "json";
      const bodies = rows.bodies(
        isJson && transactional ? Math.min(requestBytes, JSON_REQUEST_BYTES) : requestBytes,
      );
      if (
        (bodies.length > 1 && !transactional) ||
        bodies.some(({ byteLength = 0 }) => byteLength > requestBytes)
      ) {
        throw new InvalidInputError(
          `${rows.byteLength} bytes must go in one request, which is over ${PREFIX}write.chunk.limit. Raise that limit.`,
        );
      }
      if (compress === undefined || codec === undefined) return { headers, bodies };
      // JSON takes no deflate, so a load that had to leave CSV goes as it is.
      if (isJson && codec === "deflate") return { headers, bodies };
      // Older BEs learn a CSV's codec from `format` alone, and newer ones prefer `compression`.
      const named = { compression: COMPRESSION_NAMES[codec], format: isJson ? "json" : codec };
      return { headers: { ...headers, ...named }, bodies: bodies.map(compress) };
    },
  };
}

function takeCodec(properties: Map<string, string>): Codec | undefined {
  const format = properties.get("format");
  const inFormat = format !== undefined && /^(lz4|gzip|deflate|zstd|bzip2)$/i.test(format);
  const header =
    ["compression", "content-encoding"].find((name) => properties.has(name)) ??
    (inFormat ? "format" : undefined);
  const typed = header === undefined ? "none" : (properties.get(header) ?? "");
  properties.delete("compression");
  properties.delete("content-encoding");
  if (inFormat) properties.set("format", "csv");
  if (typed.toLowerCase() === "none") return undefined;
  return asOption(`${PREFIX}write.properties.${header}`, () => {
    const name = typed.toLowerCase().replace(/_frame$/, "");
    const codecs = Object.keys(COMPRESSION_NAMES) as Codec[];
    const usable = codecs.filter((codec) => codec !== "deflate" || format?.toLowerCase() !== "json");
    return (
      usable.find((codec) => codec === name) ??
      refuse(typed, `one of ${usable.map((codec) => COMPRESSION_NAMES[codec]).join(", ")}`)
    );
  });
}
