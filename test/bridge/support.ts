import type { RecordBatch } from "apache-arrow";
import { afterAll } from "vitest";
import { type ResultOptions, resultBatches } from "../../src/bridge/result-batches.ts";
import { ConnectClient } from "../../src/connect/client.ts";
import type { Relation } from "../../src/connect/gen/relations.ts";
import { readBatches } from "../../src/types/arrow.ts";

/** Limits so low that a few thousand rows take several batches, pieces, slices and waves. */
export const TINY = { batchBytes: 4096, pieceBytes: 4096, sliceBytes: 65536, waveBytes: 65536 };

export const remote = process.env.SPARK_REMOTE as string;

export function testClient() {
  const client = new ConnectClient(remote);
  afterAll(() => client.close());
  return client;
}

export const sql = (query: string): Relation => ({ sql: { query } });

export async function all<T>(items: AsyncIterable<T>) {
  const list: T[] = [];
  for await (const item of items) list.push(item);
  return list;
}

export function sliced(client: ConnectClient, query: string, options: ResultOptions = {}) {
  return resultBatches(client, sql(query), { ...options, limits: { ...TINY, ...options.limits } });
}

export async function plain(client: ConnectClient, query: string) {
  const batches: RecordBatch[] = [];
  for await (const { arrowBatch } of client.execute({ root: sql(query) })) {
    if (arrowBatch?.data) batches.push(...(await readBatches(arrowBatch.data)));
  }
  return batches;
}

export const column = (batches: RecordBatch[], index = 0) =>
  batches.flatMap((batch) => [...(batch.getChildAt(index) ?? [])]);

export const ids = (count: number) => Array.from({ length: count }, (_, index) => BigInt(index));
