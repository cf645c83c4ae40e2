import { type CallArguments, callBridge } from "../bridge/call.ts";
import type { ConnectClient, ExecutionHelper } from "../connect/client.ts";
import { messageOf } from "../errors.ts";
import { pause } from "../pause.ts";
import type { Pushdown } from "./filter.ts";

/** What ClientRequest.java asks for. */
export interface ScanRequest extends Pushdown {
  readonly id: string;
  readonly source: string;
  /** Of `columns`, in JSON. */
  readonly schema: string;
  /** The session's. */
  readonly timeZone: string;
  /** On the driver's disk. */
  readonly freeBytes: number;
}

/** Sends the rows of a scan, and ends it. */
export type Supplier = (request: ScanRequest, signal: AbortSignal) => Promise<void>;

const WAIT_MS = 10_000;
/** Long enough for the next action of a script to find the poll still open. */
const LINGER_MS = 250;
const RETRY_MS = 200;
const KEPT_FAILURES = 64;

export function callScans(
  client: ConnectClient,
  args: CallArguments,
  signal?: AbortSignal,
): Promise<Uint8Array[]> {
  return callBridge(client, "ClientCall", args, { signal, isHelping: true });
}

/** Serves the scans that wait in one session. It rests while nothing runs there, which lets the process exit. */
export class ScanFeed implements ExecutionHelper {
  readonly suppliers = new Map<string, Supplier>();
  readonly #client: ConnectClient;
  readonly #waiting = new Map<string, AbortController>();
  readonly #failures = new Map<string, unknown>();
  #running = 0;
  #ended = 0;
  #isPolling = false;
  #linger: NodeJS.Timeout | undefined;

  constructor(client: ConnectClient) {
    this.#client = client;
    client.addHelper(this);
  }

  accompany(ended: Promise<unknown>): void {
    this.#running++;
    clearInterval(this.#linger);
    void ended.then(() => {
      this.#ended++;
      if (--this.#running > 0 || !this.#isPolling) return;
      const wake = (): void => void callScans(this.#client, { action: "wake" }).catch(() => {});
      this.#linger = setInterval(wake, LINGER_MS).unref();
    });
    if (!this.#isPolling) void this.#poll();
  }

  causeOf(error: unknown): unknown {
    return [...this.#failures].find(([id]) => messageOf(error).includes(id))?.[1];
  }

  async #poll(): Promise<void> {
    this.#isPolling = true;
    for (let isNeeded = true, failures = 0; isNeeded && this.#client.isUsable; ) {
      const ended = this.#ended;
      const known = [...this.#waiting.keys()].sort().join();
      // A stream that has only just started must show in the answer, so an idle poll does not wait.
      const wait = this.#running > 0 || this.#linger === undefined ? WAIT_MS : 1;
      try {
        const [streams, ...requests] = await callScans(this.#client, { action: "poll", known, wait });
        this.#update(requests.map((packet) => JSON.parse(Buffer.from(packet).toString())));
        failures = 0;
        if (this.#running > 0) continue;
        isNeeded = streams?.[0] === 1 || this.#waiting.size > 0 || ended !== this.#ended;
        if (ended !== this.#ended) continue;
        clearInterval(this.#linger);
        this.#linger = undefined;
      } catch {
        // interruptAll() ends a poll too. If Spark is gone, the actions that wait for it say so.
        isNeeded = this.#running > 0 || ++failures < 3;
        await pause(RETRY_MS);
      }
    }
    clearInterval(this.#linger);
    this.#update([]);
    this.#isPolling = false;
  }

  #update(requests: readonly ScanRequest[]): void {
    for (const [id, stop] of this.#waiting) {
      if (requests.some((request) => request.id === id)) continue;
      stop.abort();
      this.#waiting.delete(id);
    }
    for (const request of requests) {
      if (this.#waiting.has(request.id)) continue;
      const stop = new AbortController();
      this.#waiting.set(request.id, stop);
      // A clone of the session lists the same scans, and serves only its own.
      this.suppliers
        .get(request.source)?.(request, stop.signal)
        .catch((error) => {
          if (!stop.signal.aborted) void this.#fail(request.id, error);
        });
    }
  }

  async #fail(scan: string, error: unknown): Promise<void> {
    this.#failures.set(scan, error);
    for (const id of [...this.#failures.keys()].slice(0, -KEPT_FAILURES)) this.#failures.delete(id);
    const stop = this.#waiting.get(scan)?.signal;
    const args = { action: "answer", scan, failure: messageOf(error), end: 1 };
    // The polls keep the scan waiting, so Spark must get to hear of it.
    while (stop?.aborted === false && !(await callScans(this.#client, args).catch(() => undefined))) {
      await pause(RETRY_MS, stop);
    }
  }
}
