import { once } from "node:events";
import http2 from "node:http2";
import type { AddressInfo } from "node:net";
import { onTestFinished } from "vitest";
import { parseConnectionString } from "../../src/connect/connection-string.ts";

export type Fault =
  /** Spark never gets the request. */
  | { kind: "drop-request" }
  /** Spark answers in full, and the client gets none of it. */
  | { kind: "drop-reply" }
  /** The request waits, and reaches Spark even if the client has left by then. */
  | { kind: "delay-request"; until: Promise<unknown>; reset?: boolean }
  /** After this many responses, the stream ends as if all were well, or stays open and silent. */
  | { kind: "end-early" | "go-silent"; after: number }
  | { kind: "answer"; code: number; message: string };

interface Call {
  method: string;
  headers: http2.IncomingHttpHeaders;
  /** The first request's bytes. */
  request: () => Buffer;
  /** Resolves when Spark has finished answering. */
  answered: Promise<void>;
}

async function* messagesOf(stream: AsyncIterable<Buffer>) {
  let buffer = Buffer.alloc(0);
  for await (const data of stream) {
    buffer = Buffer.concat([buffer, data]);
    while (buffer.length >= 5 && buffer.length >= 5 + buffer.readUInt32BE(1)) {
      const size = 5 + buffer.readUInt32BE(1);
      yield buffer.subarray(0, size);
      buffer = buffer.subarray(size);
    }
  }
}

async function relay(client: http2.ServerHttp2Stream, spark: http2.ClientHttp2Stream, fault?: Fault) {
  const grpcOnly = (headers: object) =>
    Object.fromEntries(Object.entries(headers).filter(([name]) => /^grpc-(status|message)/.test(name)));
  let trailers = {};
  spark.on("response", (headers) => Object.assign(trailers, grpcOnly(headers)));
  spark.on("trailers", (headers) => Object.assign(trailers, grpcOnly(headers)));
  if (client.destroyed || fault?.kind === "drop-reply") {
    await once(spark.resume(), "close");
    return void client.session?.destroy();
  }
  client.on("close", () => spark.close(http2.constants.NGHTTP2_CANCEL));
  client.respond({ ":status": 200, "content-type": "application/grpc" }, { waitForTrailers: true });
  client.on("wantTrailers", () => client.sendTrailers(trailers));
  let count = 0;
  for await (const message of messagesOf(spark)) {
    if (fault && "after" in fault && count++ === fault.after) {
      if (fault.kind === "go-silent") return;
      trailers = { "grpc-status": "0" };
      break;
    }
    client.write(message);
  }
  client.end();
}

/** A loopback proxy in front of Spark that sees single calls, and can end TLS. It closes when the test ends. */
export async function startGrpcProxy(remote: string, tls?: http2.SecureServerOptions) {
  const { host, port } = parseConnectionString(remote);
  const upstream = http2.connect(`http://${host}:${port}`);
  const server = tls ? http2.createSecureServer(tls) : http2.createServer();
  const sessions = new Set<http2.Http2Session>();
  const faults: { method: string; fault: Fault }[] = [];
  const calls: Call[] = [];

  async function serve(
    client: http2.ServerHttp2Stream,
    headers: http2.IncomingHttpHeaders,
    body: Buffer[],
    method: string,
  ) {
    await once(
      client.on("data", (data: Buffer) => body.push(data)),
      "end",
    );
    const index = faults.findIndex((entry) => entry.method === method);
    const fault = index < 0 ? undefined : faults.splice(index, 1)[0]?.fault;
    if (fault?.kind === "drop-request") return client.session?.destroy();
    if (fault?.kind === "answer") {
      const status = { "grpc-status": fault.code, "grpc-message": encodeURIComponent(fault.message) };
      return client.respond(
        { ":status": 200, "content-type": "application/grpc", ...status },
        { endStream: true },
      );
    }
    if (fault?.kind === "delay-request") {
      if (fault.reset) client.session?.destroy();
      await fault.until;
    }
    const spark = upstream.request({ ...headers, ":scheme": "http" }).on("error", () => {});
    spark.end(Buffer.concat(body));
    await relay(client, spark, fault);
  }

  server.on("session", (session) => sessions.add(session));
  server.on("stream", (client, headers) => {
    const method = headers[":path"]?.split("/").at(-1) ?? "";
    const body: Buffer[] = [];
    client.on("error", () => {});
    const answered = serve(client, headers, body, method).catch(() => void client.destroy());
    calls.push({ method, headers, request: () => Buffer.concat(body).subarray(5), answered });
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => {
    server.close();
    for (const session of [...sessions, upstream]) session.destroy();
  });
  const address = server.address() as AddressInfo;
  return {
    port: address.port,
    url: `sc://127.0.0.1:${address.port}`,
    calls: (method: string) => calls.filter((call) => call.method === method),
    inject(method: string, fault: Fault, times = 1) {
      for (let i = 0; i < times; i++) faults.push({ method, fault });
    },
  };
}
