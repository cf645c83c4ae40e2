import { once } from "node:events";
import http, { type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo, Server } from "node:net";
import type { User } from "../engine/accounts.ts";
import type { Engine } from "../engine/engine.ts";
import { messageOf } from "../engine/errors.ts";

export interface Reply {
  status?: number;
  headers?: Record<string, string>;
  /** An object is sent as JSON. */
  body?: string | object;
}

export class Request {
  /** The decoded path segments that the route's groups matched. */
  readonly parameters: string[];
  /** The path and query as they were sent. */
  readonly target: string;
  readonly query: URLSearchParams;
  readonly #incoming: IncomingMessage;
  readonly #outgoing: ServerResponse;

  constructor(incoming: IncomingMessage, outgoing: ServerResponse, parameters: string[]) {
    this.#incoming = incoming;
    this.#outgoing = outgoing;
    this.parameters = parameters;
    this.target = incoming.url ?? "";
    this.query = new URLSearchParams(this.target.split("?")[1]);
  }

  /** A header's bytes read as UTF-8. An empty header counts as absent. */
  header(name: string): string | undefined {
    const value = this.#incoming.headersDistinct[name]?.[0];
    return value ? Buffer.from(value, "latin1").toString() : undefined;
  }

  /** The name under Basic authorization, and its user if the password is right. */
  login(engine: Engine): { name: string; user?: User } | undefined {
    const [, encoded] = /^Basic (\S+)$/.exec(this.header("authorization") ?? "") ?? [];
    const [, name, password] = /^([^:]*):(.*)$/s.exec(Buffer.from(encoded ?? "", "base64").toString()) ?? [];
    if (name === undefined) return undefined;
    const user = engine.users.get(name);
    return { name, user: user?.password === password ? user : undefined };
  }

  /** Asks for the body and reads it. If the connection breaks, this throws and `received` keeps what came. */
  async body(received: Buffer[] = []): Promise<Buffer> {
    if (this.header("expect")) this.#outgoing.writeContinue();
    for await (const chunk of this.#incoming) received.push(chunk);
    return Buffer.concat(received.splice(0));
  }
}

/** `pattern` matches the method, a space and the path. */
export type Route = [pattern: RegExp, handle: (request: Request) => Reply | Promise<Reply>];

/** A handler that does not read the body sends no "100 Continue", and its connection is closed. */
export function createHttpServer(routes: readonly Route[], maxHeaderSize: number): http.Server {
  async function route(incoming: IncomingMessage, outgoing: ServerResponse): Promise<Reply> {
    const line = `${incoming.method} ${incoming.url?.split("?")[0]}`;
    for (const [pattern, handle] of routes) {
      const match = pattern.exec(line);
      if (match) return handle(new Request(incoming, outgoing, match.slice(1).map(decodeURIComponent)));
    }
    return { status: 404, body: "Not Found" };
  }

  async function serve(incoming: IncomingMessage, outgoing: ServerResponse): Promise<void> {
    const {
      status = 200,
      headers,
      body = "",
    } = await route(incoming, outgoing).catch((error): Reply => ({ status: 500, body: messageOf(error) }));
    const text = typeof body === "string" ? body : JSON.stringify(body, null, 4);
    outgoing.writeHead(status, {
      "content-type": typeof body === "string" ? "text/plain; charset=utf-8" : "application/json",
      "content-length": Buffer.byteLength(text),
      ...(incoming.readableEnded ? {} : { connection: "close" }),
      ...headers,
    });
    outgoing.end(text);
  }

  return http
    .createServer({ maxHeaderSize, requestTimeout: 0, keepAliveTimeout: 60_000 }, serve)
    .on("checkContinue", serve);
}

/** Listens on loopback, on a free port unless one is given, and returns `host:port`. */
export async function listen(server: Server, port = 0): Promise<string> {
  await once(server.listen(port, "127.0.0.1"), "listening");
  return `127.0.0.1:${(server.address() as AddressInfo).port}`;
}
