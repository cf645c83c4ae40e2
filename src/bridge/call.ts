import type { ConnectClient, ExecuteOptions } from "../connect/client.ts";
import { readBatches } from "../types/arrow.ts";

export type CallArguments = Readonly<Record<string, string | number>>;

/** The data source name of one of the bridge's Java classes. */
export function bridgeFormat(className: string): string {
  return `sparkrocks.bridge.${className}`;
}

/** Runs a subclass of the bridge's `Call` on the driver, and gives the packets that it answers with. */
export async function callBridge(
  client: ConnectClient,
  className: string,
  args: CallArguments,
  options?: ExecuteOptions,
): Promise<Uint8Array[]> {
  const dataSource = {
    format: bridgeFormat(className),
    options: Object.fromEntries(Object.entries(args).map(([name, value]) => [name, String(value)])),
  };
  const packets: Uint8Array[] = [];
  // The relation has no plan id, or Spark's plan cache would keep the answer in the driver's memory.
  for await (const { arrowBatch } of client.execute({ root: { read: { dataSource } } }, options)) {
    for (const batch of arrowBatch?.data ? await readBatches(arrowBatch.data) : []) {
      packets.push(...(batch.getChildAt(0) ?? []));
    }
  }
  return packets;
}
