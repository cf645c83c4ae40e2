import { randomUUID } from "node:crypto";
import { ConnectionError } from "../errors.ts";
import { onAbort } from "./abort.ts";
import { ArrowAssembler } from "./arrow-chunks.ts";
import { Backoff } from "./backoff.ts";
import { MAX_SENDS, neverArrivedError } from "./explain-failure.ts";
import type { ExecutePlanRequest, ExecutePlanResponse, Plan } from "./gen/base.ts";
import { type ExecutionProgress, type ProgressHandler, progressOf } from "./progress.ts";
import { type RemoteSession, TIDY_TIMEOUT_MS } from "./remote-session.ts";
import { ResponseQueue } from "./response-queue.ts";
import type { Rpc } from "./rpc.ts";
import { isTransient, RpcFailure, SilenceFailure } from "./rpc-failure.ts";

const READ_AHEAD_BYTES = 2 * 2 ** 20;
const LATE_READ_AHEAD_BYTES = 256 * 2 ** 20;
const RELEASE_EVERY_BYTES = 64 * 2 ** 20;
/** A stream that lasted this long was working, even if a proxy then cut it before Spark had anything to say. */
const HEALTHY_STREAM_MS = 10_000;
/** Spark ends each stream after two minutes. With the default keepalive, this makes two and a half. */
const OVERDUE_KEEPALIVES = 10;
const MAX_TIMER_MS = 2 ** 31 - 1;
const SILENT_STREAM = Symbol("silent stream");

type Stream = Pick<Rpc<never, ExecutePlanResponse>, "read" | "cancel" | "lastSize">;

/** One run of a plan. It resumes broken streams where they stopped, and sends the plan again only if Spark never got it. */
export class Execution {
  readonly responses = new ResponseQueue<ExecutePlanResponse>();
  readonly #id = randomUUID();
  readonly #session: RemoteSession;
  readonly #request: ExecutePlanRequest;
  readonly #onProgress: ProgressHandler;
  readonly #stop = new AbortController();
  readonly #assembler = new ArrowAssembler();
  readonly #backoff: Backoff;
  readonly #overdueMs: number;
  #silenceMs: number;
  #sends = 0;
  #mustSend = true;
  /** Spark is known to have the plan. */
  #isAccepted = false;
  #lastResponseId: string | undefined;
  #unreleasedBytes = 0;
  #progress: ExecutionProgress | undefined;

  constructor(session: RemoteSession, plan: Plan, tags: string[], onProgress: ProgressHandler) {
    const { maxMessageBytes, retryTimeoutMs, keepalive } = session.settings;
    const preferredArrowChunkSize =
      maxMessageBytes === undefined ? undefined : BigInt(Math.floor(maxMessageBytes * 0.9));
    this.#session = session;
    this.#onProgress = onProgress;
    this.#backoff = new Backoff(retryTimeoutMs);
    this.#overdueMs = Math.min(MAX_TIMER_MS, keepalive.timeMs * OVERDUE_KEEPALIVES);
    this.#silenceMs = this.#overdueMs;
    this.#request = {
      operationId: this.#id,
      plan,
      tags,
      requestOptions: [
        { reattachOptions: { reattachable: true } },
        { resultChunkingOptions: { allowArrowBatchChunking: true, preferredArrowChunkSize } },
      ],
    };
  }

  /**
   * Fills `responses` until the plan ends, fails or is cancelled. Never rejects. A plan that was sent twice is not
   * released: the first request may still be on its way, and would run if Spark had forgotten the operation.
   */
  async run(): Promise<void> {
    try {
      while (!(await this.#attach()));
      this.#finish({}, this.#sends === 1);
    } catch (failure) {
      const error = await this.#session
        .explain(failure, this.#stop.signal)
        .catch((reason: unknown) => reason);
      this.#finish({ error }, this.#sends === 1 || !(failure instanceof RpcFailure));
    }
  }

  /** Stops the job, if it still runs. The reader gets `error` next. */
  cancel(error: unknown): void {
    this.#finish({ error }, true);
    this.responses.discard(error);
  }

  #finish(end: { error?: unknown }, shouldRelease: boolean): void {
    if (this.#stop.signal.aborted) return;
    this.#stop.abort();
    if (shouldRelease && this.#sends > 0) this.#session.tidy(this.#release());
    if (this.#progress) this.#onProgress({ ...this.#progress, inflightTasks: 0, done: true });
    this.responses.end(end);
  }

  /** Reads one stream. True when the result is complete, false when another stream is needed. */
  async #attach(): Promise<boolean> {
    const { signal } = this.#stop;
    const startedAt = performance.now();
    try {
      await this.#session.verify(signal);
      const stream = await this.#open(signal);
      const forget = onAbort(signal, () => stream.cancel(signal.reason));
      return await this.#read(stream, startedAt + this.#overdueMs).finally(() => {
        forget();
        stream.cancel(undefined);
      });
    } catch (error) {
      if (error === SILENT_STREAM || this.#recoverFrom(error)) return false;
      if (!isTransient(error)) throw error;
      if (!(error instanceof SilenceFailure) && performance.now() - startedAt > HEALTHY_STREAM_MS)
        this.#backoff.reset();
      if (await this.#backoff.pause(signal)) return false;
      throw error;
    }
  }

  #open(signal: AbortSignal): Promise<Stream> {
    if (!this.#mustSend) {
      return this.#session.open(
        "ReattachExecute",
        { operationId: this.#id, lastResponseId: this.#lastResponseId },
        signal,
      );
    }
    signal.throwIfAborted();
    this.#mustSend = false;
    this.#sends += 1;
    return this.#session.open("ExecutePlan", this.#request, signal);
  }

  /** Handles Spark's answers about whether it has the plan. */
  #recoverFrom(error: unknown): boolean {
    if (!(error instanceof RpcFailure) || error.info === undefined) return false;
    const wasAccepted = this.#isAccepted;
    if (error.errorClass !== "INVALID_HANDLE.OPERATION_NOT_FOUND") {
      this.#isAccepted = true;
      return (
        !wasAccepted && this.#sends > 1 && error.errorClass === "INVALID_HANDLE.OPERATION_ALREADY_EXISTS"
      );
    }
    if (wasAccepted) return false;
    const { address } = this.#session.settings;
    if (!this.#session.isGuarded) {
      throw new ConnectionError(
        `The connection to Spark at ${address} broke, and Spark cannot say whether the request ran. It was not sent again.`,
      );
    }
    if (this.#sends === MAX_SENDS) throw neverArrivedError(this.#session.settings, error);
    this.#mustSend = true;
    return true;
  }

  async #read(stream: Stream, overdueAt: number): Promise<boolean> {
    for (;;) {
      // Spark abandons an operation five minutes after its stream ended. So however slow the reader is, an overdue
      // stream is read to its end, and the next one opened.
      await this.responses.waitForRoom(READ_AHEAD_BYTES, overdueAt);
      await this.responses.waitForRoom(LATE_READ_AHEAD_BYTES);
      const timer = setTimeout(() => {
        // Doubles, in case it is one large message on a slow link.
        this.#silenceMs = Math.min(MAX_TIMER_MS, this.#silenceMs * 2);
        stream.cancel(SILENT_STREAM);
      }, this.#silenceMs).unref();
      const response = await stream.read().finally(() => clearTimeout(timer));
      this.#stop.signal.throwIfAborted();
      this.#isAccepted = true;
      this.#backoff.reset();
      if (response === undefined) return false;
      this.#accept(response, stream.lastSize);
      if (response.resultComplete) return true;
    }
  }

  #accept(received: ExecutePlanResponse, bytes: number): void {
    this.#session.observe(received);
    this.#lastResponseId = received.responseId;
    this.#unreleasedBytes += bytes;
    if (this.#unreleasedBytes >= RELEASE_EVERY_BYTES) {
      this.#unreleasedBytes = 0;
      const request = { operationId: this.#id, releaseUntil: { responseId: received.responseId } };
      this.#session.tidy(
        this.#session.attempt("ReleaseExecute", request, AbortSignal.timeout(TIDY_TIMEOUT_MS)),
      );
    }
    if (received.executionProgress) {
      this.#progress = progressOf(this.#id, received.executionProgress);
      this.#onProgress(this.#progress);
      return;
    }
    const response = this.#assembler.add(received);
    if (response) this.responses.push(response, response.arrowBatch?.data?.length ?? bytes);
  }

  /** Frees the result, and cancels the job if it still runs. */
  async #release(): Promise<void> {
    const signal = AbortSignal.timeout(TIDY_TIMEOUT_MS);
    const backoff = new Backoff(1000);
    do {
      try {
        const released = await this.#session.attempt(
          "ReleaseExecute",
          { operationId: this.#id, releaseAll: {} },
          signal,
        );
        // Otherwise this request may have overtaken the plan.
        if (this.#isAccepted || released.operationId !== undefined) return;
      } catch (error) {
        if (!isTransient(error)) return;
      }
    } while (await backoff.pause(signal));
  }
}
