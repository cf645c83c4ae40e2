import type { Readable } from "node:stream";
import { Client } from "undici";
import {
  type Exchange,
  ExchangeError,
  lengthHeader,
  type Progress,
  type Reply,
  readText,
  type SocketSettings,
  watchEnd,
} from "./exchange.ts";

/** Sends a request and its body at once, on a connection of its own: a reused one might be stale. */
export async function exchangeDirectly(exchange: Exchange, settings: SocketSettings): Promise<Reply> {
  const { url, method, headers, body, signal } = exchange;
  const connecting = new AbortController();
  const client = new Client(url.origin, {
    pipelining: 0,
    headersTimeout: settings.replyTimeoutMs,
    bodyTimeout: settings.replyTimeoutMs,
    connect: { ...settings.tls, timeout: settings.connectTimeoutMs, signal: connecting.signal },
  });
  let progress: Progress = "unreached";
  client.once("connect", () => {
    progress = body === undefined ? "delivered" : "incomplete";
  });
  // undici does not heed a request's signal until it has connected.
  const stop = (): void => connecting.abort();
  signal?.addEventListener("abort", stop);
  try {
    signal?.throwIfAborted();
    const chunks = body && watchEnd(body, () => (progress = "delivered"));
    const response = await client.request({
      path: url.pathname + url.search,
      method,
      headers: { ...headers, ...lengthHeader(body) },
      // undici takes any async iterable, though its types name only streams.
      body: (chunks ?? null) as Readable | null,
      signal,
    });
    const location = response.headers.location?.toString();
    return { url, status: response.statusCode, location, text: await readText(response.body) };
  } catch (error) {
    throw new ExchangeError(url, progress, error);
  } finally {
    signal?.removeEventListener("abort", stop);
    await client.destroy();
  }
}
