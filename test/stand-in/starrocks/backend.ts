import { randomUUID } from "node:crypto";
import type { Engine } from "../engine/engine.ts";
import { LabelInUse } from "../engine/transactions.ts";
import { errorLogRoute, STREAM_LOAD } from "../http/loads.ts";
import type { Reply, Request, Route } from "../http/server.ts";
import { TransactionInterface } from "./backend-transactions.ts";
import { errorMessage } from "./error-wording.ts";
import { authenticate, type BackendConfig, checkSize, existingJobStatus, Load, loadFigures } from "./load.ts";
import { parseLoadOptions } from "./load-options.ts";

export const TRANSACTION = /^(?:POST|PUT) \/api\/transaction\/([^/]+)$/;

/** A BE answers every load with HTTP 200, whatever became of it. */
export function backendRoutes(engine: Engine): Route[] {
  const config: BackendConfig = { streaming_load_max_mb: 10_240, streaming_load_max_batch_size_mb: 100 };
  const transactions = new TransactionInterface(engine, config);
  return [
    [STREAM_LOAD, (request) => streamLoad(engine, config, request)],
    [TRANSACTION, async (request) => ({ body: await transactions.handle(request) })],
    errorLogRoute(engine),
    [/^POST \/api\/update_config$/, (request) => updateConfig(engine, config, request)],
    [/^GET \/api\/health$/, () => ({ body: { status: "OK", msg: "To Be Added" } })],
  ];
}

async function streamLoad(engine: Engine, config: BackendConfig, request: Request): Promise<Reply> {
  const startedAt = Date.now();
  const [database = "", table = ""] = request.parameters;
  const label = request.header("label") ?? randomUUID();
  let load: Load | undefined;
  let bytes = 0;
  let verdict: object = { Status: "Success", Message: "OK" };
  try {
    checkSize(config, request, Number(request.header("content-length") ?? 0));
    load = new Load(engine, request, database, table, label);
    load.plan(request, parseLoadOptions(request, false));
    const body = await request.body();
    bytes = body.length;
    load.bodies.push(body);
    await load.finish();
    await engine.transactions.commit(load.transaction);
  } catch (error) {
    const Message = errorMessage(error);
    if (load) engine.transactions.abort(load.transaction, Message);
    verdict =
      error instanceof LabelInUse
        ? { Status: "Label Already Exists", ExistingJobStatus: existingJobStatus(error.holder), Message }
        : { Status: "Fail", Message };
  }
  return {
    body: {
      TxnId: load?.transaction.id ?? -1,
      Label: label,
      ...verdict,
      ...loadFigures(load?.outcome, bytes, startedAt),
    },
  };
}

function updateConfig(engine: Engine, config: BackendConfig, request: Request): Reply {
  authenticate(engine, request);
  const [[name, value] = [""]] = request.query;
  if (!Object.hasOwn(config, name))
    return { body: { status: "BAD", msg: `set ${name}=${value} failed, reason: '${name}' is not found` } };
  config[name as keyof BackendConfig] = Number(value);
  return { body: { status: "OK", msg: "" } };
}
