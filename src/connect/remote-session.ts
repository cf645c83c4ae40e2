import { randomUUID } from "node:crypto";
import { ConnectionError, InvalidInputError } from "../errors.ts";
import { onAbort, untilAborted } from "./abort.ts";
import { artifactRequests, blobArtifact } from "./artifacts.ts";
import { Backoff } from "./backoff.ts";
import { MAX_SENDS, neverArrivedError, sparkErrorOf, transportErrorOf } from "./explain-failure.ts";
import type { Method, RequestOf, ResponseOf } from "./methods.ts";
import type { Rpc } from "./rpc.ts";
import { Code, isTransient, RpcFailure } from "./rpc-failure.ts";
import type { Settings } from "./settings.ts";
import { SessionLostError } from "./spark-error.ts";
import type { Transport } from "./transport.ts";

/** The longest wait for a call whose result nobody needs. */
export const TIDY_TIMEOUT_MS = 5000;

/** One request, or a function that makes a stream of them afresh for each attempt. */
type Requests<M extends Method> = RequestOf<M> | (() => AsyncIterable<RequestOf<M>>);

/** One session on the server: says who we are in each request, retries, and notices when the session is gone. */
export class RemoteSession {
  readonly id: string;
  readonly settings: Settings;
  #transport: Transport | undefined;
  #handshake: Promise<string> | undefined;
  #serverSideId: string | undefined;
  /** Spark 3.5 replaces a lost session silently. This cached artifact goes with the old one, which gives it away. */
  #marker: string | undefined;
  #endedBy: Error | undefined;
  readonly #tidying = new Set<Promise<unknown>>();

  constructor(settings: Settings) {
    this.settings = settings;
    this.id = settings.sessionId ?? randomUUID();
  }

  get isUsable(): boolean {
    return this.#endedBy === undefined;
  }

  /** Whether a replaced session would be noticed. */
  get isGuarded(): boolean {
    return this.#serverSideId !== undefined || this.#marker !== undefined;
  }

  /** Makes the first contact, once, and gives the server's version. */
  async connect(signal?: AbortSignal): Promise<string> {
    signal?.throwIfAborted();
    if (this.#endedBy) throw this.#endedBy;
    this.#handshake ??= this.#shakeHands();
    return await untilAborted(this.#handshake, signal);
  }

  /** Throws if the session has ended. Later versions than 3.5 check that with each request themselves. */
  async verify(signal?: AbortSignal): Promise<void> {
    await this.connect(signal);
    if (this.#marker === undefined) return;
    const { statuses } = await this.attempt("ArtifactStatus", { names: [this.#marker] }, signal);
    if (!statuses?.[this.#marker]?.exists) throw this.#lose();
  }

  /** Makes a call that is safe to repeat, until it gets through. */
  async call<M extends Method>(
    method: M,
    requests: Requests<M>,
    signal?: AbortSignal,
  ): Promise<ResponseOf<M>> {
    const backoff = new Backoff(this.settings.retryTimeoutMs);
    let drops = 0;
    for (;;) {
      try {
        await this.verify(signal);
        return await this.attempt(method, requests, signal);
      } catch (error) {
        if (isTransient(error) && error.code === Code.cancelled && ++drops === MAX_SENDS)
          throw neverArrivedError(this.settings, error);
        if (!isTransient(error) || !(await backoff.pause(signal))) throw await this.explain(error, signal);
      }
    }
  }

  /** Makes a call once. A failure is an `RpcFailure`, not yet explained. */
  async attempt<M extends Method>(
    method: M,
    requests: Requests<M>,
    signal?: AbortSignal,
  ): Promise<ResponseOf<M>> {
    const rpc = await this.open(method, requests, signal);
    const forget = onAbort(signal, () => rpc.cancel(signal?.reason));
    try {
      const response = await rpc.read();
      if (response === undefined) throw new RpcFailure(Code.internal, `${method} ended with no response`);
      // The status follows the response. A call that is not read to its end holds the process open.
      await rpc.read();
      this.observe(response);
      return response;
    } finally {
      forget();
      rpc.cancel(undefined);
    }
  }

  /** Starts a call and sends its requests. */
  async open<M extends Method>(
    method: M,
    requests: Requests<M>,
    signal?: AbortSignal,
  ): Promise<Rpc<RequestOf<M>, ResponseOf<M>>> {
    signal?.throwIfAborted();
    if (this.#transport === undefined) throw this.#endedBy;
    const identity = {
      sessionId: this.id,
      clientObservedServerSideSessionId: this.#serverSideId,
      userContext: { userId: this.settings.userId },
      clientType: this.settings.userAgent,
    };
    async function* identified(): AsyncGenerator<RequestOf<M>> {
      for await (const request of typeof requests === "function" ? requests() : [requests])
        yield { ...request, ...identity };
    }
    const rpc = this.#transport.open(method);
    const forget = onAbort(signal, () => rpc.cancel(signal?.reason));
    await rpc.send(identified());
    forget();
    return rpc;
  }

  /** Checks that a response comes from the session that we began with. */
  observe({ serverSideSessionId }: { serverSideSessionId?: string | undefined }): void {
    this.#serverSideId ??= serverSideSessionId;
    if (serverSideSessionId !== undefined && serverSideSessionId !== this.#serverSideId) throw this.#lose();
  }

  /** Turns an `RpcFailure` into the error that users see, and leaves any other as it is. */
  async explain(error: unknown, signal?: AbortSignal): Promise<unknown> {
    if (!(error instanceof RpcFailure)) return error;
    if (this.#endedBy) return this.#endedBy;
    if (error.info === undefined)
      return transportErrorOf(error, this.settings, this.#handshake === undefined);
    if (error.errorClass?.startsWith("INVALID_HANDLE.SESSION_")) return this.#lose(sparkErrorOf(error));
    const { errorId } = error.info;
    if (errorId === undefined) return sparkErrorOf(error);
    const details = this.attempt("FetchErrorDetails", { errorId }, AbortSignal.timeout(TIDY_TIMEOUT_MS));
    return sparkErrorOf(
      error,
      await untilAborted(
        details.catch(() => undefined),
        signal,
      ),
    );
  }

  /** Lets `work` finish in the background. `close` waits for it. A failure is no loss: Spark tidies up after a while. */
  tidy(work: Promise<unknown>): void {
    const settled = work.catch(() => {}).finally(() => this.#tidying.delete(settled));
    this.#tidying.add(settled);
  }

  /** Marks the session as closed, and gives the error that calls get from now on. */
  markClosed(): Error {
    this.#endedBy ??= new InvalidInputError(
      "This Spark session has been stopped. Make a new one with getOrCreate().",
    );
    return this.#endedBy;
  }

  async close(): Promise<void> {
    const error = this.markClosed();
    if (this.#serverSideId !== undefined && !(error instanceof SessionLostError)) {
      this.tidy(this.attempt("ReleaseSession", {}, AbortSignal.timeout(TIDY_TIMEOUT_MS)));
    }
    await Promise.all(this.#tidying);
    this.#transport?.reset(error);
    this.#transport = undefined;
  }

  /** Not retried: at first contact a failure is most likely a wrong address, and should show at once. */
  async #shakeHands(): Promise<string> {
    try {
      const { Transport } = await import("./transport.ts");
      if (this.#endedBy) throw this.#endedBy;
      const askVersion = (): Promise<ResponseOf<"AnalyzePlan">> =>
        this.attempt("AnalyzePlan", { sparkVersion: {} });
      this.#transport = new Transport(this.settings, askVersion);
      const version = (await askVersion()).sparkVersion?.version;
      if (version === undefined)
        throw new ConnectionError(`The server at ${this.settings.address} gave no Spark version.`);
      if (this.#serverSideId === undefined) await this.#plantMarker();
      return version;
    } catch (error) {
      this.#handshake = undefined;
      this.#transport?.reset(error);
      throw await this.explain(error);
    }
  }

  async #plantMarker(): Promise<void> {
    const marker = blobArtifact(Buffer.from(randomUUID()));
    try {
      await this.attempt("AddArtifacts", () => artifactRequests([marker], this.settings));
      this.#marker = marker.name;
    } catch (error) {
      // A server that refuses artifacts is still of use.
      if (!(error instanceof RpcFailure) || error.isTransient) throw error;
    }
  }

  #lose(cause?: Error): Error {
    this.#endedBy ??= new SessionLostError(
      `Spark at ${this.settings.address} no longer has session ${this.id}: the server restarted, or the session expired or was closed. Its temporary views and settings are gone, and a command that was under way may or may not have run; nothing was run again. Make a new session with getOrCreate().`,
      cause && { cause },
    );
    return this.#endedBy;
  }
}
