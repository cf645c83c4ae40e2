import type { OptionTable, OptionValues } from "../database/option-table.ts";
import { byteSize, flag, integer, listOf, oneOf, type Parser, text } from "../database/option-values.ts";
import { SHARED_READ_OPTIONS } from "../source/read-options.ts";

const MAX_BATCH_ROWS = 65_535;
const TYPE_NAMES =
  `boolean tinyint smallint int bigint largeint float double decimal date datetime timestamptz time char
  varchar string varbinary json variant ipv4 ipv6 array map struct bitmap hll quantile_state agg_state`.split(
    /\s+/,
  );

/** One name for each type, from any of those that Doris has for it. */
const typeName: Parser<string> = (value) =>
  oneOf(...TYPE_NAMES)(
    value
      .replace(/^(decimal|date|datetime|time)(v\d|\d+i?)$/i, "$1")
      .replace(/^jsonb$/i, "json")
      .replace(/^text$/i, "string"),
  );

export const READ_OPTIONS = {
  transport: {
    name: "read.mode",
    aliases: ["read.transport"],
    parse: (value: string) => oneOf("auto", "thrift", "arrow", "mysql")(value.replace(/^flight$/i, "arrow")),
    default: "auto",
    doc: "How rows are fetched: `thrift`, `arrow` (Flight SQL) or `mysql`. `auto` takes the first of these that works.",
  },
  flightPort: {
    name: "read.arrow-flight-sql.port",
    parse: integer(1, 65_535),
    doc: "The FEs' `arrow_flight_sql_port`. Without it or `fe.auto.fetch`, Flight is not used.",
  },
  flightComment: {
    name: "read.arrow-flight-sql.prefix",
    parse: text,
    doc: "A comment to put in front of each Flight query, by which to find it in the audit log.",
  },
  tabletsInScan: {
    name: "request.tablet.size",
    parse: integer(1),
    default: "1",
    doc: "The most tablets in one Thrift scan.",
  },
  batchRows: {
    name: "batch.size",
    parse: (value: string) => Math.min(integer(1)(value), MAX_BATCH_ROWS),
    default: "4064",
    doc: "The most rows in one batch over Thrift or the MySQL protocol, up to 65535.",
  },
  maxReplyBytes: {
    name: "thrift.max.message.size",
    parse: byteSize,
    default: "2147483647",
    doc: "The largest Thrift reply to accept.",
  },
  bitmapToString: {
    name: "read.bitmap-to-string",
    parse: flag,
    default: "false",
    doc: "Read a BITMAP as its members between commas. Not over Thrift.",
  },
  bitmapToBase64: {
    name: "read.bitmap-to-base64",
    parse: flag,
    default: "false",
    doc: "Read a BITMAP as the Base64 that `bitmap_from_base64` takes. Not over Thrift.",
  },
  ignoredTypes: {
    name: "ignore-type",
    parse: listOf(typeName),
    doc: "Leave the columns of these types out of a read, such as `bitmap,hll`.",
  },
  nativeTypes: {
    name: "read.native-types",
    parse: flag,
    default: "false",
    doc: "Read DATETIME as TIMESTAMP, LARGEINT as an exact STRING, and ARRAY, MAP and STRUCT with their own types.",
  },
  arraysOfText: {
    name: "read.array.native-type",
    parse: flag,
    default: "false",
    doc: "Read an ARRAY as `ARRAY<STRING>`, in place of one STRING.",
  },
  columnTypes: {
    name: "column.types",
    parse: text,
    doc: "Spark types to read some columns as, such as `at TIMESTAMP, doc STRUCT<k: INT>`.",
  },
  ...SHARED_READ_OPTIONS,
} as const satisfies OptionTable;

export type ReadOptions = OptionValues<typeof READ_OPTIONS>;
