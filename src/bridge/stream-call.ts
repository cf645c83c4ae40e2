import { randomUUID } from "node:crypto";
import type { CallOptions } from "../call-options.ts";
import type { ConnectClient } from "../connect/client.ts";
import { SparkError } from "../connect/spark-error.ts";
import { type CallArguments, callBridge } from "./call.ts";

/** A name for an endpoint, which is also fit for a view or a folder. */
export function streamName(): string {
  return `sparkrocks_stream_${randomUUID().replaceAll("-", "")}`;
}

/** Makes a call of StreamCall.java. They run in the background, so an interrupt meant for the user's jobs repeats them. */
export async function callStream(
  client: ConnectClient,
  stream: string,
  args: CallArguments,
  options?: CallOptions,
): Promise<string[]> {
  for (;;) {
    try {
      const packets = await callBridge(client, "StreamCall", { stream, ...args }, options);
      return packets.map((packet) => Buffer.from(packet).toString());
    } catch (error) {
      if (!(error instanceof SparkError && error.errorClass === "OPERATION_CANCELED")) throw error;
    }
  }
}
