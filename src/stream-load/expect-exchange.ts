import { request as httpRequest } from "node:http";
import { request as httpsRequest } from "node:https";
import { pipeline } from "node:stream/promises";
import {
  type Body,
  type Exchange,
  ExchangeError,
  lengthHeader,
  type Progress,
  type Reply,
  readText,
  type SocketSettings,
  watchEnd,
} from "./exchange.ts";

/**
 * Sends the headers with `Expect: 100-continue`, which undici refuses to do. An FE answers from
 * them alone and gets no body. A BE or proxy asks for the body, and gets it here, because its
 * transaction is tied to this connection.
 */
export function exchangeAskingFirst(
  exchange: Exchange & { body: Body },
  settings: SocketSettings,
): Promise<Reply> {
  const { url, method, body, signal } = exchange;
  const secure = url.protocol === "https:";
  return new Promise<Reply>((resolve, reject) => {
    const request = (secure ? httpsRequest : httpRequest)(url, {
      ...settings.tls,
      method,
      agent: false,
      signal,
      headers: { ...exchange.headers, ...lengthHeader(body), expect: "100-continue" },
    });
    let progress: Progress = "unreached";
    let answered = false;
    let timer: NodeJS.Timeout | undefined;
    const finish = (settle: () => void): void => {
      clearTimeout(timer);
      timer = undefined;
      settle();
      request.destroy();
    };
    const fail = (error: unknown): void => finish(() => reject(new ExchangeError(url, progress, error)));
    const waitAtMost = (ms: number, what: string): void => {
      clearTimeout(timer);
      timer = setTimeout(() => fail(new Error(`${what} within ${ms} ms`)), ms);
    };

    async function* sendBody(): AsyncGenerator<Uint8Array> {
      for await (const chunk of watchEnd(body, () => (progress = "delivered"))) {
        timer?.refresh();
        yield chunk;
      }
    }

    waitAtMost(settings.connectTimeoutMs, "no connection");
    request.once("socket", (socket) => {
      // With Expect, Node writes the headers in this encoding. As UTF-8 their non-ASCII bytes would be spoilt.
      socket.setDefaultEncoding("latin1");
      socket.once(secure ? "secureConnect" : "connect", () => {
        progress = body.byteLength === 0 ? "delivered" : "incomplete";
        waitAtMost(settings.continueTimeoutMs, "no answer to the request's headers");
      });
    });
    request.once("continue", () => {
      waitAtMost(settings.replyTimeoutMs, "no progress");
      pipeline(sendBody, request).catch((error: unknown) => answered || fail(error));
    });
    request.once("response", (response) => {
      answered = true;
      const reply = { url, status: response.statusCode ?? 0, location: response.headers.location };
      // An FE may close without ending its redirect's body, which nobody needs.
      const text = reply.location === undefined ? readText(response) : Promise.resolve("");
      text.then((text) => finish(() => resolve({ ...reply, text })), fail);
    });
    request.on("error", (error) => answered || fail(error));
  });
}
