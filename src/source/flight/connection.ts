import { isIP } from "node:net";
import { checkServerIdentity } from "node:tls";
import {
  Client,
  type ClientDuplexStream,
  credentials,
  Metadata,
  type ServiceError,
  status,
} from "@grpc/grpc-js";
import { untilAborted } from "../../connect/abort.ts";
import { ConnectionError, DatabaseError, SparkRocksError } from "../../errors.ts";
import { bounded } from "../bounded.ts";
import type { Endpoint } from "../endpoint.ts";
import type { ReadSettings } from "../read-options.ts";

export interface FlightCall {
  readonly method: "Handshake" | "GetFlightInfo" | "DoGet" | "DoAction";
  readonly request: Uint8Array;
  readonly authorization: string;
  readonly signal: AbortSignal;
  /** The read timeout when absent. */
  readonly timeoutMs?: number;
  /** Hears the headers, and later the trailers. */
  readonly onMetadata?: (metadata: Metadata) => void;
}

const FLOW_CONTROL_WINDOW = 8 << 20;

/** A gRPC channel to one Flight server. */
export class FlightConnection {
  readonly #client: Client;
  readonly #endpoint: Endpoint;
  readonly #readTimeoutMs: number;

  constructor(endpoint: Endpoint, { ca, skipHostnameCheck, readTimeoutMs }: ReadSettings) {
    const { address, host, isSecure } = endpoint;
    // TLS may not name a server by its address, so the certificate is checked against the address here.
    const isAddress = isSecure && isIP(host) !== 0;
    const security = isSecure
      ? credentials.createSsl(ca === undefined ? null : Buffer.from(ca), null, null, {
          checkServerIdentity: (_, certificate) =>
            skipHostnameCheck ? undefined : checkServerIdentity(host, certificate),
        })
      : credentials.createInsecure();
    this.#client = new Client(address, security, {
      "grpc.max_receive_message_length": -1,
      "grpc.use_local_subchannel_pool": 1,
      "grpc.enable_http_proxy": 0,
      "grpc-node.flow_control_window": FLOW_CONTROL_WINDOW,
      ...(isAddress && { "grpc.ssl_target_name_override": "flight.invalid" }),
    });
    this.#endpoint = endpoint;
    this.#readTimeoutMs = readTimeoutMs;
  }

  /** The messages that answer one request. On the wire, every kind of call is a stream both ways. */
  async *call({
    method,
    request,
    authorization,
    signal,
    timeoutMs,
    onMetadata,
  }: FlightCall): AsyncGenerator<Buffer> {
    const headers = new Metadata();
    headers.set("authorization", authorization);
    const stream: ClientDuplexStream<Uint8Array, Buffer> = this.#client.makeBidiStreamRequest(
      `/arrow.flight.protocol.FlightService/${method}`,
      (bytes: Uint8Array) => Buffer.from(bytes),
      (bytes) => bytes,
      headers,
    );
    const ended = new Promise<void>((resolve, reject) => {
      stream.on("status", ({ code, details, metadata }) => {
        onMetadata?.(metadata);
        if (code === status.OK) resolve();
        else reject(Object.assign(new Error(details), { code, details }));
      });
    });
    ended.catch(() => {});
    stream.on("error", () => {}).on("metadata", (metadata) => onMetadata?.(metadata));
    stream.end(request);

    const { address, connectTimeoutMs } = this.#endpoint;
    const wait = <Value>(answer: Promise<Value>): Promise<Value> =>
      bounded(answer, address, timeoutMs ?? this.#readTimeoutMs, signal);
    let isConnected = false;
    try {
      const connecting = new Promise<void>((resolve, reject) => {
        this.#client.waitForReady(Date.now() + connectTimeoutMs, (error) =>
          error ? reject(new Error(`no connection within ${connectTimeoutMs} ms`)) : resolve(),
        );
      });
      await untilAborted(Promise.race([connecting, ended]), signal);
      isConnected = true;
      const messages: AsyncIterator<Buffer> = stream[Symbol.asyncIterator]();
      for (let next = await wait(messages.next()); !next.done; next = await wait(messages.next()))
        yield next.value;
      // The messages also end when the call fails.
      await wait(ended);
    } catch (error) {
      signal.throwIfAborted();
      throw this.#explain(error, isConnected);
    } finally {
      stream.cancel();
    }
  }

  close(): void {
    this.#client.close();
  }

  #explain(cause: unknown, isConnected: boolean): unknown {
    if (cause instanceof SparkRocksError) return cause;
    const { code = status.UNAVAILABLE, details, message } = cause as ServiceError;
    const { address } = this.#endpoint;
    if (code === status.UNAUTHENTICATED) {
      return new ConnectionError(`The Flight login was refused by ${address}: ${details}`, { cause });
    }
    if (code !== status.UNAVAILABLE)
      return new DatabaseError(`The Flight read from ${address} failed: ${details}`, { cause });
    return isConnected
      ? new ConnectionError(`Lost the Flight read from ${address}: ${message}`, { cause })
      : this.#endpoint.unreachable(cause);
  }
}
