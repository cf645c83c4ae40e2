import { tableFromIPC } from "apache-arrow";
import { expect, onTestFinished } from "vitest";
import { ConnectClient } from "../../src/connect/client.ts";
import type { ConnectionOptions } from "../../src/connect/connection-options.ts";
import type { ExecutePlanResponse, Plan } from "../../src/connect/gen/base.ts";
import type { Command } from "../../src/connect/gen/commands.ts";

export const remote = process.env.SPARK_REMOTE ?? "";

/** A client that is closed when the test ends. */
export function newClient(url = remote, options?: ConnectionOptions) {
  const client = new ConnectClient(url, options);
  onTestFinished(() => client.close());
  return client;
}

export const query = (sql: string): Plan => ({ root: { sql: { query: sql } } });

/** Ids from 0, in order, each beside a kilobyte of text, in batches of 100 KB. */
export async function* wideRows(client: ConnectClient, count: number) {
  await client.config({
    set: { pairs: [{ key: "spark.sql.execution.arrow.maxRecordsPerBatch", value: "100" }] },
  });
  yield* client.execute(query(`SELECT id, repeat('x', 1000) FROM range(0, ${count}, 1, 1)`));
}

/** A job of one task that sleeps. */
export const sleeping = (ms: number) =>
  query(`SELECT reflect('java.lang.Thread', 'sleep', id + ${ms}) FROM range(0, 1, 1, 1)`);

/** A command that fails if it runs twice. */
export const createView = (name: string): Command => ({
  createDataframeView: { name, input: { range: { end: 3n, step: 1n } } },
});

/** The first column of a result. `onBatch` runs after each batch, with its number from 1. */
export async function firstColumn(
  responses: AsyncIterable<ExecutePlanResponse>,
  onBatch?: (batch: number) => unknown,
) {
  const values: unknown[] = [];
  let batches = 0;
  for await (const { arrowBatch } of responses) {
    if (!arrowBatch?.data) continue;
    for (const value of tableFromIPC(arrowBatch.data).getChildAt(0) ?? []) values.push(value);
    await onBatch?.(++batches);
  }
  return values;
}

export function expectEveryIdOnce(ids: unknown[], count: number) {
  expect(ids.length).toBe(count);
  expect(ids.findIndex((id, index) => id !== BigInt(index))).toBe(-1);
}

export async function failureOf(work: Promise<unknown>) {
  return await work.then(
    () => expect.unreachable("It should have failed."),
    (error) => error,
  );
}

export function gate() {
  let open = () => {};
  const opened = new Promise<void>((resolve) => {
    open = resolve;
  });
  return { open, opened };
}
