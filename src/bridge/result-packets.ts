import { randomUUID } from "node:crypto";
import { onAbort, untilAborted } from "../connect/abort.ts";
import type { ConnectClient, ExecuteOptions } from "../connect/client.ts";
import type { Relation } from "../connect/gen/relations.ts";
import { type CallArguments, callBridge } from "./call.ts";
import type { Limits } from "./limits.ts";
import { PacketKind } from "./packets.ts";

const CLOSE_TIMEOUT_MS = 10_000;
const RENEWALS_PER_LEASE = 5;

/** Runs a plan through the bridge and gives its packets in order, fetching one slice ahead of the consumer. */
export async function* resultPackets(
  client: ConnectClient,
  plan: Relation,
  limits: Limits,
  options: ExecuteOptions,
): AsyncGenerator<Uint8Array> {
  options.signal?.throwIfAborted();
  const result = `sparkrocks_result_${randomUUID().replaceAll("-", "")}`;
  const call = (args: CallArguments, callOptions?: ExecuteOptions): Promise<Uint8Array[]> =>
    callBridge(client, "ResultCall", { result, ...args }, callOptions);
  const stop = new AbortController();
  const fetchOptions = { ...options, signal: stop.signal };
  const stopNaming = new AbortController();
  const naming = client.executeCommand(
    { createDataframeView: { input: plan, name: result } },
    { ...options, signal: stopNaming.signal },
  );
  let isComplete = false;
  let closing: Promise<unknown> | undefined;

  const renewals = setInterval(() => {
    if (!client.isUsable) clearInterval(renewals);
    // Should renewals keep failing, the next slice reports that the result is gone.
    else call({ action: "renew" }, { signal: stop.signal }).catch(() => {});
  }, limits.leaseMs / RENEWALS_PER_LEASE).unref();

  const release = async (): Promise<void> => {
    // An interrupted command may still make its view, so it gets time to finish before the view is dropped.
    await untilAborted(naming, AbortSignal.timeout(CLOSE_TIMEOUT_MS)).catch(() => stopNaming.abort());
    await call({ action: "close" }, { signal: AbortSignal.timeout(CLOSE_TIMEOUT_MS) });
  };

  const close = (reason?: unknown): Promise<unknown> | undefined => {
    clearInterval(renewals);
    if (isComplete) return undefined;
    stop.abort(reason);
    // Should this fail, the lease ends the result.
    closing ??= release().catch(() => {});
    return closing;
  };

  const fetchSlice = async (args: CallArguments): Promise<Uint8Array[]> => {
    const packets = await call(args, fetchOptions);
    isComplete = packets.at(-1)?.[0] === PacketKind.end;
    return packets;
  };

  const forget = onAbort(options.signal, () => void close(options.signal?.reason));
  try {
    await untilAborted(naming, stop.signal);
    let ahead: Promise<Uint8Array[]> | undefined = fetchSlice({ action: "open", slice: 0, ...limits });
    for (let slice = 1; ahead; slice++) {
      const packets: Uint8Array[] = await ahead;
      ahead = isComplete ? undefined : fetchSlice({ action: "next", slice });
      // Its failure is thrown when its turn comes.
      ahead?.catch(() => {});
      yield* packets;
    }
  } finally {
    forget();
    const closed = close();
    // An abort returns at once, even from a server that has gone silent.
    if (!options.signal?.aborted) await closed;
  }
}
