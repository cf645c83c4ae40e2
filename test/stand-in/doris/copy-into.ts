import { randomUUID } from "node:crypto";
import type { User } from "../engine/accounts.ts";
import type { Engine } from "../engine/engine.ts";
import { messageOf, notImplemented } from "../engine/errors.ts";
import { parseWhole } from "../engine/loading.ts";
import { Session } from "../engine/session.ts";
import type { Reply, Request, Route } from "../http/server.ts";
import type { Cursor } from "../sql/cursor.ts";
import { frontendMessage } from "./error-wording.ts";
import { Load } from "./load.ts";
import { parseLoadOptions } from "./load-options.ts";
import { envelope, rest } from "./rest.ts";

/** Each COPY INTO property, and the load header that means the same. */
const HEADERS: Record<string, string> = {
  "file.type": "format",
  "file.compression": "compress_type",
  "file.column_separator": "column_separator",
  "file.line_delimiter": "line_delimiter",
  "file.strip_outer_array": "strip_outer_array",
  "file.jsonpaths": "jsonpaths",
  "file.json_root": "json_root",
  "copy.strict_mode": "strict_mode",
};

interface StagedFile {
  body: Buffer;
  /** The ids of the tables that it has been copied into. */
  copiedTo: Set<number>;
}

function parseCopy(cursor: Cursor): { parts: string[]; names: string[]; properties: Map<string, string> } {
  cursor.expect("COPY INTO");
  const parts = cursor.qualifiedName();
  if (!cursor.take("FROM @ ~")) throw notImplemented("COPY INTO with columns, a query or an external stage");
  const pattern = cursor.inParentheses(() => cursor.string());
  if (/[*?[]/.test(pattern)) throw notImplemented("wildcards in COPY INTO");
  cursor.expect("PROPERTIES");
  return { parts, names: pattern.replace(/^\{(.*)\}$/s, "$1").split(","), properties: cursor.properties() };
}

/** Each user's internal stage, which only a cluster in cloud mode has. The BE's port plays the object store. */
export class Stages {
  readonly #engine: Engine;
  readonly #files = new Map<string, StagedFile>();
  readonly #signed = new Map<string, string>();

  constructor(engine: Engine) {
    this.#engine = engine;
  }

  frontendRoutes(store: string): Route[] {
    return [
      [/^PUT \/copy\/upload$/, rest(this.#engine, (request, user) => this.#sign(request, user, store))],
      [/^POST \/copy\/query$/, rest(this.#engine, (request, user) => this.#query(request, user))],
    ];
  }

  storeRoute(): Route {
    return [
      /^PUT \/stage\/([^/]+)$/,
      async (request) => {
        const key = this.#signed.get(request.parameters[0] ?? "");
        if (key === undefined) return { status: 403, body: "SignatureDoesNotMatch" };
        if (request.header("authorization")) return { status: 400, body: "Only one auth mechanism allowed" };
        if (!request.header("content-length")) return { status: 411, body: "MissingContentLength" };
        const body = await request.body();
        const known = this.#files.get(key);
        if (!known?.body.equals(body)) this.#files.set(key, { body, copiedTo: new Set() });
        return {};
      },
    ];
  }

  #sign(request: Request, user: User, store: string): Reply {
    const name = request.header("filename");
    if (name === undefined) return envelope("http header must have fileName entry", 403);
    const signature = randomUUID();
    this.#signed.set(signature, `${user.name}/${name}`);
    return { status: 307, headers: { location: `http://${store}/stage/${signature}` } };
  }

  async #query(request: Request, user: User): Promise<Reply> {
    const { sql } = JSON.parse(String(await request.body()));
    try {
      return envelope({ result: await this.#copy(new Session(this.#engine, user), sql), time: 0 });
    } catch (error) {
      return envelope({ code: "1", msg: frontendMessage(error) });
    }
  }

  async #copy(session: Session, sql: string): Promise<object> {
    const { parts, names, properties } = parseWhole(session, sql, parseCopy);
    if (properties.get("copy.async") !== "false") throw notImplemented("an asynchronous COPY INTO");
    const headers = new Map([
      ["read_json_by_line", String(properties.get("file.strip_outer_array") !== "true")],
    ]);
    for (const [key, value] of properties) {
      const header = HEADERS[key];
      if (header) headers.set(header, value);
      else if (key !== "copy.async") throw notImplemented(`the COPY INTO property ${key}`);
    }
    const table = session.table(parts, "INSERT");
    const matched = names.flatMap((name) => this.#files.get(`${session.user.name}/${name}`) ?? []);
    const fresh = matched.filter(({ copiedTo }) => !copiedTo.has(table.id));
    const copyId = randomUUID();
    if (fresh.length === 0) {
      const msg = `No files can be copied, matched ${matched.length} files, filtered ${matched.length} files because files may be loading or loaded`;
      return { copyId, state: "CANCELLED", type: "ETL_RUN_FAIL", msg: frontendMessage(msg) };
    }
    const load = new Load(
      session,
      table,
      `copy_${copyId}`,
      parseLoadOptions((name) => headers.get(name)),
    );
    let verdict = { state: "FINISHED", type: "", msg: "" };
    for (const file of fresh) file.copiedTo.add(table.id);
    try {
      await load.stage(...fresh.map(({ body }) => body));
      await this.#engine.transactions.commit(load.transaction);
    } catch (error) {
      for (const file of fresh) file.copiedTo.delete(table.id);
      this.#engine.transactions.abort(load.transaction, messageOf(error));
      verdict = { state: "CANCELLED", type: "ETL_QUALITY_UNSATISFIED", msg: messageOf(error) };
    }
    const { staged, filtered = 0, unselected = 0, errorUrl = "" } = load.outcome ?? {};
    const counts = {
      loadedRows: `${staged?.accepted ?? 0}`,
      filterRows: `${filtered}`,
      unselectRows: `${unselected}`,
    };
    return { copyId, ...verdict, ...counts, url: errorUrl };
  }
}
