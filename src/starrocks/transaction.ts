import { pause } from "../pause.ts";
import type { ClusterHttp, ClusterRequest } from "../stream-load/cluster-http.ts";
import type { Body, Reply } from "../stream-load/exchange.ts";
import type { Attempt, Doubt, Load, Outcome, RowCounts } from "../stream-load/protocol.ts";
import {
  describeReply,
  doubtOf,
  type Fields,
  failureOf,
  fieldsOf,
  outcomeOfStranger,
  rowCountsOf,
  textField,
} from "../stream-load/replies.ts";

interface Answer {
  readonly reply: Reply;
  readonly fields: Fields;
  readonly status: string | undefined;
  readonly reason: string;
}

const COMMIT_TRIES = 3;
const BUSY_TRIES = 20;
const BUSY_PAUSE_MS = 250;
/** The server would keep a killed writer's prepared transaction, and with it the label, for a day. */
const PREPARED_TIMEOUT_S = "600";

/** One attempt at a load through begin, load, prepare and commit. */
export class Transaction {
  readonly #http: ClusterHttp;
  readonly #load: Load;
  readonly #attempt: Attempt;
  #open: Doubt["open"];

  constructor(http: ClusterHttp, load: Load, attempt: Attempt) {
    this.#http = http;
    this.#load = load;
    this.#attempt = attempt;
  }

  /** A load call cannot be repeated, so any doubt before the commit gives up the whole attempt. */
  async run(): Promise<Outcome> {
    try {
      return await this.#run();
    } catch (error) {
      return { ...doubtOf(error), delivered: false, open: this.#open ?? "all-rows" };
    }
  }

  async rollBack(): Promise<void> {
    await this.#call("rollback", { timeoutMs: this.#http.settings.continueTimeoutMs });
  }

  async #run(): Promise<Outcome> {
    const { headers, bodies, rows } = this.#load;
    const begun = await this.#call("begin", { headers });
    if (begun.status === "LABEL_ALREADY_EXISTS") {
      return {
        kind: "label-in-use",
        reason: begun.reason,
        finished: begun.fields.ExistingJobStatus === "FINISHED",
      };
    }
    if (begun.status !== "OK") return this.#failure(begun);

    this.#open = "some-rows";
    // The BE that began the transaction takes its bodies, so that none passes an FE.
    const server = begun.reply.url;
    for (const [index, body] of bodies.entries()) {
      if (index === bodies.length - 1) this.#open = "all-rows";
      const loaded = await this.#send(body, server);
      if (loaded.status !== "OK") return this.#failure(loaded);
    }

    const preparedTimeout = headers.prepared_timeout ?? PREPARED_TIMEOUT_S;
    const prepared = await this.#call("prepare", { headers: { prepared_timeout: preparedTimeout } });
    if (prepared.status !== "OK") return this.#failure(prepared);
    // Calls find a transaction by label alone, so a late one from an earlier attempt can add to it.
    const { NumberTotalRows: received, TxnId: id } = prepared.fields;
    if (id !== begun.fields.TxnId || (rows !== undefined && received !== rows)) {
      const reason = `transaction ${begun.fields.TxnId} was sent ${rows} rows, but ${id} was prepared with ${received}`;
      return { kind: "doubt", reason, delivered: false, open: "some-rows" };
    }
    return this.#commit(rowCountsOf(prepared.fields));
  }

  #send(body: Body, server: URL): Promise<Answer> {
    const { askFirst } = this.#attempt;
    return this.#call("load", { method: "PUT", headers: this.#load.headers, body, server, askFirst });
  }

  /** A commit may be repeated, and must be: it can say "publish timeout" for one that worked. */
  async #commit(counts: RowCounts | undefined): Promise<Outcome> {
    for (let tries = 1; ; tries++) {
      const answer = await this.#call("commit", {}).catch(doubtOf);
      if ("status" in answer && answer.status === "OK") {
        return { kind: tries === 1 ? "visible" : "committed", counts };
      }
      const refused =
        "status" in answer && answer.status !== undefined && !/publish.?timeout/i.test(answer.reason);
      if (refused || tries === COMMIT_TRIES || this.#attempt.signal?.aborted) {
        return { kind: "doubt", reason: answer.reason, delivered: true, open: "all-rows", counts };
      }
    }
  }

  async #failure({ reply, fields, status, reason }: Answer): Promise<Outcome> {
    const outcome = status === undefined ? outcomeOfStranger(reply, reason) : failureOf(reason, fields);
    if (outcome.kind === "doubt" || status === "TXN_NOT_EXISTS") {
      return { kind: "doubt", reason, delivered: false, open: this.#open ?? "all-rows" };
    }
    // Most failures end the transaction on the server, but a gateway's refusal does not.
    if (this.#open !== undefined) await this.rollBack().catch(() => {});
    return outcome;
  }

  async #call(action: string, request: Partial<ClusterRequest>): Promise<Answer> {
    const { database: db, table, label } = this.#load;
    const { signal } = this.#attempt;
    const headers = { ...request.headers, label, db, table };
    for (let tries = 1; ; tries++) {
      const path = `/api/transaction/${action}`;
      const reply = await this.#http.request({ method: "POST", ...request, path, headers, signal });
      const fields = fieldsOf(reply);
      const status = textField(fields, "Status", "status");
      if (status !== "TXN_IN_PROCESSING" || tries === BUSY_TRIES) {
        return { reply, fields, status, reason: textField(fields, "Message", "msg") ?? describeReply(reply) };
      }
      await pause(BUSY_PAUSE_MS, signal);
    }
  }
}
