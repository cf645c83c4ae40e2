import type { CallOptions } from "../../call-options.ts";
import { requireChoice } from "../arguments.ts";
import { requireText, wrongArgument } from "../column-expression.ts";
import { activeQueries, askManager, waitOptions } from "./commands.ts";
import { LISTENER_METHODS, type StreamingEvents, type StreamingQueryListener } from "./events.ts";
import { StreamingQuery } from "./query.ts";
import type { SessionStreams } from "./session-streams.ts";
import type { WaitOptions } from "./stream-options.ts";

type Handler<Name extends keyof StreamingEvents> = (event: StreamingEvents[Name]) => unknown;

/** `spark.streams`: the session's streaming queries and their events. */
export class StreamingQueryManager {
  readonly #streams: SessionStreams;
  /** The listener that stands for each handler of `on`, by method. */
  readonly #handlers = new Map<string, Map<unknown, StreamingQueryListener>>();

  /** @internal */
  constructor(streams: SessionStreams) {
    this.#streams = streams;
  }

  async active(options?: CallOptions): Promise<StreamingQuery[]> {
    const queries = await activeQueries(this.#streams.client, options);
    return queries.map((query) => new StreamingQuery(this.#streams, query));
  }

  /** The active query with this id. */
  async get(id: string, options?: CallOptions): Promise<StreamingQuery | undefined> {
    const wanted = requireText("get()", "the id of a query", id).toLowerCase();
    return (await this.active(options)).find((query) => query.id === wanted);
  }

  /**
   * Waits until a query has ended since the last `resetTerminated`, and rejects with its error. Gives false if the
   * timeout came first. A bare number is in seconds, as in PySpark.
   */
  async awaitAnyTermination(timeout?: number | WaitOptions): Promise<boolean> {
    const { signal, timeoutMs } = waitOptions("awaitAnyTermination()", timeout);
    const streams = this.#streams;
    const awaitAnyTermination = timeoutMs === undefined ? {} : { timeoutMs: BigInt(timeoutMs) };
    return streams.awaiting(undefined, async () => {
      const [outcome] = await Promise.allSettled([
        askManager(streams.client, { awaitAnyTermination }, { signal }),
      ]);
      if (
        outcome.status === "fulfilled" &&
        timeoutMs !== undefined &&
        !outcome.value.awaitAnyTermination?.terminated
      )
        return false;
      for (const [run, ids] of [...streams.sinceReset]) {
        const failure = await streams.failureOf(ids, run, { signal });
        if (failure) throw failure;
      }
      if (outcome.status === "rejected") throw outcome.reason;
      return true;
    });
  }

  /** Forgets the queries that have ended, so that `awaitAnyTermination` waits for another. */
  async resetTerminated(options?: CallOptions): Promise<void> {
    const { client, sinceReset } = this.#streams;
    await askManager(client, { resetTerminated: true }, options);
    const active = await activeQueries(client, options);
    for (const [run, { runId }] of sinceReset)
      if (!active.some((query) => query.runId === runId)) sinceReset.delete(run);
  }

  /** Calls `handler` for each such event of the session's queries. A query that starts after this call misses none. */
  on<Name extends keyof StreamingEvents>(name: Name, handler: Handler<Name>): this {
    const method = requireChoice("on()", name, LISTENER_METHODS);
    if (typeof handler !== "function") throw wrongArgument("on()", "a function", handler);
    const handlers = this.#handlers.get(method) ?? new Map<unknown, StreamingQueryListener>();
    const listener = handlers.get(handler) ?? { [method]: handler };
    this.#handlers.set(method, handlers.set(handler, listener));
    // The feed warns of its own failure.
    this.#streams.listeners.add(listener).catch(() => {});
    return this;
  }

  off<Name extends keyof StreamingEvents>(name: Name, handler: Handler<Name>): this {
    const handlers = this.#handlers.get(requireChoice("off()", name, LISTENER_METHODS));
    const listener = handlers?.get(handler);
    handlers?.delete(handler);
    if (listener) void this.removeListener(listener);
    return this;
  }

  /** `on` for all events at once. It resolves once Spark is listening. */
  async addListener(listener: StreamingQueryListener): Promise<void> {
    const methods = Object.values(LISTENER_METHODS);
    if (!methods.some((method) => typeof listener?.[method] === "function"))
      throw wrongArgument(
        "addListener()",
        `an object with one of the methods ${methods.join(", ")}`,
        listener,
      );
    await this.#streams.listeners.add(listener);
  }

  removeListener(listener: StreamingQueryListener): Promise<void> {
    return this.#streams.listeners.remove(listener);
  }

  /** Removes every listener and handler. The queries go on. */
  close(): Promise<void> {
    this.#handlers.clear();
    return this.#streams.listeners.clear();
  }
}
