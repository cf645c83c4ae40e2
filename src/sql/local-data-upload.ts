import type { RecordBatch } from "apache-arrow";
import type { CallOptions } from "../call-options.ts";
import type { ConnectClient } from "../connect/client.ts";
import type { Relation } from "../connect/gen/relations.ts";
import { loadArrow } from "../types/arrow.ts";
import type { StructType } from "../types/data-type.ts";
import { typeToJson } from "../types/schema-text.ts";

/** Data up to this size travels inside each request. */
const INLINE_BYTES = 1 << 20;
/** Spark puts a local relation's rows into its tasks, so small pieces keep those small. */
const PIECE_BYTES = 8 << 20;

type Batches = AsyncIterable<RecordBatch> | Iterable<RecordBatch>;

/** Joins batches into IPC streams of about `PIECE_BYTES`. */
async function* pieces(batches: Batches): AsyncGenerator<Uint8Array> {
  const { RecordBatchStreamWriter } = await loadArrow();
  let pending: RecordBatch[] = [];
  let bytes = 0;
  for await (const batch of batches) {
    if (batch.numRows === 0) continue;
    pending.push(batch);
    bytes += batch.data.byteLength;
    if (bytes < PIECE_BYTES) continue;
    yield RecordBatchStreamWriter.writeAll(pending).toUint8Array(true);
    [pending, bytes] = [[], 0];
  }
  if (pending.length > 0) yield RecordBatchStreamWriter.writeAll(pending).toUint8Array(true);
}

async function cache(
  client: ConnectClient,
  data: Uint8Array,
  schema: string,
  options?: CallOptions,
): Promise<Relation> {
  if (await client.isAtLeast("4.1", options)) {
    const [schemaHash, ...dataHashes] = await client.cacheBlobs([Buffer.from(schema), data], options);
    return { chunkedCachedLocalRelation: { schemaHash, dataHashes } };
  }
  const { LocalRelation } = await import("../connect/gen/relations.ts");
  const [hash] = await client.cacheBlobs([LocalRelation.encode({ data, schema }).finish()], options);
  return { cachedLocalRelation: { hash } };
}

/** Balanced, so that the plan stays shallow. */
function unionOf(parts: readonly Relation[]): Relation {
  if (parts.length === 1) return parts[0] as Relation;
  const [leftInput, rightInput] = [parts.slice(0, parts.length >> 1), parts.slice(parts.length >> 1)].map(
    unionOf,
  );
  return { setOp: { leftInput, rightInput, setOpType: 2, isAll: true } };
}

/**
 * Makes a relation of batches that have Spark's Arrow layout for `schema`, in their order. Large data is uploaded
 * to the session piece by piece, so that no more than one piece is held here.
 */
export async function uploadBatches(
  client: ConnectClient,
  schema: StructType,
  batches: Batches,
  options?: CallOptions,
): Promise<Relation> {
  const json = typeToJson(schema);
  const parts: Relation[] = [];
  for await (const data of pieces(batches)) {
    options?.signal?.throwIfAborted();
    parts.push(
      data.length <= INLINE_BYTES
        ? { localRelation: { data, schema: json } }
        : await cache(client, data, json, options),
    );
  }
  return parts.length > 0 ? unionOf(parts) : { localRelation: { schema: json } };
}
