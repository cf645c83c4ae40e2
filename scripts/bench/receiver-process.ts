// An FE that redirects and a BE that discards, for both connectors. It tells its parent what it was sent.
import { once } from "node:events";
import { createServer, type IncomingMessage, type RequestListener, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { buffer } from "node:stream/consumers";
import { RecordBatchReader } from "apache-arrow";
import type { ReceiverOrder } from "./receiver.ts";

let order: ReceiverOrder = { countsRows: false, columns: [] };
let rows = 0;

async function rowsIn(request: IncomingMessage): Promise<number> {
  let count = 0;
  if (request.headers.format === "arrow") {
    for (const reader of RecordBatchReader.readAll(await buffer(request)))
      for (const batch of reader) count += batch.numRows;
    return count;
  }
  let last = 0x0a;
  for await (const chunk of request as AsyncIterable<Buffer>) {
    for (let at = chunk.indexOf(0x0a); at >= 0; at = chunk.indexOf(0x0a, at + 1)) count++;
    last = chunk.at(-1) ?? last;
  }
  return last === 0x0a ? count : count + 1;
}

async function backend(request: IncomingMessage, response: ServerResponse): Promise<void> {
  if (request.headers.expect) response.writeContinue();
  const received = order.countsRows
    ? await rowsIn(request)
    : await once(request.resume(), "end").then(() => 0);
  rows += received;
  response.end(JSON.stringify({ TxnId: 1, Label: request.headers.label, Status: "Success", Message: "OK" }));
}

function frontend(request: IncomingMessage, response: ServerResponse): void {
  if (request.method === "PUT") {
    response
      .writeHead(307, { location: `http://${backendAddress}${request.url}`, connection: "close" })
      .end();
    return;
  }
  const data = { status: 200, keysType: "DUP_KEYS", properties: order.columns };
  response.end(JSON.stringify({ msg: "success", code: 0, count: 0, data }));
}

async function listen(listener: RequestListener): Promise<string> {
  const server = createServer({ requestTimeout: 0 }, listener).on("checkContinue", listener);
  await once(server.listen(0, "127.0.0.1"), "listening");
  return `127.0.0.1:${(server.address() as AddressInfo).port}`;
}

// A broken upload is for its sender to report.
const backendAddress = await listen((request, response) =>
  backend(request, response).catch(() => response.destroy()),
);
process.on("disconnect", () => process.exit());
process.on("message", (next: ReceiverOrder) => {
  process.send?.(rows);
  [order, rows] = [next, 0];
});
process.send?.(await listen(frontend));
