import { onTestFinished } from "vitest";
import "../../src/index.ts";
import type { TestDatabase, WriteTuning } from "../support/databases.ts";
import type { TestTable } from "../support/starrocks.ts";

export const FORMATS = ["csv", "json"] as const;

export function formatsOf(db: TestDatabase) {
  return db.format === "doris" ? [...FORMATS, "arrow"] : [...FORMATS];
}

/** A Duplicate Key table whose first column is `id`. */
export function tableWith(db: TestDatabase, columns: string): Promise<TestTable> {
  return db.createTable(`(id INT, ${columns}) DUPLICATE KEY (id) DISTRIBUTED BY HASH(id)`);
}

export async function save(db: TestDatabase, frame, table: TestTable, tuning: WriteTuning = {}) {
  const options = { ...table.options, ...db.tuning({ maxRetries: 0, ...tuning }) };
  return (await frame).write.format(db.format).options(options).save();
}

export async function valuesOf(table: TestTable, column = "v"): Promise<unknown[]> {
  return (await table.rows()).map((row) => row[column]);
}

/** The warnings of the current test, as they arrive. */
export function collectWarnings(): string[] {
  const messages: string[] = [];
  const listener = (warning: Error) => messages.push(warning.message);
  process.on("warning", listener);
  onTestFinished(() => void process.off("warning", listener));
  return messages;
}
