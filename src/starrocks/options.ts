import { CLUSTER_OPTIONS } from "../database/cluster-options.ts";
import { parseJdbcUrl } from "../database/jdbc-url.ts";
import type { OptionTable } from "../database/option-table.ts";
import {
  byteSize,
  flag,
  integer,
  listOf,
  milliseconds,
  nameList,
  oneOf,
  text,
  timeout,
} from "../database/option-values.ts";
import { TABLE_OPTIONS } from "../database/table-options.ts";
import { labelPrefix, SHARED_WRITE_OPTIONS } from "../sink/write-options.ts";
import { READ_OPTIONS } from "./read-options.ts";

export const PREFIX = "starrocks.";

/** The server's own limit on a load, and a little more, so that its error arrives first. */
const REPLY_TIMEOUT_MS = 630_000;

export const CONNECTION_OPTIONS = {
  httpAddresses: {
    name: "fe.http.url",
    aliases: ["fenodes"],
    parse: listOf(text),
    example: "127.0.0.1:8030",
    doc: "The FEs' HTTP addresses, comma-separated. A BE or a proxy works too.",
  },
  jdbcUrl: {
    name: "fe.jdbc.url",
    parse: parseJdbcUrl,
    example: "jdbc:mysql://127.0.0.1:9030",
    doc: "The FEs' MySQL addresses. `useSSL=true` or `sslMode` in it turns TLS on.",
  },
  ...CLUSTER_OPTIONS,
} as const satisfies OptionTable;

export { TABLE_OPTIONS };

export const WRITE_OPTIONS = {
  labelPrefix: {
    name: "write.label.prefix",
    parse: labelPrefix,
    default: "spark-",
    doc: "The start of every label.",
  },
  bufferBytes: {
    name: "write.buffer.size",
    parse: byteSize,
    default: "100m",
    doc: "The most bytes in one load. A larger row goes alone.",
  },
  bufferRows: { name: "write.buffer.rows", parse: integer(1), doc: "The most rows in one load." },
  flushIntervalMs: {
    name: "write.flush.interval.ms",
    parse: milliseconds,
    default: "300000",
    doc: "The longest that a row waits for its load to fill.",
  },
  maxRetries: {
    name: "write.max.retries",
    parse: integer(),
    default: "3",
    doc: "How often a load is sent again, under its label.",
  },
  retryIntervalMs: {
    name: "write.retry.interval.ms",
    parse: milliseconds,
    default: "10000",
    doc: "The pause before a retry.",
  },
  transactional: {
    name: "write.enable.transaction-stream-load",
    parse: flag,
    default: "true",
    doc: "Use the transaction interface: for every load when `write.max.retries` is 0 or less, and for an atomic write that needs several requests.",
  },
  properties: {
    name: "write.properties.*",
    parse: text,
    verbatim: true,
    doc: "Any Stream Load header, such as `format`, `column_separator`, `partial_update`, `merge_condition` or `compression`. `strict_mode` is `true` unless set.",
  },
  partitionCount: {
    name: "write.num.partitions",
    parse: integer(),
    doc: "Repartition into this many partitions first.",
  },
  partitionColumns: {
    name: "write.partition.columns",
    parse: nameList,
    doc: "The columns to repartition by. By default all written ones. Needs `write.num.partitions`.",
  },
  replyTimeoutMs: {
    name: "write.socket.timeout.ms",
    parse: timeout(REPLY_TIMEOUT_MS),
    default: String(REPLY_TIMEOUT_MS),
    doc: "The longest silence during a load, and the longest wait for a running label. -1 gives the default.",
  },
  continueTimeoutMs: {
    name: "write.wait-for-continue.timeout.ms",
    parse: timeout(30_000),
    default: "30000",
    doc: "The longest wait for an FE's answer.",
  },
  requestBytes: {
    name: "write.chunk.limit",
    parse: byteSize,
    default: "3g",
    doc: "The most bytes in one request.",
  },
  scanFrequencyMs: {
    name: "write.scan-frequency.ms",
    parse: milliseconds,
    default: "50",
    doc: "Needless here: a load leaves when it is full, with no polling.",
  },
  bitmapHash64: {
    name: "write.use_bitmap_hash64",
    parse: flag,
    default: "false",
    doc: "Fill a BITMAP from values that are not integers by `bitmap_hash64`, not `bitmap_hash`.",
  },
  stageUse: {
    name: "write.stage.use",
    parse: oneOf("always", "auto", "never"),
    default: "never",
    doc: "Whether a partial update goes through a stage table: `always`, `auto` or `never`.",
  },
  stageRatio: {
    name: "write.stage.columns.update.ratio",
    parse: integer(0, 100),
    default: "20",
    doc: "The percentage of the table's rows that the update is expected to touch, for `auto`.",
  },
  ...SHARED_WRITE_OPTIONS,
} as const satisfies OptionTable;

export const OPTION_TABLES: readonly OptionTable[] = [
  CONNECTION_OPTIONS,
  TABLE_OPTIONS,
  WRITE_OPTIONS,
  READ_OPTIONS,
];
