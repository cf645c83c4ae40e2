import type { RecordBatch } from "apache-arrow";
import { bridgeFormat } from "../bridge/call.ts";
import { installBridge } from "../bridge/install.ts";
import type { CallOptions } from "../call-options.ts";
import type { ConnectClient } from "../connect/client.ts";
import type { Relation } from "../connect/gen/relations.ts";
import { loadArrow } from "../types/arrow.ts";
import type { StructType } from "../types/data-type.ts";
import { DataTypes } from "../types/data-types.ts";
import { typeToJson } from "../types/schema-text.ts";

/** Data up to this size travels inside each request. */
const INLINE_BYTES = 1 << 20;
/** Larger data is uploaded in pieces of about this size, each of which becomes a partition. */
export const PIECE_BYTES = 8 << 20;

type Batches = AsyncIterable<RecordBatch> | Iterable<RecordBatch>;

/** Batches that are uploaded together. */
interface Piece {
  readonly batches: RecordBatch[];
  bytes: number;
}

/** Only the last piece can be smaller than PIECE_BYTES. */
export async function* piecesOf(batches: Batches): AsyncGenerator<Piece> {
  let piece: Piece = { batches: [], bytes: 0 };
  for await (const batch of batches) {
    if (batch.numRows === 0) continue;
    piece.batches.push(batch);
    piece.bytes += batch.data.byteLength;
    if (piece.bytes < PIECE_BYTES) continue;
    yield piece;
    piece = { batches: [], bytes: 0 };
  }
  if (piece.batches.length > 0) yield piece;
}

export async function toIpc(batches: RecordBatch[]): Promise<Uint8Array> {
  return (await loadArrow()).RecordBatchStreamWriter.writeAll(batches).toUint8Array(true);
}

/** Balanced, so that the plan stays shallow. */
function unionOf(parts: readonly Relation[]): Relation {
  if (parts.length === 1) return parts[0] as Relation;
  const half = parts.length >> 1;
  const [leftInput, rightInput] = [parts.slice(0, half), parts.slice(half)].map(unionOf);
  return { setOp: { leftInput, rightInput, setOpType: 2, isAll: true } };
}

async function cachedRelation(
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

/** The bridge's table of uploaded pieces. Its columns go by position, because a table's names cannot repeat. */
function uploadedTable(
  { fields }: StructType,
  hashes: readonly string[],
  rows: number,
  bytes: number,
): Relation {
  const schema = typeToJson(DataTypes.struct(fields.map((field, at) => ({ ...field, name: `_${at}` }))));
  const options = { schema, hashes: hashes.join(), rows: String(rows), bytes: String(bytes) };
  const input = { read: { dataSource: { format: bridgeFormat("UploadedTable"), options } } };
  return { toDf: { input, columnNames: fields.map((field) => field.name) } };
}

/**
 * Makes a relation of batches that have Spark's Arrow layout for `schema`, in their order. Large data is uploaded
 * to the session piece by piece, so that no more than one piece is held here. On a server that refuses the bridge
 * it becomes local relations, whose rows must all fit in the driver's heap.
 */
export async function uploadBatches(
  client: ConnectClient,
  schema: StructType,
  batches: Batches,
  options?: CallOptions,
): Promise<Relation> {
  const json = typeToJson(schema);
  const parts: Relation[] = [];
  const hashes: string[] = [];
  let [rows, bytes] = [0, 0];
  for await (const piece of piecesOf(batches)) {
    bytes += piece.bytes;
    for (const batch of piece.batches) rows += batch.numRows;
    const isSmall = bytes <= INLINE_BYTES;
    if (!isSmall && (await installBridge(client, options)) === undefined) {
      hashes.push(...(await client.cacheBlobs([await toIpc(piece.batches)], options)));
      continue;
    }
    // One each, because Spark 3.5 reads only the first batch of a local relation.
    for (const batch of piece.batches) {
      const data = await toIpc([batch]);
      parts.push(
        isSmall
          ? { localRelation: { data, schema: json } }
          : await cachedRelation(client, data, json, options),
      );
    }
  }
  if (hashes.length > 0) return uploadedTable(schema, hashes, rows, bytes);
  return parts.length > 0 ? unionOf(parts) : { localRelation: { schema: json } };
}
