type Metadata = Readonly<Record<string, unknown>>;

// Strings are matched too, so that digits inside them are skipped.
const STRING_OR_NUMBER = /"(?:[^"\\]|\\.)*"|-?\d[\d.eE+-]*/g;
const LONG_KEY = "\0long";

/** Reads a field's metadata from JSON. Spark keeps 64-bit integers there; those past 2^53 become `bigint`. */
export function parseMetadata(json: string): Metadata {
  const boxed = json.replace(STRING_OR_NUMBER, (token) =>
    /^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token))
      ? JSON.stringify({ [LONG_KEY]: token })
      : token,
  );
  return JSON.parse(boxed, (_key, value) => (value?.[LONG_KEY] ? BigInt(value[LONG_KEY]) : value));
}

/** JSON text in which a `bigint` is a plain number. */
export function printMetadata(metadata: unknown): string {
  return JSON.stringify(metadata, (_key, value) =>
    typeof value === "bigint" ? { [LONG_KEY]: String(value) } : value,
  ).replace(/\{"\\u0000long":"(-?\d+)"\}/g, "$1");
}
