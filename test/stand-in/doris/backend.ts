import { randomUUID } from "node:crypto";
import type { Engine } from "../engine/engine.ts";
import { messageOf, ServerError } from "../engine/errors.ts";
import { Session } from "../engine/session.ts";
import { LabelInUse, type Transaction } from "../engine/transactions.ts";
import { errorLogRoute, loadCounts, STREAM_LOAD } from "../http/loads.ts";
import type { Reply, Request, Route } from "../http/server.ts";
import { tableProperties } from "./create-table-text.ts";
import { BackendError, backendFailure } from "./error-wording.ts";
import { Load } from "./load.ts";
import { invalidArgument, type LoadOptions, parseLoadOptions } from "./load-options.ts";
import { finishTransaction } from "./two-phase-commit.ts";

export const TWO_PHASE = /^PUT \/api\/([^/]+)(?:\/[^/]+)?\/_stream_load_2pc$/;
const MAX_BODY_BYTES = 10_240 * 2 ** 20;
const MAX_JSON_BYTES = 100 * 2 ** 20;
const JOB_STATUSES: Record<string, string> = { PREPARE: "RUNNING", PREPARED: "PRECOMMITTED" };

/** A BE answers every load with HTTP 200, whatever became of it. */
export function backendRoutes(engine: Engine): Route[] {
  return [
    [STREAM_LOAD, (request) => streamLoad(engine, request)],
    [TWO_PHASE, (request) => twoPhase(engine, request)],
    errorLogRoute(engine),
    [/^GET \/api\/health$/, () => ({ body: { status: "OK", msg: "OK" } })],
  ];
}

function openSession(engine: Engine, request: Request): Session {
  const login = request.login(engine);
  if (!login) throw new BackendError("NOT_AUTHORIZED", "no valid Basic authorization");
  if (!login.user)
    throw new ServerError(`Access denied for user '${login.name}@127.0.0.1' (using password: YES)`);
  return new Session(engine, login.user);
}

async function twoPhase(engine: Engine, request: Request): Promise<Reply> {
  try {
    return {
      body: { status: "Success", msg: await finishTransaction(openSession(engine, request), request) },
    };
  } catch (error) {
    const { status, message } = backendFailure(error);
    return { body: { status, msg: message } };
  }
}

function checkSize(request: Request, { format, byLine }: LoadOptions): void {
  const bytes = Number(request.header("content-length") ?? 0);
  if (format === "json" && !byLine && bytes > MAX_JSON_BYTES) {
    throw new BackendError(
      "EXCEEDED_LIMIT",
      `json body size ${bytes} exceed BE's conf \`streaming_load_json_max_mb\` ${MAX_JSON_BYTES}. increase it if you are sure this load is reasonable`,
    );
  }
  if (bytes > MAX_BODY_BYTES)
    throw new BackendError(
      "EXCEEDED_LIMIT",
      `body size ${bytes} exceed BE's conf \`streaming_load_max_mb\` ${MAX_BODY_BYTES}`,
    );
  if (request.header("content-length") === undefined && request.header("transfer-encoding") === undefined)
    throw invalidArgument(
      "content_length is empty and transfer-encoding!=chunked, please set content_length or transfer-encoding=chunked",
    );
}

/** The mode that takes effect. A chunked load's label is dropped without a word. */
function groupCommitMode(request: Request, options: LoadOptions, twoPhases: boolean): string | undefined {
  const mode = request.header("group_commit")?.toLowerCase() ?? "off_mode";
  if (!/^(off|sync|async)_mode$/.test(mode))
    throw invalidArgument("group_commit can only be [async_mode, sync_mode, off_mode]");
  if (mode === "off_mode" || twoPhases || options.partial || options.partitions) return undefined;
  if (request.header("label") && request.header("content-length"))
    throw invalidArgument("label and group_commit can't be set at the same time");
  return mode;
}

/** The rows of an asynchronous group commit show only after the table's interval. */
function commitLater(engine: Engine, transaction: Transaction): void {
  const commit = (): unknown =>
    engine.transactions
      .commit(transaction)
      .catch((error) => engine.transactions.abort(transaction, messageOf(error)));
  setTimeout(commit, Number(tableProperties(transaction.table).group_commit_interval_ms)).unref();
}

async function streamLoad(engine: Engine, request: Request): Promise<Reply> {
  const startedAt = Date.now();
  const [database = "", name = ""] = request.parameters;
  const twoPhases = request.header("two_phase_commit") === "true";
  let label = request.header("label") ?? randomUUID();
  let group: string | undefined;
  let load: Load | undefined;
  let bytes = 0;
  let verdict: object = { Status: "Success", Message: "OK" };
  try {
    const session = openSession(engine, request);
    const options = parseLoadOptions((header) => request.header(header));
    checkSize(request, options);
    group = groupCommitMode(request, options, twoPhases);
    if (group) label = `group_commit_${randomUUID().replaceAll("-", "_")}`;
    const table = engine.catalog.databases.get(database)?.tables.get(name);
    if (!table)
      throw new ServerError(
        engine.catalog.databases.has(database)
          ? `unknown table, tableName=${name}`
          : `unknown database, database=${database}`,
      );
    load = new Load(session, table, label, options);
    const body = await request.body();
    bytes = body.length;
    await load.stage(body);
    if (twoPhases)
      engine.transactions.prepare(
        load.transaction,
        Number(engine.config.stream_load_default_precommit_timeout_second),
      );
    else if (group === "async_mode") commitLater(engine, load.transaction);
    else await engine.transactions.commit(load.transaction);
  } catch (error) {
    verdict =
      error instanceof LabelInUse
        ? labelInUse(error.holder)
        : { Status: "Fail", Message: backendFailure(error).message };
    if (load) engine.transactions.abort(load.transaction, backendFailure(error).message);
  }
  return {
    body: {
      TxnId: load?.transaction.id ?? -1,
      Label: label,
      Comment: request.header("comment") ?? "",
      ...(group ? { GroupCommit: true } : { TwoPhaseCommit: String(twoPhases) }),
      ...verdict,
      ...loadCounts(load?.outcome, bytes, startedAt),
      StreamLoadPutTimeMs: 0,
    },
  };
}

function labelInUse({ label, id, state }: Transaction): object {
  return {
    Status: "Label Already Exists",
    ExistingJobStatus: JOB_STATUSES[state] ?? "FINISHED",
    Message: `[LABEL_ALREADY_EXISTS]TStatus: errCode = 2, detailMessage = Label [${label}] has already been used, relate to txn [${id}]`,
  };
}
