import { ConnectionError } from "../errors.ts";
import type { ClusterHttp } from "../stream-load/cluster-http.ts";
import type { Attempt, LabelState, Load, LoadProtocol, Outcome } from "../stream-load/protocol.ts";
import {
  apiPath,
  describeReply,
  doubtOf,
  fieldsOf,
  LABEL_STATES,
  outcomeOfLoad,
} from "../stream-load/replies.ts";
import { Transaction } from "./transaction.ts";

/** StarRocks' Stream Load: one request for a load, or its transaction interface. */
export class StarRocksLoadProtocol implements LoadProtocol {
  readonly #http: ClusterHttp;
  readonly #alwaysTransactional: boolean;

  constructor(http: ClusterHttp, alwaysTransactional: boolean) {
    this.#http = http;
    this.#alwaysTransactional = alwaysTransactional;
  }

  send(load: Load, attempt: Attempt): Promise<Outcome> {
    const { database, table, label, bodies } = load;
    if (bodies.length > 1 || (this.#alwaysTransactional && this.honoursLabel(load))) {
      return new Transaction(this.#http, load, attempt).run();
    }
    const path = apiPath(database, table, "_stream_load");
    return this.#http
      .request({ ...attempt, method: "PUT", path, headers: { ...load.headers, label }, body: bodies[0] })
      .then(outcomeOfLoad, doubtOf);
  }

  honoursLabel({ headers }: Pick<Load, "headers">): boolean {
    return headers.enable_merge_commit?.toLowerCase() !== "true";
  }

  async labelState(database: string, label: string, signal?: AbortSignal): Promise<LabelState> {
    const reply = await this.#http.request({
      method: "GET",
      path: `${apiPath(database, "get_load_state")}?label=${encodeURIComponent(label)}`,
      headers: {},
      timeoutMs: this.#http.settings.continueTimeoutMs,
      signal,
    });
    const state = LABEL_STATES.get(fieldsOf(reply).state);
    if (state === undefined)
      throw new ConnectionError(`No state for label ${label}: ${describeReply(reply)}`);
    return state;
  }

  rollBack(load: Load, signal?: AbortSignal): Promise<void> {
    return new Transaction(this.#http, load, { signal, askFirst: false }).rollBack();
  }
}
