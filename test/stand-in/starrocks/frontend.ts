import type { User } from "../engine/accounts.ts";
import type { Engine } from "../engine/engine.ts";
import { messageOf, notImplemented, ServerError } from "../engine/errors.ts";
import { STREAM_LOAD } from "../http/loads.ts";
import type { Reply, Request, Route } from "../http/server.ts";
import type { QueryPlans } from "../reads/query-plans.ts";
import { TRANSACTION } from "./backend.ts";
import { authenticate } from "./load.ts";
import { queryPlan, tableSchema } from "./read-routes.ts";

export interface Topology {
  /** Each is `host:port`. `leader` is missing on the leader itself. */
  backend: string;
  leader?: string;
}

type Handler = (request: Request, user: User) => Reply | Promise<Reply>;

/** An FE answers a load from its headers alone. */
export function frontendRoutes(engine: Engine, plans: QueryPlans, { backend, leader }: Topology): Route[] {
  const guarded =
    (handle: Handler, failure: (message: string) => object): Route[1] =>
    async (request) => {
      try {
        if (!request.login(engine)) throw new ServerError("Need auth information.", "denied");
        return await handle(request, authenticate(engine, request));
      } catch (error) {
        if (!(error instanceof ServerError) || error.kind !== "denied")
          return { body: failure(messageOf(error)) };
        return {
          status: 401,
          headers: { "www-authenticate": 'Basic realm=""' },
          body: restFailure(error.message),
        };
      }
    };
  const onLeader = (handle: Handler): Handler => (leader ? (request) => redirect(request, leader) : handle);
  const exception = (message: string): object =>
    loadFailure(`class com.starrocks.common.StarRocksException: ${message}`);
  return [
    [STREAM_LOAD, guarded((request, user) => streamLoad(engine, request, user, backend), loadFailure)],
    [
      TRANSACTION,
      guarded(
        onLeader((request) => transaction(engine, request, backend)),
        exception,
      ),
    ],
    [
      /^GET \/api\/([^/]+)\/get_load_state$/,
      guarded(
        onLeader((request) => loadState(engine, request)),
        restFailure,
      ),
    ],
    [
      /^(?:GET|POST) \/api\/([^/]+)\/([^/]+)\/_query_plan$/,
      guarded((request, user) => queryPlan(engine, plans, request, user), restFailure),
    ],
    [
      /^GET \/api\/([^/]+)\/([^/]+)\/_schema$/,
      guarded((request, user) => tableSchema(engine, request, user), restFailure),
    ],
    [/^GET \/api\/health$/, () => ({ body: { online_backend_num: 1, total_backend_num: 1, status: "OK" } })],
    [/^GET \/$/, () => ({ status: 401, headers: { "www-authenticate": 'Basic realm=""' } })],
  ];
}

function restFailure(message: string): object {
  return { status: "FAILED", code: "1", msg: message, message };
}

function loadFailure(message: string): object {
  return { Status: "FAILED", Message: message };
}

/** Some releases decode the path and cannot write what is not ASCII back into the header. */
function redirect({ target }: Request, address: string): Reply {
  const path = target.replace(/(%[89a-f][0-9a-f])+/gi, (encoded) =>
    "?".repeat(decodeURIComponent(encoded).length),
  );
  return { status: 307, headers: { location: `http://${address}${path}` } };
}

function streamLoad(engine: Engine, request: Request, user: User, backend: string): Reply {
  if (request.header("expect")?.toLowerCase() !== "100-continue") {
    throw new ServerError("class com.starrocks.common.DdlException: There is no 100-continue header");
  }
  const [database = "", name = ""] = request.parameters;
  const table = engine.catalog.databases.get(database)?.tables.get(name);
  if (table) engine.authorize(user, table, "INSERT");
  return redirect(request, backend);
}

function loadState(engine: Engine, request: Request): Reply {
  const [database = ""] = request.parameters;
  const label = request.query.get("label");
  if (!label) throw new ServerError("No label selected");
  if (!engine.catalog.databases.has(database))
    throw new ServerError(`unknown database, database=${database}`);
  const found = engine.transactions.find(database, label);
  return {
    body: {
      state: found?.state ?? "UNKNOWN",
      reason: found?.abortReason ?? "",
      status: "OK",
      code: "0",
      msg: "Success",
      message: "OK",
    },
  };
}

/** The leader ends a prepared transaction itself, and sends everything else to the BE. */
async function transaction(engine: Engine, request: Request, backend: string): Promise<Reply> {
  const [operation = ""] = request.parameters;
  const [database, label] = [request.header("db"), request.header("label")];
  if (!/^(begin|load|prepare|commit|rollback)$/.test(operation))
    throw new ServerError(`Unknown transaction operation: ${operation}`);
  if (request.header("transaction_type") || request.header("channel_num"))
    throw notImplemented("multi-table and multi-channel transactions");
  if (database === undefined) throw new ServerError("No database selected.");
  if (label === undefined) throw new ServerError("Empty label.");
  if (!engine.catalog.databases.has(database)) throw new ServerError(`Database[${database}] does not exist.`);
  if (operation === "begin") return redirect(request, backend);

  const found = engine.transactions.find(database, label);
  if (!found) throw new ServerError(`No transaction found with db[${database}] and label[${label}]`);
  const { state, id } = found;
  if (state === "PREPARE" || operation === "load" || operation === "prepare")
    return redirect(request, backend);
  const done = (Message: string): Reply => ({ body: { Status: "OK", Message, TxnId: id, Label: label } });
  const committing = operation === "commit";
  if (state === "PREPARED") {
    if (committing) await engine.transactions.commit(found);
    else engine.transactions.abort(found, "User Aborted");
    return done("");
  }
  if (committing === (state === "ABORTED"))
    throw new ServerError(
      `Can not ${committing ? "commit" : "abort"} ${state} transaction ${id}, label is ${label}`,
    );
  return done(`Transaction ${id} has already ${committing ? "committed" : "aborted"}, label is ${label}`);
}
