import { once } from "node:events";
import http, { type IncomingHttpHeaders, type IncomingMessage, type ServerResponse } from "node:http";
import https from "node:https";
import { type AddressInfo, connect } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { testCertificates } from "./certificates.ts";

export interface ProxiedRequest {
  /** `fe` for the address the proxy fronts and its `otherFrontends`, `be` for wherever else they redirect. */
  hop: "fe" | "be";
  method: string;
  /** With the query string. */
  path: string;
  headers: IncomingHttpHeaders;
  /** The bytes received so far; empty under `recordBodies: false`. */
  readonly body: Buffer;
  fault?: Fault;
  /** What the server answered, even if the client never saw it. */
  reply?: { status: number; body: string };
}

export type Fault =
  /** Resets the connection; the server sees nothing. */
  | { kind: "drop" }
  /** Forwards this many bytes of the body (default: half), then breaks both connections. */
  | { kind: "cut-request"; afterBytes?: number }
  /** The server does the work, and the client gets a reset in place of the reply. */
  | { kind: "drop-reply" }
  /** The server does the work, and the client gets half of the reply. */
  | { kind: "cut-reply" }
  /** Holds the request back for `ms`, or until the promise settles. */
  | { kind: "delay"; ms?: number; until?: Promise<unknown> }
  /** Forwards the request at once and holds the reply back. */
  | { kind: "delay-reply"; ms?: number; until?: Promise<unknown> }
  /** Never answers. With `forward`, the server does the work first. */
  | { kind: "hang"; forward?: boolean }
  /** Answers in the server's place; an object is sent as JSON. With `forward`, the server does the work first. */
  | {
      kind: "answer";
      status?: number;
      headers?: Record<string, string>;
      body?: string | object;
      forward?: boolean;
    }
  | { kind: "slow-read"; bytesPerSecond: number };

export type RequestFilter =
  { hop?: "fe" | "be"; method?: string; path?: string | RegExp } | ((request: ProxiedRequest) => boolean);

export interface FaultProxyOptions {
  /** Serves HTTPS, with a certificate signed by the authority of `testCertificates()`. */
  tls?: boolean;
  /** `host:port` of further FEs that a redirect may name. */
  otherFrontends?: readonly string[];
  recordBodies?: boolean;
}

export interface FaultProxy extends AsyncDisposable {
  /** `host:port`, to use in place of the FE's. */
  address: string;
  url: string;
  /** Every request so far, in order of arrival. */
  requests: ProxiedRequest[];
  matching(filter: RequestFilter): ProxiedRequest[];
  /** Applies a fault to the next `times` requests that match. Earlier rules go first. */
  inject(filter: RequestFilter, fault: Fault, times?: number): void;
  /** Decides for each request that no `inject` rule took, when its headers arrive. */
  script(decide: (request: ProxiedRequest) => Fault | undefined): void;
  /** Forgets the rules, the script and the recorded requests. */
  reset(): void;
  close(): Promise<void>;
}

/** Starts a proxy in front of an FE (`host:port`). Redirects are rewritten, so it fronts the BEs too. */
export async function startFaultProxy(
  frontend: string,
  options: FaultProxyOptions = {},
): Promise<FaultProxy> {
  const credentials = options.tls ? await testCertificates() : undefined;
  const scheme = credentials ? "https" : "http";
  const frontends = new Set([frontend, ...(options.otherFrontends ?? [])]);
  const servers: http.Server[] = [];
  const addresses = new Map<string, Promise<string>>();
  const requests: ProxiedRequest[] = [];
  let rules: { filter: RequestFilter; fault: Fault; times: number }[] = [];
  let decide: (request: ProxiedRequest) => Fault | undefined = () => undefined;

  function receive(upstream: string, incoming: IncomingMessage, outgoing: ServerResponse): void {
    const chunks: Buffer[] = [];
    const request: ProxiedRequest = {
      hop: frontends.has(upstream) ? "fe" : "be",
      method: incoming.method ?? "",
      path: incoming.url ?? "",
      headers: incoming.headers,
      get body() {
        return Buffer.concat(chunks);
      },
    };
    requests.push(request);
    const rule = rules.find(({ filter, times }) => times > 0 && matches(filter, request));
    if (rule) rule.times--;
    request.fault = rule?.fault ?? decide(request);
    const record = (chunk: Buffer): unknown => options.recordBodies === false || chunks.push(chunk);
    relay({ upstream, request, incoming, outgoing, record, rewrite }).catch(() => incoming.socket.destroy());
  }

  async function listen(upstream: string): Promise<string> {
    const settings = { maxHeaderSize: 1 << 21, requestTimeout: 0 };
    const server = credentials
      ? https.createServer({ ...settings, key: credentials.key, cert: credentials.cert })
      : http.createServer(settings);
    for (const event of ["request", "checkContinue"]) {
      server.on(event, (incoming, outgoing) => receive(upstream, incoming, outgoing));
    }
    servers.push(server);
    await once(server.listen(0, "127.0.0.1"), "listening");
    return `127.0.0.1:${(server.address() as AddressInfo).port}`;
  }

  function addressFor(upstream: string): Promise<string> {
    const address = addresses.get(upstream) ?? listen(upstream);
    addresses.set(upstream, address);
    return address;
  }

  async function rewrite(location: string): Promise<string> {
    const [, userInfo = "", host, rest] = /^https?:\/\/([^/]*@)?([^/]+)(.*)$/.exec(location) ?? [];
    return host ? `${scheme}://${userInfo}${await addressFor(host)}${rest}` : location;
  }

  async function close(): Promise<void> {
    const closed = servers.map((server) => new Promise((resolve) => server.close(resolve)));
    for (const server of servers) server.closeAllConnections();
    await Promise.all(closed);
  }

  const address = await addressFor(frontend);
  return {
    address,
    url: `${scheme}://${address}`,
    requests,
    matching: (filter) => requests.filter((request) => matches(filter, request)),
    inject: (filter, fault, times = 1) => void rules.push({ filter, fault, times }),
    script: (next) => {
      decide = next;
    },
    reset: () => {
      rules = [];
      decide = () => undefined;
      requests.length = 0;
    },
    close,
    [Symbol.asyncDispose]: close,
  };
}

function matches(filter: RequestFilter, request: ProxiedRequest): boolean {
  if (typeof filter === "function") return filter(request);
  const { hop = request.hop, method = request.method, path = "" } = filter;
  const pathMatches = typeof path === "string" ? request.path.includes(path) : path.test(request.path);
  return hop === request.hop && method === request.method && pathMatches;
}

interface Exchange {
  upstream: string;
  request: ProxiedRequest;
  incoming: IncomingMessage;
  outgoing: ServerResponse;
  record(chunk: Buffer): void;
  rewrite(location: string): Promise<string>;
}

async function relay(exchange: Exchange): Promise<void> {
  const { request, incoming, outgoing } = exchange;
  const { fault } = request;
  if (fault?.kind === "drop") throw new Error("dropped");
  if (fault?.kind === "delay") await wait(fault);
  if ((fault?.kind === "hang" || fault?.kind === "answer") && !fault.forward) {
    incoming.on("data", exchange.record);
    if (!incoming.headers.expect) await once(incoming, "end");
    if (fault.kind === "answer") answer(outgoing, fault);
    return;
  }

  const reply = await forward(exchange);
  const body = Buffer.concat(await reply.toArray());
  request.reply = { status: reply.statusCode ?? 0, body: body.toString() };
  if (fault?.kind === "drop-reply") throw new Error("dropped");
  if (fault?.kind === "hang") return;
  if (fault?.kind === "answer") return answer(outgoing, fault);
  if (fault?.kind === "delay-reply") await wait(fault);

  const { "transfer-encoding": _chunked, location, ...headers } = reply.headers;
  if (location) outgoing.setHeader("location", await exchange.rewrite(location));
  outgoing.writeHead(reply.statusCode ?? 502, { ...headers, "content-length": body.length });
  if (fault?.kind !== "cut-reply") return void outgoing.end(body);
  outgoing.write(body.subarray(0, body.length >> 1), () => incoming.socket.destroy());
}

function forward(exchange: Exchange): Promise<IncomingMessage> {
  const { upstream, request, incoming, outgoing } = exchange;
  const { hostname, port } = new URL(`http://${upstream}`);
  return new Promise((resolve, reject) => {
    const onward = http.request({
      // Header values hold one byte in each character, and Node would write them as UTF-8.
      createConnection: () => connect(Number(port), hostname).setDefaultEncoding("latin1"),
      method: request.method,
      path: request.path,
      headers: ["connection", "keep-alive", ...withoutConnection(incoming.rawHeaders)],
    });
    onward.on("continue", () => outgoing.writeContinue());
    onward.on("error", reject);
    onward.on("response", (reply) => {
      reply.on("end", () => onward.destroy());
      resolve(reply);
    });
    onward.flushHeaders();
    copyBody(exchange, onward).catch((error) => onward.destroy(error));
  });
}

async function copyBody({ request, incoming, record }: Exchange, onward: http.ClientRequest): Promise<void> {
  const { fault, headers } = request;
  const cut = fault?.kind === "cut-request";
  const declared = headers["content-length"] === undefined ? undefined : Number(headers["content-length"]);
  let allowed = cut ? (fault.afterBytes ?? (declared === undefined ? undefined : declared >> 1)) : Infinity;
  for await (const chunk of incoming.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
    record(chunk);
    allowed ??= chunk.length >> 1;
    const part = chunk.subarray(0, Math.min(allowed, chunk.length));
    if (!onward.destroyed) {
      await new Promise<void>((resolve) => {
        const done = (): void => {
          onward.off("close", done);
          resolve();
        };
        onward.once("close", done).write(part, done);
      });
    }
    allowed -= part.length;
    if (allowed <= 0) break;
    if (fault?.kind === "slow-read") await sleep((1000 * chunk.length) / fault.bytesPerSecond);
  }
  if (cut) throw new Error("cut");
  onward.end();
}

function withoutConnection(rawHeaders: string[]): string[] {
  return rawHeaders.filter((_, index) => rawHeaders[index & ~1]?.toLowerCase() !== "connection");
}

function wait({ ms = 0, until }: { ms?: number; until?: Promise<unknown> }): Promise<unknown> {
  return Promise.allSettled([sleep(ms), until]);
}

function answer(outgoing: ServerResponse, fault: Extract<Fault, { kind: "answer" }>): void {
  const { status = 200, headers, body = "" } = fault;
  const isText = typeof body === "string";
  outgoing.writeHead(status, { "content-type": isText ? "text/html" : "application/json", ...headers });
  outgoing.end(isText ? body : JSON.stringify(body));
}
