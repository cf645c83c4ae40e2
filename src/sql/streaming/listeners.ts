import { EventFeed } from "../../bridge/event-feed.ts";
import type { ConnectClient } from "../../connect/client.ts";
import { SparkError } from "../../connect/spark-error.ts";
import { messageOf } from "../../errors.ts";
import { pause } from "../../pause.ts";
import { warn } from "../../warn.ts";
import type { ClientRun } from "./client-run.ts";
import {
  LISTENER_METHODS,
  type QueryTerminatedEvent,
  type StreamingEvents,
  type StreamingQueryListener,
} from "./events.ts";
import { parseProgress } from "./progress.ts";

const CATCH_UP_MS = 5000;
const CATCH_UP_STEP_MS = 10;

/** One session's listeners. Spark keeps events only while there is one. */
export class Listeners {
  readonly #client: ConnectClient;
  readonly #runs: ReadonlyMap<string, ClientRun>;
  readonly #listeners = new Set<StreamingQueryListener>();
  /** The runs whose end the listeners are yet to hear. */
  readonly #unended = new Set<string>();
  #feed: EventFeed | undefined;

  constructor(client: ConnectClient, runs: ReadonlyMap<string, ClientRun>) {
    this.#client = client;
    this.#runs = runs;
  }

  get isEmpty(): boolean {
    return this.#listeners.size === 0;
  }

  add(listener: StreamingQueryListener): Promise<void> {
    this.#listeners.add(listener);
    if (this.#feed) return this.#feed.ready;
    const feed = new EventFeed(this.#client, (name, json) =>
      this.#deliver(name as keyof StreamingEvents, json),
    );
    this.#feed = feed;
    feed.ready.catch(() => {
      if (this.#feed === feed) void this.clear();
    });
    return feed.ready;
  }

  async remove(listener: StreamingQueryListener): Promise<void> {
    if (this.#listeners.delete(listener) && this.isEmpty) await this.clear();
  }

  async clear(): Promise<void> {
    const feed = this.#feed;
    this.#feed = undefined;
    this.#listeners.clear();
    this.#unended.clear();
    await feed?.close();
  }

  /** Starts a query in such a way that none of its events is missed. */
  async hearing<Query extends { readonly runId: string }>(start: () => Promise<Query>): Promise<Query> {
    await this.#feed?.ready.catch(() => {});
    const query = await start();
    if (this.#feed) this.#unended.add(query.runId);
    this.#feed?.wake();
    return query;
  }

  /** Waits a little for the last events of a run that has ended, since the session is often stopped next. */
  async catchUp(runId: string): Promise<void> {
    const deadline = performance.now() + CATCH_UP_MS;
    while (this.#unended.has(runId) && this.#feed?.isPolling && performance.now() < deadline)
      await pause(CATCH_UP_STEP_MS);
    this.#unended.delete(runId);
  }

  async #deliver(name: keyof StreamingEvents, json: string): Promise<void> {
    const event =
      name === "progress"
        ? { progress: parseProgress(json, this.#runs) }
        : name === "terminated"
          ? await this.#terminated(JSON.parse(json))
          : JSON.parse(json);
    for (const listener of [...this.#listeners]) {
      (async () => listener[LISTENER_METHODS[name]]?.(event))().catch((error: unknown) =>
        warn(`A listener failed on the event "${name}": ${messageOf(error)}`),
      );
    }
    if (name === "terminated") this.#unended.delete(event.runId);
  }

  /** Spark does not know the error of a sink that runs here. */
  async #terminated(event: QueryTerminatedEvent): Promise<QueryTerminatedEvent> {
    const failure = await this.#runs.get(event.runId)?.finished;
    if (!failure) return { ...event, errorClassOnException: event.errorClassOnException || null };
    const errorClass = failure instanceof SparkError ? failure.errorClass : undefined;
    return { ...event, exception: failure.message, errorClassOnException: errorClass ?? null };
  }
}
