import { CLUSTER_OPTIONS } from "../database/cluster-options.ts";
import type { OptionTable } from "../database/option-table.ts";
import {
  byteSize,
  flag,
  integer,
  listOf,
  milliseconds,
  oneOf,
  text,
  timeout,
} from "../database/option-values.ts";
import { TABLE_OPTIONS } from "../database/table-options.ts";
import { labelPrefix, SHARED_WRITE_OPTIONS } from "../sink/write-options.ts";
import { READ_OPTIONS } from "./read-options.ts";

export const PREFIX = "doris.";

const REPLY_TIMEOUT_MS = 630_000;

export const CONNECTION_OPTIONS = {
  httpAddresses: {
    name: "fenodes",
    parse: listOf(text),
    example: "127.0.0.1:8030",
    doc: "The FEs' HTTP addresses, comma-separated.",
  },
  queryPort: {
    name: "query.port",
    parse: integer(1, 65_535),
    doc: "The FEs' MySQL port. Where SQL is needed and this is absent, the cluster is asked for it.",
  },
  fetchesFrontends: {
    name: "fe.auto.fetch",
    parse: flag,
    default: "false",
    doc: "Ask the listed FEs for all the others and their ports, and use those too.",
  },
  ...CLUSTER_OPTIONS,
  authUser: { name: "request.auth.user", parse: text, doc: "Wins over `user`." },
  authPassword: { name: "request.auth.password", parse: text, verbatim: true, doc: "Wins over `password`." },
  httpsEnabled: {
    name: "enable.https",
    parse: flag,
    default: "false",
    doc: "Use HTTPS. The certificate is verified.",
  },
  storePath: {
    name: "https.key-store-path",
    parse: text,
    doc: "A store of the certificates to trust, in place of the usual ones.",
  },
  storeType: {
    name: "https.key-store-type",
    parse: oneOf("JKS", "PKCS12", "PEM"),
    default: "JKS",
    doc: "Needless here: the file itself tells whether it is `JKS`, `PKCS12` or `PEM`.",
  },
  storePassword: {
    name: "https.key-store-password",
    parse: text,
    verbatim: true,
    doc: "The store's password.",
  },
} as const satisfies OptionTable;

export { TABLE_OPTIONS };

export const WRITE_OPTIONS = {
  writeFields: {
    name: "write.fields",
    parse: text,
    doc: "The names of the DataFrame's columns in the load, then any `column=expression` items. By default columns go by name.",
  },
  schemaless: {
    name: "write.schemaless",
    parse: flag,
    default: "false",
    doc: "Needless here: a DataFrame may always have only some of the table's columns, in any order.",
  },
  saveMode: {
    name: "save_mode",
    parse: oneOf("append", "overwrite", "errorifexists", "ignore"),
    doc: 'The mode of a batch write. `Overwrite` also wins over `mode("append")`.',
  },
  sinkMode: {
    name: "sink.mode",
    parse: oneOf("stream_load", "copy_into", "copy_info"),
    default: "stream_load",
    doc: "`copy_into`, also spelt `copy_info`, uploads files and copies them in, on a cluster in cloud mode.",
  },
  properties: {
    name: "sink.properties.*",
    parse: text,
    verbatim: true,
    doc: "Any Stream Load header, such as `format` (`csv`, `json` or `arrow`), `column_separator`, `partial_columns`, `group_commit` or `compress_type`. `strict_mode` is `true` unless set or the write is a partial update.",
  },
  maxFilterRatio: {
    name: "max.filter.ratio",
    parse: text,
    doc: "The same as `sink.properties.max_filter_ratio`.",
  },
  maxLoadRows: {
    name: "sink.batch.size",
    parse: integer(1),
    default: "100000",
    doc: "The most rows in one load.",
  },
  maxLoadBytes: {
    name: "write.buffer.size",
    parse: byteSize,
    default: "100m",
    doc: "The most bytes in one load. A larger row goes alone.",
  },
  loadIntervalMs: {
    name: "sink.batch.interval.ms",
    parse: milliseconds,
    default: "50",
    doc: "The least time between the starts of two loads.",
  },
  flushIntervalMs: {
    name: "write.flush.interval.ms",
    parse: milliseconds,
    default: "300000",
    doc: "The longest that a row waits for its load to fill.",
  },
  maxRetries: {
    name: "sink.max-retries",
    parse: integer(),
    default: "0",
    doc: "How often a load is sent again, under its label.",
  },
  retryIntervalMs: {
    name: "sink.retry.interval.ms",
    parse: milliseconds,
    default: "10000",
    doc: "The pause before a retry.",
  },
  replyTimeoutMs: {
    name: "write.socket.timeout.ms",
    parse: timeout(REPLY_TIMEOUT_MS),
    default: String(REPLY_TIMEOUT_MS),
    doc: "The longest silence during a load, and the longest wait for a running label.",
  },
  labelPrefix: {
    name: "sink.label.prefix",
    parse: labelPrefix,
    default: "spark-doris",
    doc: "The start of every label.",
  },
  twoPhase: {
    name: "sink.enable-2pc",
    parse: flag,
    default: "false",
    doc: "Precommit each load, commit them all when the job ends, and abort them all when it fails.",
  },
  commitRetries: {
    name: "sink.txn.retries",
    parse: integer(0),
    default: "3",
    doc: "How often the commit or abort of a precommitted load is tried again.",
  },
  commitIntervalMs: {
    name: "sink.txn.interval.ms",
    parse: milliseconds,
    default: "50",
    doc: "The pause before that.",
  },
  autoRedirect: {
    name: "sink.auto-redirect",
    parse: flag,
    default: "true",
    doc: "Let an FE pick the BE for each load. With `false`, loads go straight to `benodes`, or else to the live BEs that an FE lists.",
  },
  backendAddresses: {
    name: "benodes",
    parse: listOf(text),
    doc: "The BEs' HTTP addresses, for `sink.auto-redirect=false`.",
  },
  partitionCount: {
    name: "sink.task.partition.size",
    parse: integer(1),
    doc: "Coalesce the DataFrame to this many partitions first.",
  },
  repartitions: {
    name: "sink.task.use.repartition",
    parse: flag,
    default: "false",
    doc: "Repartition to that number, with a shuffle, in place of coalescing.",
  },
  passthrough: {
    name: "sink.streaming.passthrough",
    parse: flag,
    default: "false",
    doc: "Send the DataFrame's first column as it is: each value is a line of CSV or JSON.",
  },
  utf8Headers: {
    name: "sink.http-utf8-charset",
    parse: flag,
    default: "false",
    doc: "Needless here: headers are always UTF-8.",
  },
  ...SHARED_WRITE_OPTIONS,
} as const satisfies OptionTable;

export const OPTION_TABLES: readonly OptionTable[] = [
  CONNECTION_OPTIONS,
  TABLE_OPTIONS,
  WRITE_OPTIONS,
  READ_OPTIONS,
];
