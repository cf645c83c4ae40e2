import assert from "node:assert/strict";
import type { RecordBatch } from "apache-arrow";
import { resultBatches } from "../../src/bridge/result-batches.ts";
import type { ConnectClient } from "../../src/connect/client.ts";

export interface Expectation {
  /** The first column holds the BIGINTs from 0 to `rows - 1`. */
  readonly rows: number;
  readonly inOrder: boolean;
  /** Runs after each batch, and holds up the next. */
  readonly afterBatch?: (batch: RecordBatch, rowsSoFar: number) => Promise<void>;
}

/** Reads a query with the default limits, checks that each row comes exactly once, and gives its size in Arrow. */
export async function tally(client: ConnectClient, query: string, expected: Expectation): Promise<number> {
  const seen = new Uint8Array(expected.inOrder ? 0 : expected.rows);
  let rows = 0;
  let bytes = 0;
  for await (const batch of resultBatches(client, { sql: { query } })) {
    const ids = batch.data.children[0]?.values as BigInt64Array;
    const words = new Int32Array(ids.buffer, ids.byteOffset, batch.numRows * 2);
    for (let index = 0; index < batch.numRows; index++, rows++) {
      const id = words[index * 2] as number;
      if (expected.inOrder ? id !== rows : seen[id] !== 0) assert.fail(`Row ${rows} has the wrong id ${id}.`);
      if (!expected.inOrder) seen[id] = 1;
    }
    bytes += batch.data.byteLength;
    await expected.afterBatch?.(batch, rows);
  }
  assert.equal(rows, expected.rows, "The number of rows is wrong.");
  return bytes;
}
