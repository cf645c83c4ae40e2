import { doris } from "../../support/doris.ts";
import type { TestTable } from "../../support/starrocks.ts";
import { basic, EXPECT, follow, type Headers, loadUrl, type RawReply } from "./raw-http.ts";

export const LOGIN = basic(doris.user, doris.password);

export async function call(
  method: string,
  path: string,
  headers: Headers = {},
  body?: string,
): Promise<Record<string, unknown>> {
  return (await follow(method, `http://${doris.feHttp}${path}`, { ...LOGIN, ...headers }, body)).json;
}

export async function load(
  table: TestTable,
  body: string | Buffer,
  headers: Headers = {},
): Promise<RawReply["json"]> {
  return (await follow("PUT", loadUrl(table, doris.feHttp), { ...LOGIN, ...EXPECT, ...headers }, body)).json;
}

export async function loadState({ database }: TestTable, label: string): Promise<unknown> {
  return (await call("GET", `/api/${database}/get_load_state?label=${label}`)).data;
}
