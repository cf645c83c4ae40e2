import type { ConnectClient } from "../connect/client.ts";
import { messageOf } from "../errors.ts";
import { warn } from "../warn.ts";
import { requireBridge } from "./install.ts";
import { callStream, streamName } from "./stream-call.ts";

const WAIT_MS = 10_000;

/** Fetches the events that QueryEvents.java holds. It rests while no query runs, which lets the process exit. */
export class EventFeed {
  /** Resolves once Spark is keeping events for this feed. */
  readonly ready: Promise<void>;
  readonly #client: ConnectClient;
  readonly #deliver: (name: string, json: string) => Promise<void>;
  readonly #name = streamName();
  readonly #stop = new AbortController();
  #wakes = 0;
  #isPolling = false;

  constructor(client: ConnectClient, deliver: (name: string, json: string) => Promise<void>) {
    this.#client = client;
    this.#deliver = deliver;
    this.ready = this.#listen();
    this.wake();
  }

  get isPolling(): boolean {
    return this.#isPolling;
  }

  /** Fetches events until no query runs. */
  wake(): void {
    this.#wakes++;
    if (this.#isPolling) return;
    this.#isPolling = true;
    void this.#poll();
  }

  async close(): Promise<void> {
    this.#stop.abort();
    // What is left behind is bounded, and ends with the session.
    await this.ready.then(() => callStream(this.#client, this.#name, { action: "close" })).catch(() => {});
  }

  async #listen(): Promise<void> {
    await requireBridge(this.#client, "Listening to streaming queries");
    await callStream(this.#client, this.#name, { action: "listen" });
  }

  async #poll(): Promise<void> {
    const { signal } = this.#stop;
    try {
      await this.ready;
      for (let isQuiet = false, wakes = 0; !isQuiet || wakes !== this.#wakes; ) {
        wakes = this.#wakes;
        const [state, ...events] = await callStream(
          this.#client,
          this.#name,
          { action: "take", wait: WAIT_MS },
          { signal },
        );
        isQuiet = state !== "running";
        for (let at = 0; at + 1 < events.length; at += 2)
          await this.#deliver(events[at] ?? "", events[at + 1] ?? "");
      }
    } catch (error) {
      if (!signal.aborted && this.#client.isUsable)
        warn(`Listeners hear nothing until the next query starts: ${messageOf(error)}`);
    } finally {
      this.#isPolling = false;
    }
  }
}
