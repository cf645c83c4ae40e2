import { asOption } from "../database/option-table.ts";
import { ConnectionError, messageOf } from "../errors.ts";
import { parseHttpAddress } from "../stream-load/address.ts";
import type { ClusterRequest } from "../stream-load/cluster-http.ts";
import { ExchangeError, type Reply } from "../stream-load/exchange.ts";
import type { DorisCluster } from "./cluster.ts";
import type { BackendRoute } from "./load-protocol.ts";
import { PREFIX } from "./options.ts";
import { callFrontend } from "./rest.ts";

/** Sends requests straight to the BEs, each in its turn, and passes over one that is down. */
export class DirectBackends implements BackendRoute {
  readonly #cluster: DorisCluster;
  readonly #listed: readonly URL[] | undefined;
  #fetched: readonly URL[] | undefined;
  #turn = 0;

  constructor(cluster: DorisCluster, addresses: readonly string[] | undefined) {
    const scheme = cluster.http.settings.nodes[0]?.protocol === "https:" ? "https" : "http";
    this.#cluster = cluster;
    this.#listed = asOption(`${PREFIX}benodes`, () =>
      addresses?.map((address) => parseHttpAddress(address, scheme)),
    );
  }

  async request(request: ClusterRequest): Promise<Reply> {
    const backends = this.#listed ?? this.#fetched ?? (await this.#fetch(request.signal));
    const failures: ExchangeError[] = [];
    for (const first = this.#turn++; failures.length < backends.length; ) {
      try {
        const server = backends[(first + failures.length) % backends.length];
        return await this.#cluster.http.request({ ...request, server });
      } catch (error) {
        if (!(error instanceof ExchangeError) || error.progress !== "unreached" || request.signal?.aborted)
          throw error;
        failures.push(error);
        this.#fetched = undefined;
      }
    }
    const { url, cause } = failures.at(-1) as ExchangeError;
    const advice = `List the BEs' HTTP addresses, as this machine reaches them, in ${PREFIX}benodes.`;
    throw new ExchangeError(url, "unreached", cause, `${failures.map(messageOf).join("; ")}. ${advice}`);
  }

  async #fetch(signal: AbortSignal | undefined): Promise<readonly URL[]> {
    const data = await callFrontend(this.#cluster.http, { path: "/api/backends?is_alive=true", signal });
    const { backends = [] } = (data ?? {}) as { backends?: { ip: string; http_port: number }[] };
    if (backends.length === 0) throw new ConnectionError("the FE lists no live BE");
    this.#fetched = backends.map(({ ip, http_port }) => this.#cluster.reachable(ip, http_port));
    return this.#fetched;
  }
}
