import type { CallOptions } from "../call-options.ts";
import type { ConnectClient } from "../connect/client.ts";
import { TIDY_TIMEOUT_MS } from "../connect/remote-session.ts";
import { bridgeFormat, type CallArguments } from "./call.ts";
import { callStream, streamName } from "./stream-call.ts";

/** A micro-batch that Spark has computed, and keeps behind a temporary view until the client answers. */
export interface Offer {
  readonly batchId: number;
  readonly view: string;
  readonly rows: number;
}

/**
 * Why a query ended: at its end or by a stop between batches; with an error; by a restart on its checkpoint; by a stop
 * in mid-batch; or because the client's lease ran out.
 */
export type Ending = "finished" | "failed" | "replaced" | "interrupted" | "abandoned";

const MAX_WAIT_MS = 10_000;
const CALLS_PER_LEASE = 4;
const NO_BATCH = -1;

/** The client's side of HandOver.java, for one run of a query. Each call renews the lease. */
export class HandOver {
  static readonly format: string = bridgeFormat("HandOverProvider");
  readonly leaseMs: number;
  /** The longest that the client should go without a call. */
  readonly renewalMs: number;
  readonly #client: ConnectClient;
  readonly #name = streamName();

  constructor(client: ConnectClient, leaseMs: number) {
    this.#client = client;
    this.leaseMs = leaseMs;
    this.renewalMs = Math.min(MAX_WAIT_MS, Math.floor(leaseMs / CALLS_PER_LEASE));
  }

  /** The options that tie the sink to this object. `description` names it in progress reports. */
  sinkOptions(description: string): Record<string, string> {
    return { stream: this.#name, description, lease: String(this.leaseMs) };
  }

  /** The options for a checkpoint that is deleted when the query ends. */
  async temporaryCheckpoint(options: CallOptions): Promise<Record<string, string>> {
    const [path = ""] = await callStream(this.#client, this.#name, { action: "temporary" }, options);
    return { checkpointLocation: path, temporary: path };
  }

  /** Lets Spark commit the batch `done`, and waits for the one after it. */
  async next(done: number = NO_BATCH): Promise<Offer | Ending> {
    for (;;) {
      const state = await this.#call({ action: "next", done, wait: this.renewalMs });
      if (state !== undefined) return state;
    }
  }

  /** Whether Spark still waits for the answer to this batch. */
  async isOffering(batchId: number, options?: CallOptions): Promise<boolean> {
    const state = await this.#call({ action: "renew" }, options);
    return typeof state === "object" && state.batchId === batchId;
  }

  /** Fails the query. The error stays here, because its text is not ours to put into Spark's logs. */
  async fail(): Promise<void> {
    await this.#call({ action: "fail" });
  }

  /** Frees the driver's side, and stops the query if it still runs. Should this fail, the lease does both. */
  async close(): Promise<void> {
    await this.#call({ action: "close" }, { signal: AbortSignal.timeout(TIDY_TIMEOUT_MS) }).catch(() => {});
  }

  async #call(args: CallArguments, options?: CallOptions): Promise<Offer | Ending | undefined> {
    const [state, detail, view = "", rows] = await callStream(this.#client, this.#name, args, options);
    if (state === "ended") return detail as Ending;
    return state === "batch" ? { batchId: Number(detail), view, rows: Number(rows) } : undefined;
  }
}
