import http from "node:http";
import { text } from "node:stream/consumers";
import { starrocks, type TestTable } from "../../support/starrocks.ts";

export type Headers = Record<string, string>;

export interface RawReply {
  status: number;
  location?: string;
  /** Whether the server sent "100 Continue". */
  continued: boolean;
  json: Record<string, string | number>;
}

export function basic(user = starrocks.user, password = starrocks.password): Headers {
  return { authorization: `Basic ${Buffer.from(`${user}:${password}`).toString("base64")}` };
}

/** One request. Under `Expect`, the body is sent only if the server asks for it. */
export function send(
  method: string,
  url: string,
  headers: Headers,
  body: string | Buffer = "",
): Promise<RawReply> {
  const bytes = Buffer.from(body);
  const length = headers["transfer-encoding"] ? {} : { "content-length": bytes.length };
  return new Promise((resolve, reject) => {
    let continued = false;
    const request = http.request(
      url,
      { method, agent: false, headers: { ...basic(), ...length, ...headers } },
      (reply) => {
        text(reply)
          .then((json) =>
            resolve({
              status: reply.statusCode ?? 0,
              location: reply.headers.location,
              continued,
              json: JSON.parse(json || "{}"),
            }),
          )
          .catch(reject)
          .finally(() => request.destroy());
      },
    );
    request.on("error", reject).on("continue", () => {
      continued = true;
      request.end(bytes);
    });
    if (!headers.expect) request.end(bytes);
  });
}

export async function follow(
  method: string,
  url: string,
  headers: Headers,
  body?: string | Buffer,
): Promise<RawReply> {
  const reply = await send(method, url, headers, body);
  return reply.location ? follow(method, reply.location, headers, body) : reply;
}

export const EXPECT = { expect: "100-continue" };

export function loadUrl({ database, name }: TestTable, address = starrocks.feHttp): string {
  return `http://${address}/api/${database}/${name}/_stream_load`;
}

export async function load(
  table: TestTable,
  body: string | Buffer,
  headers: Headers = {},
): Promise<RawReply["json"]> {
  return (await follow("PUT", loadUrl(table), { ...EXPECT, ...headers }, body)).json;
}

export async function loadState({ database }: TestTable, label: string): Promise<unknown> {
  return (await follow("GET", `http://${starrocks.feHttp}/api/${database}/get_load_state?label=${label}`, {}))
    .json.state;
}

/** A table's rows as arrays, in the order of its first column. */
export async function contents(table: TestTable, orderBy?: string): Promise<unknown[][]> {
  return (await table.rows(orderBy)).map(Object.values);
}
