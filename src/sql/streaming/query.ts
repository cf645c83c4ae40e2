import type { CallOptions } from "../../call-options.ts";
import { untilAborted } from "../../connect/abort.ts";
import type { StreamingQueryCommand, StreamingQueryCommandResult } from "../../connect/gen/commands.ts";
import { SparkError } from "../../connect/spark-error.ts";
import type { ClientRun } from "./client-run.ts";
import { askQuery, type QueryIds, waitOptions } from "./commands.ts";
import { parseProgress, type StreamingQueryProgress } from "./progress.ts";
import type { SessionStreams } from "./session-streams.ts";
import type { WaitOptions } from "./stream-options.ts";

export interface StreamingQueryStatus {
  readonly message: string;
  readonly isDataAvailable: boolean;
  readonly isTriggerActive: boolean;
}

/** One run of a streaming query. */
export class StreamingQuery {
  /** The same for every run on one checkpoint. */
  readonly id: string;
  /** New at each start. */
  readonly runId: string;
  readonly name: string | undefined;
  readonly #streams: SessionStreams;
  /** Absent when the sink is Spark's. */
  readonly #run: ClientRun | undefined;

  /** @internal */
  constructor(streams: SessionStreams, { id, runId, name }: QueryIds & { name?: string | undefined }) {
    this.id = id;
    this.runId = runId;
    this.name = name || undefined;
    this.#streams = streams;
    this.#run = streams.runs.get(runId);
  }

  async isActive(options?: CallOptions): Promise<boolean> {
    if (this.#run?.isFinished) return false;
    return (await this.#ask({ status: true }, options)).status?.isActive ?? false;
  }

  async status(options?: CallOptions): Promise<StreamingQueryStatus> {
    const { status = {} } = await this.#ask({ status: true }, options);
    const { statusMessage = "", isDataAvailable = false, isTriggerActive = false } = status;
    return { message: statusMessage, isDataAvailable, isTriggerActive };
  }

  /** Oldest first. Spark keeps `spark.sql.streaming.numRecentProgressUpdates` of them, 100 by default. */
  recentProgress(options?: CallOptions): Promise<StreamingQueryProgress[]> {
    return this.#progress({ recentProgress: true }, options);
  }

  async lastProgress(options?: CallOptions): Promise<StreamingQueryProgress | undefined> {
    return (await this.#progress({ lastProgress: true }, options)).at(-1);
  }

  /** The error that ended the query: the load's, your handler's or Spark's. */
  async exception(options?: CallOptions): Promise<Error | undefined> {
    if (this.#run) return this.#streams.failureOf(this, this.#run, options);
    if ((await this.#ask({ exception: true }, options)).exception?.exceptionMessage === undefined)
      return undefined;
    // Only a thrown error comes with its class, its SQLSTATE and its causes.
    return this.#ask({ awaitTermination: {} }, options).then(
      () => undefined,
      (error: unknown) => (error instanceof SparkError ? error : Promise.reject(error)),
    );
  }

  /** Waits until the sink has all that the sources hold, which is for ever if they keep growing. Rejects as the query fails. */
  processAllAvailable(options?: CallOptions): Promise<void> {
    return this.#streams.awaiting(this.#run, async () => {
      const [outcome] = await Promise.allSettled([this.#ask({ processAllAvailable: true }, options)]);
      const failure = this.#run && (await this.exception(options));
      if (failure) throw failure;
      if (outcome.status === "rejected") throw outcome.reason;
    });
  }

  /**
   * Waits for the query's end, and rejects with the error that ended it. Gives false if the timeout came first.
   * A bare number is in seconds, as in PySpark.
   */
  async awaitTermination(timeout?: number | WaitOptions): Promise<boolean> {
    const options = waitOptions("awaitTermination()", timeout);
    const [outcome] = await Promise.allSettled([
      this.#run ? this.#awaitRun(this.#run, options) : this.#awaitSpark(options),
    ]);
    if (outcome.status === "fulfilled" && !outcome.value) return false;
    if (!options.signal?.aborted) await this.#streams.listeners.catchUp(this.runId);
    if (outcome.status === "rejected") throw outcome.reason;
    return true;
  }

  /** Ends the query. A micro-batch under way is cancelled, and replayed by the next start. */
  async stop(options?: CallOptions): Promise<void> {
    if (this.#run?.isFinished) return;
    this.#run?.cancel();
    await this.#ask({ stop: true }, options);
    if (this.#run) await untilAborted(this.#run.finished, options?.signal);
    await this.#streams.listeners.catchUp(this.runId);
  }

  /** Prints the plan of the latest micro-batch. */
  async explain(extended: boolean = false, options?: CallOptions): Promise<void> {
    const { explain } = await this.#ask({ explain: { extended: extended === true } }, options);
    console.log(explain?.result ?? "");
  }

  /** `stop`, for `await using`. */
  async [Symbol.asyncDispose](): Promise<void> {
    if (this.#streams.client.isUsable) await this.stop();
  }

  #ask(command: StreamingQueryCommand, options?: CallOptions): Promise<StreamingQueryCommandResult> {
    return askQuery(this.#streams.client, this, command, options);
  }

  async #progress(command: StreamingQueryCommand, options?: CallOptions): Promise<StreamingQueryProgress[]> {
    const { recentProgress } = await this.#ask(command, options);
    const runs = new Map(this.#run ? [[this.runId, this.#run]] : []);
    return (recentProgress?.recentProgressJson ?? []).map((json) => parseProgress(json, runs));
  }

  async #awaitSpark({ signal, timeoutMs }: WaitOptions): Promise<boolean> {
    const awaitTermination = timeoutMs === undefined ? {} : { timeoutMs: BigInt(timeoutMs) };
    const answer = await this.#ask({ awaitTermination }, { signal });
    return timeoutMs === undefined || (answer.awaitTermination?.terminated ?? false);
  }

  #awaitRun(run: ClientRun, { signal, timeoutMs }: WaitOptions): Promise<boolean> {
    return this.#streams.awaiting(run, async () => {
      if (!(await run.wait(timeoutMs, signal))) return false;
      const failure = await run.finished;
      if (failure) throw failure;
      return true;
    });
  }
}
