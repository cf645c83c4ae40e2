import type { Cluster } from "./database-setup.ts";
import * as doris from "./doris.ts";
import { createTable, type SqlRow, sql, starrocks, type TestTable } from "./starrocks.ts";

/** Write settings by what they do, since each connector has its own names for them. */
export interface WriteTuning {
  feHttp?: string;
  maxRetries?: number;
  retryIntervalMs?: number;
  rowsPerLoad?: number;
  replyTimeoutMs?: number;
  /** The longest wait for an FE's answer. */
  answerTimeoutMs?: number;
  labelPrefix?: string;
  /** Stream Load headers. */
  properties?: Record<string, string>;
  /** Updates only the columns that the frame has. */
  partial?: boolean;
  /** Options that both connectors have under one name, without the prefix. */
  shared?: Record<string, string | number | boolean>;
}

/** One of the databases that the shared suites run against. */
export interface TestDatabase {
  format: "starrocks" | "doris";
  cluster: Cluster;
  sql<Row = SqlRow>(text: string): Promise<Row[]>;
  /** Takes StarRocks' DDL, after the table's name. */
  createTable(definition: string): Promise<TestTable>;
  tuning(tuning: WriteTuning): Record<string, string | number | boolean>;
}

function prefixed(prefix: string, options: Record<string, string | number | boolean | undefined>) {
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  return Object.fromEntries(
    given.map(([name, value]) => [prefix + name, value as string | number | boolean]),
  );
}

export const starRocksDatabase: TestDatabase = {
  format: "starrocks",
  cluster: starrocks,
  sql,
  createTable,
  tuning: (tuning) =>
    prefixed("starrocks.", {
      "fe.http.url": tuning.feHttp,
      "write.max.retries": tuning.maxRetries,
      "write.retry.interval.ms": tuning.retryIntervalMs,
      "write.buffer.rows": tuning.rowsPerLoad,
      "write.socket.timeout.ms": tuning.replyTimeoutMs,
      "write.wait-for-continue.timeout.ms": tuning.answerTimeoutMs,
      "write.label.prefix": tuning.labelPrefix,
      ...prefixed("write.properties.", { ...tuning.properties, partial_update: tuning.partial }),
      ...tuning.shared,
    }),
};

export const dorisDatabase: TestDatabase = {
  format: "doris",
  cluster: doris.doris,
  sql: doris.sql,
  createTable: doris.createTable,
  tuning: (tuning) =>
    prefixed("doris.", {
      fenodes: tuning.feHttp,
      // The suites count on StarRocks' default.
      "sink.max-retries": tuning.maxRetries ?? 3,
      "sink.retry.interval.ms": tuning.retryIntervalMs,
      "sink.batch.size": tuning.rowsPerLoad,
      "write.socket.timeout.ms": tuning.replyTimeoutMs,
      "request.read.timeout.ms": tuning.answerTimeoutMs,
      "sink.label.prefix": tuning.labelPrefix,
      ...prefixed("sink.properties.", { ...tuning.properties, partial_columns: tuning.partial }),
      ...tuning.shared,
    }),
};

export const DATABASES: readonly TestDatabase[] = [starRocksDatabase, dorisDatabase];
