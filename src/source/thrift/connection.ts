import { once } from "node:events";
import { connect, isIP, type Socket } from "node:net";
import { connect as connectTls } from "node:tls";
import { tlsSettings } from "../../database/cluster-options.ts";
import { ConnectionError, DatabaseError, messageOf, SparkRocksError } from "../../errors.ts";
import { ByteSink } from "../../types/byte-sink.ts";
import { bounded } from "../bounded.ts";
import type { Endpoint } from "../endpoint.ts";
import type { ReadSettings } from "../read-options.ts";
import { decodeReply, encodeCall, type Sent, type Struct } from "./wire.ts";

const MAX_REPLY_BYTES = 2 ** 31 - 1;

/** One socket to a BE's scan service, for one call at a time. */
export class ThriftConnection {
  /** False once a call has broken off, after which replies would not match their calls. */
  isInStep = true;
  readonly #socket: Socket;
  readonly #chunks: AsyncIterator<Buffer>;
  readonly #address: string;
  readonly #settings: ReadSettings;

  private constructor(socket: Socket, address: string, settings: ReadSettings) {
    this.#socket = socket;
    this.#chunks = socket[Symbol.asyncIterator]();
    this.#address = address;
    this.#settings = settings;
  }

  static async open(
    endpoint: Endpoint,
    settings: ReadSettings,
    signal: AbortSignal,
  ): Promise<ThriftConnection> {
    const { host, port, isSecure, connectTimeoutMs } = endpoint;
    const socket = isSecure
      ? connectTls({ host, port, ...(isIP(host) === 0 && { servername: host }), ...tlsSettings(settings) })
      : connect({ host, port });
    // A failure between two calls is met by the second.
    socket.setNoDelay().on("error", () => {});
    const timer = setTimeout(
      () => socket.destroy(new Error(`no connection within ${connectTimeoutMs} ms`)),
      connectTimeoutMs,
    );
    try {
      await once(socket, isSecure ? "secureConnect" : "connect", { signal });
      return new ThriftConnection(socket, endpoint.address, settings);
    } catch (error) {
      socket.destroy();
      signal.throwIfAborted();
      throw endpoint.unreachable(error);
    } finally {
      clearTimeout(timer);
    }
  }

  /** Throws a DatabaseError unless the reply's status is OK. */
  async call(method: string, fields: Record<number, Sent | undefined>, signal: AbortSignal): Promise<Struct> {
    signal.throwIfAborted();
    this.isInStep = false;
    this.#socket.write(encodeCall(method, fields));
    const reply = await this.#receive(signal).catch((cause) => {
      signal.throwIfAborted();
      if (cause instanceof SparkRocksError) throw cause;
      throw new ConnectionError(`Lost the tablet scan on ${this.#address}: ${messageOf(cause)}`, { cause });
    });
    this.isInStep = true;
    const status = reply.get(1) as Struct | undefined;
    if (status?.get(1) === 0) return reply;
    throw new DatabaseError(
      `The tablet scan on ${this.#address} failed with status ${status?.get(1)}: ${status?.get(2) ?? ""}`,
    );
  }

  close(): void {
    this.#socket.destroy();
  }

  async #receive(signal: AbortSignal): Promise<Struct> {
    const { readTimeoutMs, maxReplyBytes = MAX_REPLY_BYTES } = this.#settings;
    const received = new ByteSink({ bytes: 0 });
    for (;;) {
      const next = await bounded(this.#chunks.next(), this.#address, readTimeoutMs, signal);
      if (next.done) throw new Error("the server closed the connection");
      if (received.length + next.value.length > maxReplyBytes) {
        throw new DatabaseError(
          `A batch from ${this.#address} is over ${maxReplyBytes} bytes. Lower batch.size.`,
        );
      }
      const position = received.extend(next.value.length);
      received.buffer.set(next.value, position);
      const reply = decodeReply(received.buffer.subarray(0, received.length));
      if (reply !== undefined) return reply;
    }
  }
}
