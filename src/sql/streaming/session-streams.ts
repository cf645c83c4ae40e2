import type { CallOptions } from "../../call-options.ts";
import { untilAborted } from "../../connect/abort.ts";
import type { ConnectClient } from "../../connect/client.ts";
import { SparkRocksError } from "../../errors.ts";
import { warn } from "../../warn.ts";
import type { ClientRun } from "./client-run.ts";
import { activeQueries, askQuery, type QueryIds } from "./commands.ts";
import { Listeners } from "./listeners.ts";

const KEPT_RUNS = 100;
const STOP_ALL_TIMEOUT_MS = 15_000;

const sessions = new WeakMap<ConnectClient, SessionStreams>();

/** What this process knows of one session's streaming queries, shared by all their handles. */
export class SessionStreams {
  /** The runs whose sink is here, by run id: those that are running, and the latest that have ended. */
  readonly runs = new Map<string, ClientRun>();
  /** The runs that `awaitAnyTermination` answers for. */
  readonly sinceReset = new Map<ClientRun, QueryIds>();
  readonly listeners: Listeners;
  readonly client: ConnectClient;
  readonly #waits = new Set<{ readonly run: ClientRun | undefined }>();
  #hasStarted = false;

  private constructor(client: ConnectClient) {
    this.client = client;
    this.listeners = new Listeners(client, this.runs);
  }

  static of(client: ConnectClient): SessionStreams {
    const streams = sessions.get(client) ?? new SessionStreams(client);
    sessions.set(client, streams);
    return streams;
  }

  /** Stops the queries and then the session. Spark 3.5 would leave them running. */
  static async closeSession(client: ConnectClient): Promise<void> {
    const streams = SessionStreams.of(client);
    if (streams.#hasStarted && client.isUsable) await streams.#stopAll();
    await client.close();
  }

  register(ids: QueryIds, run?: ClientRun): void {
    this.#hasStarted = true;
    if (!run) return;
    for (const [runId, old] of this.runs) {
      if (this.runs.size < KEPT_RUNS || !old.isFinished) continue;
      this.runs.delete(runId);
      this.sinceReset.delete(old);
    }
    this.runs.set(ids.runId, run);
    this.sinceReset.set(run, ids);
    void run.finished.then((failure) => {
      const isAwaited = [...this.#waits].some((wait) => (wait.run ?? run) === run);
      if (failure && !isAwaited && this.listeners.isEmpty && !run.isCancelled)
        warn(`The streaming query ${ids.id} has failed, and nothing awaits it: ${failure.message}`);
    });
  }

  /** Runs a wait that would report the failure of `run`, or without one, of any run. */
  async awaiting<Result>(run: ClientRun | undefined, wait: () => Promise<Result>): Promise<Result> {
    const entry = { run };
    this.#waits.add(entry);
    try {
      return await wait();
    } finally {
      this.#waits.delete(entry);
    }
  }

  /** The error that `run` has ended with. Spark learns of the end a moment before the run does. */
  async failureOf(ids: QueryIds, run: ClientRun, { signal }: CallOptions = {}): Promise<Error | undefined> {
    if (!run.isFinished && (await askQuery(this.client, ids, { status: true }, { signal })).status?.isActive)
      return undefined;
    return untilAborted(run.finished, signal);
  }

  async #stopAll(): Promise<void> {
    const signal = AbortSignal.timeout(STOP_ALL_TIMEOUT_MS);
    const runs = [...this.runs.values()];
    for (const run of runs)
      run.cancel(new SparkRocksError("The session was stopped while this streaming query was running."));
    const active = await activeQueries(this.client, { signal }).catch(() => []);
    await Promise.allSettled([
      ...active.map((ids) => askQuery(this.client, ids, { stop: true }, { signal })),
      ...runs.map((run) => untilAborted(run.finished, signal)),
    ]);
  }
}
