import { ConnectionError, InvalidInputError } from "../errors.ts";
import type { ClusterHttp, ClusterRequest } from "../stream-load/cluster-http.ts";
import { ExchangeError, type Reply } from "../stream-load/exchange.ts";
import type { Attempt, LabelState, Load, LoadProtocol, Outcome } from "../stream-load/protocol.ts";
import {
  apiPath,
  describeReply,
  doubtOf,
  failureOf,
  fieldsOf,
  LABEL_STATES,
  outcomeOfLoad,
  textField,
} from "../stream-load/replies.ts";
import { callFrontend } from "./rest.ts";

/** Takes a request to a BE. */
export interface BackendRoute {
  request(request: ClusterRequest): Promise<Reply>;
}

export function isGroupCommit(mode: string | undefined): boolean {
  return /^a?sync_mode$/i.test(mode ?? "");
}

/** Doris' Stream Load: one request for a load, and a second to commit it if it has two phases. */
export class DorisLoadProtocol implements LoadProtocol {
  readonly #http: ClusterHttp;
  readonly #backends: BackendRoute;
  /** Of precommitted loads. Older BEs commit by id only. */
  readonly #transactionIds = new WeakMap<Load, string>();

  /** By default an FE redirects each request to a BE. */
  constructor(http: ClusterHttp, backends: BackendRoute = http) {
    this.#http = http;
    this.#backends = backends;
  }

  async send(load: Load, attempt: Attempt): Promise<Outcome> {
    if (load.headers.two_phase_commit === "true")
      throw new InvalidInputError(
        "with the header two_phase_commit nothing would commit the load; remove it",
      );
    const labelled = this.honoursLabel(load);
    const request = {
      ...attempt,
      method: "PUT",
      path: apiPath(load.database, load.table, "_stream_load"),
      headers: {
        ...load.headers,
        label: labelled ? load.label : "",
        two_phase_commit: load.twoPhase ? "true" : "",
      },
      body: load.bodies[0],
    } as const;
    try {
      return this.#outcomeOf(load, await this.#backends.request(request));
    } catch (error) {
      // A group commit takes rows as they arrive, so even half a body may have had an effect.
      const begun = error instanceof ExchangeError && error.progress !== "unreached";
      return labelled ? doubtOf(error) : { ...doubtOf(error), delivered: begun };
    }
  }

  honoursLabel({ headers }: Pick<Load, "headers">): boolean {
    return !isGroupCommit(headers.group_commit);
  }

  async labelState(database: string, label: string, signal?: AbortSignal): Promise<LabelState> {
    const path = `${apiPath(database, "get_load_state")}?label=${encodeURIComponent(label)}`;
    const answer = await callFrontend(this.#http, { path, signal });
    const state = LABEL_STATES.get(answer);
    if (state === undefined)
      throw new ConnectionError(`No state for label ${label}: ${JSON.stringify(answer)}`);
    return state;
  }

  async rollBack(load: Load, signal?: AbortSignal): Promise<void> {
    await this.finish(load, "abort", signal);
  }

  /** Resolves to the server's refusal, if any. It also refuses a repeat, so only the label's state is final. */
  async finish(load: Load, operation: "commit" | "abort", signal?: AbortSignal): Promise<string | undefined> {
    const id = this.#transactionIds.get(load);
    const reply = await this.#backends.request({
      method: "PUT",
      path: apiPath(load.database, load.table, "_stream_load_2pc"),
      headers: { txn_operation: operation, ...(id === undefined ? { label: load.label } : { txn_id: id }) },
      timeoutMs: this.#http.settings.continueTimeoutMs,
      signal,
    });
    const fields = fieldsOf(reply);
    return fields.status === "Success"
      ? undefined
      : (textField(fields, "data", "msg") ?? describeReply(reply));
  }

  #outcomeOf(load: Load, reply: Reply): Outcome {
    const fields = fieldsOf(reply);
    // An FE's own refusal, which comes before any BE has heard of the load.
    if (typeof fields.code === "number" && fields.code !== 0 && reply.status === 200)
      return failureOf(textField(fields, "data", "msg") ?? describeReply(reply), {});
    const outcome = outcomeOfLoad(reply);
    if (!load.twoPhase || outcome.kind !== "visible") return outcome;
    // From the text, since an id can be beyond 2^53.
    const id = /"TxnId"\s*:\s*(\d+)/.exec(reply.text)?.[1];
    if (id !== undefined) this.#transactionIds.set(load, id);
    return { ...outcome, kind: "prepared" };
  }
}
