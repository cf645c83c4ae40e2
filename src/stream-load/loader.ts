import { messageOf } from "../errors.ts";
import { pause } from "../pause.ts";
import { AttemptHistory, unreachedServer } from "./attempt-history.ts";
import type { ClusterHttp } from "./cluster-http.ts";
import { watchLabel } from "./label-watch.ts";
import { LoadError, type LoadFailure } from "./load-error.ts";
import type { Failure, LabelState, Load, LoadProtocol, Outcome, RowCounts } from "./protocol.ts";
import { fetchRejectedRows } from "./rejected-rows.ts";

export interface RetryPolicy {
  readonly maxRetries: number;
  readonly retryIntervalMs: number;
}

export interface LoadResult {
  readonly label: string;
  readonly state: "visible" | "committed" | "prepared" | "empty";
  /** Absent when the reply was lost, or the label had committed before. */
  readonly counts: RowCounts | undefined;
}

/** How long a cancelled load may take to roll back and learn its label's state. */
const CANCEL_GRACE_MS = 5000;
const MAX_BACKOFF_MS = 120_000;

/** Commits each load at most once: every attempt has the same label, and its state settles any doubt. */
export class Loader {
  readonly protocol: LoadProtocol;
  readonly http: ClusterHttp;
  readonly #policy: RetryPolicy;
  #hasLoaded = false;
  /** Waited before each attempt. Doubles with every overload reply and halves with every success. */
  #backoffMs = 0;

  constructor(http: ClusterHttp, protocol: LoadProtocol, policy: RetryPolicy) {
    this.http = http;
    this.protocol = protocol;
    this.#policy = policy;
  }

  /** The server has lately asked for less. */
  get overloaded(): boolean {
    return this.#backoffMs > 0;
  }

  /** Resolves once the load has committed; otherwise throws a `LoadError`. */
  async load(load: Load, signal?: AbortSignal): Promise<LoadResult> {
    const history = new AttemptHistory();
    await pause(this.#backoffMs, signal);
    for (let retries = 0; ; retries++) {
      const outcome = await this.protocol
        .send(load, { signal, askFirst: history.brokeOff })
        .catch((error: unknown): Outcome => ({ kind: "rejected", reason: messageOf(error), cause: error }));
      if (!("reason" in outcome)) return this.#succeed(load, outcome.kind, outcome.counts);

      const state = await this.#settle(load, outcome, history, signal);
      if (state === "committed" || state === "visible" || (state === "prepared" && load.twoPhase)) {
        if (outcome.kind !== "doubt") return this.#succeed(load, state, undefined);
        if (outcome.open !== "some-rows") return this.#succeed(load, state, outcome.counts);
        const reason = "another process committed this label before all of its rows were sent";
        throw this.#error(load, { reason }, true);
      }
      history.record(outcome, state);

      const hopeless =
        outcome.kind === "rejected" ||
        (history.uncertain && !this.protocol.honoursLabel(load)) ||
        (!this.#hasLoaded && !load.takeOver && history.keepsMissing);
      // Taking a label over from a dead process is no retry, so it needs none to be allowed.
      const tookOver =
        retries === 0 && load.takeOver && outcome.kind === "label-in-use" && state === "aborted";
      if (tookOver && this.#policy.maxRetries <= 0 && !signal?.aborted) continue;
      if (!hopeless && retries < this.#policy.maxRetries) {
        await pause(this.#delayAfter(load, outcome), signal);
        if (!signal?.aborted) continue;
      }
      const failure = signal?.aborted
        ? { reason: `cancelled (${messageOf(signal.reason)})`, cause: signal.reason }
        : await this.#explain(outcome, retries);
      throw this.#error(load, failure, history.uncertain);
    }
  }

  /** Waits until readers see a committed load. */
  async awaitVisible(load: Load, signal?: AbortSignal): Promise<void> {
    const timeoutMs = this.http.settings.replyTimeoutMs;
    const state = await watchLabel(this.protocol, load, { while: ["committed"], timeoutMs, signal });
    if (state !== "visible") throw this.#error(load, { reason: "it did not become visible in time" }, false);
  }

  /** The label's state, where an attempt leaves it in question. */
  async #settle(
    load: Load,
    outcome: Failure,
    history: AttemptHistory,
    signal: AbortSignal | undefined,
  ): Promise<LabelState | undefined> {
    const inQuestion = outcome.kind === "doubt" || outcome.kind === "label-in-use" || history.uncertain;
    if (!inQuestion || !this.protocol.honoursLabel(load)) return undefined;
    const rollBack =
      load.takeOver === true || history.leftOpen || (outcome.kind === "doubt" && !!outcome.open);
    const open: LabelState[] = load.twoPhase ? ["running"] : ["running", "prepared"];
    const watch = (timeoutMs: number, until: AbortSignal | undefined): Promise<LabelState | undefined> =>
      watchLabel(this.protocol, load, { while: open, rollBack, timeoutMs, signal: until });
    let state = signal?.aborted ? undefined : await watch(this.http.settings.replyTimeoutMs, signal);
    if (signal?.aborted) state = await watch(CANCEL_GRACE_MS, AbortSignal.timeout(CANCEL_GRACE_MS));
    // A BE that was given in place of an FE cannot be asked, but its refusal tells as much.
    return state ?? (outcome.kind === "label-in-use" && outcome.finished ? "committed" : undefined);
  }

  #succeed(load: Load, state: LoadResult["state"], counts: RowCounts | undefined): LoadResult {
    this.#hasLoaded = true;
    this.#backoffMs = this.#backoffMs > this.#policy.retryIntervalMs / 8 ? this.#backoffMs / 2 : 0;
    return { label: load.label, state, counts };
  }

  #delayAfter(load: Load, outcome: Failure): number {
    const { retryIntervalMs } = this.#policy;
    if (outcome.kind === "overloaded") {
      this.#backoffMs = Math.max(Math.min(this.#backoffMs * 2, MAX_BACKOFF_MS), retryIntervalMs, 1);
      return this.#backoffMs;
    }
    // A wrong address should show at once, and the FE may pick another BE next.
    const firstContact = !this.#hasLoaded && !load.takeOver;
    return firstContact && unreachedServer(outcome) !== undefined ? 0 : retryIntervalMs;
  }

  async #explain(outcome: Failure, retries: number): Promise<Partial<LoadFailure> & { reason: string }> {
    const errorUrl = "errorUrl" in outcome ? outcome.errorUrl : undefined;
    const rejectedRows = errorUrl === undefined ? [] : await fetchRejectedRows(this.http, errorUrl);
    const notes = [
      errorUrl !== undefined && rejectedRows.length === 0
        ? ` (the rejected rows are listed at ${errorUrl})`
        : "",
      retries > 0 && outcome.kind !== "rejected" ? ` (after ${retries + 1} attempts)` : "",
    ];
    return {
      reason: outcome.reason + notes.join(""),
      rejectedRows,
      cause: "cause" in outcome ? outcome.cause : undefined,
    };
  }

  #error(load: Load, failure: Partial<LoadFailure> & { reason: string }, uncertain: boolean): LoadError {
    const { database, table, label } = load;
    return new LoadError({
      ...failure,
      table: `${database}.${table}`,
      label,
      uncertainLabels: uncertain ? [label] : [],
    });
  }
}
