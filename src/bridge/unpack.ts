import { setImmediate as nextTurn } from "node:timers/promises";
import { type RecordBatch, RecordBatchReader, Schema } from "apache-arrow";
import { uncompressSync } from "lz4-napi";
import type { ExecutePlanResponse, ExecutePlanResponse_ObservedMetrics } from "../connect/gen/base.ts";
import { Expression_Literal } from "../connect/gen/expressions.ts";
import { distinctNames } from "../types/row-keys.ts";
import { PacketKind, partsOf } from "./packets.ts";
import { readBatch } from "./read-batch.ts";

/** Turns a result's packets into record batches, one at a time. */
export async function* unpack(
  packets: AsyncIterable<Uint8Array>,
  onResponse: ((response: ExecutePlanResponse) => void) | undefined,
): AsyncGenerator<RecordBatch> {
  let schema = new Schema();
  for await (const packet of packets) {
    const parts = partsOf(packet);
    if (packet[0] === PacketKind.schema) {
      schema = schemaOf(parts);
    } else if (packet[0] === PacketKind.observation) {
      onResponse?.({ observedMetrics: [observationOf(parts)] });
    } else if (packet[0] === PacketKind.batches) {
      for (const block of parts) {
        // The asynchronous uncompress() holds on to several hundred MB.
        yield readBatch(schema, uncompressSync(block));
        // Native buffers are freed only between turns of the event loop, and one slice can unpack to gigabytes.
        await nextTurn();
      }
    }
  }
}

function schemaOf(message: readonly Buffer[]): Schema {
  const { fields } = RecordBatchReader.from(message).open().schema;
  const names = distinctNames(fields.map(({ name }) => name));
  return new Schema(fields.map((field, index) => field.clone({ name: names[index] ?? field.name })));
}

function observationOf([name, ...metrics]: readonly Buffer[]): ExecutePlanResponse_ObservedMetrics {
  return {
    name: String(name),
    keys: metrics.filter((_, index) => index % 2 === 0).map(String),
    values: metrics.filter((_, index) => index % 2 === 1).map((value) => Expression_Literal.decode(value)),
  };
}
