import fc from "fast-check";
import { Temporal } from "temporal-polyfill";
import { formatDecimal } from "../../src/types/decimal.ts";

/** A type as Spark and the database name it, with its values. */
export interface Kind {
  spark: string;
  database: string;
  values: fc.Arbitrary<unknown>;
  /** SQL expressions that read a value which is not NULL, each with its right result. */
  probes(sql: string, value, zone: string): Probe[];
}
export type Probe = [sql: string, expected: unknown, read?: (result) => unknown];

function scalar<T>(
  spark: string,
  database: string,
  values: fc.Arbitrary<T>,
  shown: (value: T, zone: string) => unknown = (value) => value,
  read?: Probe[2],
): Kind {
  return { spark, database, values, probes: (sql, value, zone) => [[sql, shown(value, zone), read]] };
}

const whole = (bits: number) => fc.integer({ min: -(2 ** (bits - 1)), max: 2 ** (bits - 1) - 1 });
const wide = (bits: bigint) => fc.bigInt(-(2n ** (bits - 1n)), 2n ** (bits - 1n) - 1n);
const instants = (from: string, to: string) =>
  fc
    .bigInt(
      ...([from, to].map(
        (year) => Temporal.Instant.from(`${year}-01-01T00:00Z`).epochNanoseconds / 1000n,
      ) as [bigint, bigint]),
    )
    .map((micros) => Temporal.Instant.fromEpochNanoseconds(micros * 1000n));
const wallClocks = instants("0001", "9999").map((instant) =>
  instant.toZonedDateTimeISO("UTC").toPlainDateTime(),
);
const readClock = (text: string) => Temporal.PlainDateTime.from(text).toString();

const pieces = fc.constantFrom(..."\t\n\r\0\x01\x1e\x1f\"'\\|,:[]{} aé城😀\ufeff", "\\N", "null");
/** Read as hex, because text decoders drop a leading byte order mark. */
const hexProbe = (sql: string, value: string | Uint8Array): Probe[] => [
  [`hex(${sql})`, Buffer.from(value).toString("hex").toUpperCase()],
];
const text: Kind = {
  spark: "STRING",
  database: "STRING",
  values: fc.oneof(pieces, fc.string({ unit: pieces }), fc.string({ unit: "binary" })),
  probes: hexProbe,
};
const int = scalar("INT", "INT", whole(32));
const date = scalar(
  "DATE",
  "DATE",
  wallClocks.map((time) => time.toPlainDate()),
  String,
);

const decimal = fc.tuple(fc.integer({ min: 1, max: 38 }), fc.nat(38)).map(([precision, digits]) => {
  const [scale, limit] = [Math.min(digits, precision), 10n ** BigInt(precision) - 1n];
  const type = `DECIMAL(${precision},${scale})`;
  return scalar(
    type,
    type,
    fc.bigInt(-limit, limit).map((value) => formatDecimal(value, scale)),
  );
});

const scalars = fc.oneof(
  { weight: 1, arbitrary: decimal },
  { weight: 2, arbitrary: fc.constant(text) },
  {
    weight: 7,
    arbitrary: fc.constantFrom(
      scalar("BOOLEAN", "BOOLEAN", fc.boolean(), Number),
      scalar("TINYINT", "TINYINT", whole(8)),
      scalar("SMALLINT", "SMALLINT", whole(16)),
      int,
      scalar("BIGINT", "BIGINT", wide(64n), String),
      scalar("STRING", "LARGEINT", wide(128n).map(String)),
      scalar("FLOAT", "FLOAT", fc.float(), undefined, Math.fround),
      scalar("FLOAT", "DOUBLE", fc.float()),
      scalar("DOUBLE", "DOUBLE", fc.double()),
      date,
      scalar("TIMESTAMP_NTZ", "DATETIME", wallClocks, String, readClock),
      // In these years the zone rules of the JVM and of Node agree.
      scalar(
        "TIMESTAMP",
        "DATETIME",
        instants("1980", "2024"),
        (value, zone) => `${value.toZonedDateTimeISO(zone).toPlainDateTime()}`,
        readClock,
      ),
    ),
  },
);

const binary: Kind = {
  spark: "BINARY",
  database: "VARBINARY",
  values: fc.uint8Array(),
  probes: hexProbe,
};

export const orNull = (kind: Kind) => fc.option(kind.values, { freq: 6 });

export function probesOf(kind: Kind, sql: string, value: unknown, zone: string): Probe[] {
  return value === null ? [[`${sql} IS NULL`, 1]] : kind.probes(sql, value, zone);
}

const arrayOf = (item: Kind): Kind => ({
  spark: `ARRAY<${item.spark}>`,
  database: `ARRAY<${item.database}>`,
  values: fc.array(orNull(item), { maxLength: 3 }),
  probes: (sql, items, zone) => [
    [`cardinality(${sql})`, items.length, Number],
    ...items.flatMap((value, index) => probesOf(item, `${sql}[${index + 1}]`, value, zone)),
  ],
});

const mapOf = (key: Kind, item: Kind): Kind => ({
  spark: `MAP<${key.spark},${item.spark}>`,
  database: `MAP<${key.database},${item.database}>`,
  // The order of entries is the server's own business.
  values: fc.array(fc.tuple(key.values, orNull(item)), { maxLength: 1 }).map((entries) => new Map(entries)),
  probes: (sql, map, zone) => [
    ...arrayOf(key).probes(`map_keys(${sql})`, [...map.keys()], zone),
    ...arrayOf(item).probes(`map_values(${sql})`, [...map.values()], zone),
  ],
});

const structOf = (z: Kind, a: Kind): Kind => ({
  spark: `STRUCT<a: ${a.spark}, z: ${z.spark}>`,
  database: `STRUCT<z ${z.database}, a ${a.database}>`,
  values: fc.record({ z: orNull(z), a: orNull(a) }, { noNullPrototype: true }),
  probes: (sql, value, zone) => [
    ...probesOf(z, `${sql}.z`, value.z, zone),
    ...probesOf(a, `${sql}.a`, value.a, zone),
  ],
});

const keys = fc.constantFrom(text, int, date);
const containing = (items: fc.Arbitrary<Kind>) =>
  fc.oneof(
    items.map(arrayOf),
    fc.tuple(keys, items).map(([key, item]) => mapOf(key, item)),
    fc.tuple(items, items).map(([z, a]) => structOf(z, a)),
  );
const columnsOf = (kinds: fc.Arbitrary<Kind>) => fc.array(kinds, { minLength: 3, maxLength: 8 });
const flat = fc.oneof(scalars, scalars, fc.constant(binary));

export const SCHEMAS = {
  flat: columnsOf(scalars),
  nested: columnsOf(fc.oneof(scalars, containing(scalars), containing(containing(scalars)))),
  "with bytes": columnsOf(
    fc.oneof(
      flat,
      flat.map(arrayOf),
      flat.map(arrayOf).map(arrayOf),
      fc.tuple(keys, flat).map(([key, item]) => mapOf(key, item)),
    ),
  ).map((kinds) => [...kinds, binary]),
};
