import type { RecordBatch } from "apache-arrow";
import { uncompress } from "lz4-napi";
import type { ExecutePlanResponse, ExecutePlanResponse_ObservedMetrics } from "../connect/gen/base.ts";
import { Expression_Literal } from "../connect/gen/expressions.ts";
import { loadArrow } from "../types/arrow.ts";
import { PacketKind, partsOf } from "./packets.ts";

/** Turns a result's packets into record batches. Each is decompressed off the main thread, a step ahead. */
export async function* unpack(
  packets: AsyncIterable<Uint8Array>,
  onResponse: ((response: ExecutePlanResponse) => void) | undefined,
): AsyncGenerator<RecordBatch> {
  const { RecordBatchReader } = await loadArrow();
  let schemaMessage: Uint8Array = new Uint8Array();
  for await (const packet of packets) {
    const parts = partsOf(packet);
    if (packet[0] === PacketKind.schema) {
      // A copy, so that the slice around it can be freed.
      schemaMessage = new Uint8Array(parts[0] ?? []);
    } else if (packet[0] === PacketKind.observation) {
      onResponse?.({ observedMetrics: [observationOf(parts)] });
    } else if (packet[0] === PacketKind.batches) {
      for await (const message of uncompressEach(parts)) {
        yield* RecordBatchReader.from([schemaMessage, message]).readAll();
      }
    }
  }
}

async function* uncompressEach(blocks: readonly Buffer[]): AsyncGenerator<Buffer> {
  let current: Promise<Buffer> | undefined;
  for (const block of blocks) {
    const next = uncompress(block);
    next.catch(() => {});
    if (current) yield current;
    current = next;
  }
  if (current) yield current;
}

function observationOf([name, ...metrics]: readonly Buffer[]): ExecutePlanResponse_ObservedMetrics {
  return {
    name: String(name),
    keys: metrics.filter((_, index) => index % 2 === 0).map(String),
    values: metrics.filter((_, index) => index % 2 === 1).map((value) => Expression_Literal.decode(value)),
  };
}
