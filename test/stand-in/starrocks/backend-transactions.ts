import type { Engine } from "../engine/engine.ts";
import { ServerError } from "../engine/errors.ts";
import { LabelInUse } from "../engine/transactions.ts";
import type { Request } from "../http/server.ts";
import { errorMessage } from "./error-wording.ts";
import { type BackendConfig, checkSize, existingJobStatus, Load, loadFigures } from "./load.ts";
import { InvalidArgument, parseLoadOptions, parseSeconds } from "./load-options.ts";

interface OpenTransaction {
  load: Load;
  startedAt: number;
  busy: boolean;
  declaredBytes: number;
  receivedBytes: number;
  idleTimer?: NodeJS.Timeout;
}

const DEFAULT_PREPARED_SECONDS = 86_400;

/** The BE's half of `/api/transaction/*`. It knows a transaction only until that is prepared. */
export class TransactionInterface {
  readonly #engine: Engine;
  readonly #config: BackendConfig;
  /** By label alone, whatever the database. */
  readonly #open = new Map<string, OpenTransaction>();

  constructor(engine: Engine, config: BackendConfig) {
    this.#engine = engine;
    this.#config = config;
  }

  async handle(request: Request): Promise<object> {
    for (const [key, { load }] of this.#open)
      if (load.transaction.state !== "PREPARE") this.#open.delete(key);
    const operation = request.parameters[0]?.toLowerCase();
    const label = request.header("label");
    const refusal = (Status: string, Message: string): object => ({ Status, Message, Label: label ?? "" });
    if (label === undefined) return refusal("INVALID_ARGUMENT", "empty label");
    const open = this.#open.get(label);
    if (operation === "begin")
      return open
        ? { ...refusal("LABEL_ALREADY_EXISTS", ""), ExistingJobStatus: "" }
        : this.#begin(request, label);
    if (!open) return refusal("TXN_NOT_EXISTS", `Transaction with label ${label} not exists`);

    const { transaction } = open.load;
    for (const [header, name] of [
      ["db", transaction.table.database],
      ["table", transaction.table.name],
    ] as const) {
      if ((header === "table" && operation !== "load") || request.header(header) === name) continue;
      return refusal(
        "INVALID_ARGUMENT",
        `Request ${header} ${request.header(header) ?? ""} not equal transaction ${header} ${name}`,
      );
    }
    if (operation === "rollback") {
      this.#engine.transactions.abort(transaction, "transaction is aborted by user.");
      return { Status: "OK", Message: "", Label: label, TxnId: -1 };
    }
    if (open.busy) return refusal("TXN_IN_PROCESSING", "Transaction in processing, please retry later");
    const identity = { Label: label, TxnId: transaction.id };
    open.busy = true;
    try {
      return { Status: "OK", Message: "", ...identity, ...(await this.#perform(operation, open, request)) };
    } catch (error) {
      this.#engine.transactions.abort(transaction, errorMessage(error));
      const { outcome } = open.load;
      return {
        ...failure(error),
        ...identity,
        ...(outcome && loadFigures(outcome, open.receivedBytes, open.startedAt)),
      };
    } finally {
      open.busy = false;
      open.idleTimer?.refresh();
    }
  }

  #begin(request: Request, label: string): object {
    try {
      const idleSeconds = parseSeconds(request, "idle_transaction_timeout");
      const load = new Load(
        this.#engine,
        request,
        request.header("db") ?? "",
        request.header("table") ?? "",
        label,
      );
      const open: OpenTransaction = {
        load,
        startedAt: Date.now(),
        busy: false,
        declaredBytes: 0,
        receivedBytes: 0,
      };
      const expire = (): void => {
        if (!open.busy && load.transaction.state === "PREPARE")
          this.#engine.transactions.abort(load.transaction, "idle timeout");
      };
      if (idleSeconds) open.idleTimer = setTimeout(expire, idleSeconds * 1000).unref();
      this.#open.set(label, open);
      return { Status: "OK", Message: "", Label: label, TxnId: load.transaction.id, BeginTxnTimeMs: 0 };
    } catch (error) {
      return { ...failure(error), Label: label, TxnId: -1 };
    }
  }

  async #perform(operation: string | undefined, open: OpenTransaction, request: Request): Promise<object> {
    const { transactions } = this.#engine;
    const { load } = open;
    if (operation === "load") return this.#receive(open, request);
    if (operation !== "prepare" && operation !== "commit")
      throw new InvalidArgument(`unsupport transaction operation ${operation}`);
    const preparedSeconds = parseSeconds(request, "prepared_timeout") ?? DEFAULT_PREPARED_SECONDS;
    await load.finish();
    if (operation === "prepare") transactions.prepare(load.transaction, preparedSeconds);
    else await transactions.commit(load.transaction);
    return loadFigures(load.outcome, open.receivedBytes, open.startedAt);
  }

  async #receive(open: OpenTransaction, request: Request): Promise<object> {
    open.declaredBytes += Number(request.header("content-length") ?? 0);
    checkSize(this.#config, request, open.declaredBytes);
    open.load.plan(request, parseLoadOptions(request, true));
    // The bytes of a request that breaks stay in the transaction.
    const received: Buffer[] = [];
    const body = await request.body(received).catch(() => Buffer.concat(received));
    open.load.bodies.push(body);
    open.receivedBytes += body.length;
    return { LoadBytes: body.length, StreamLoadPlanTimeMs: 0, ReceivedDataTimeMs: 0 };
  }
}

function failure(error: unknown): object {
  const Message = errorMessage(error);
  if (error instanceof LabelInUse)
    return { Status: "LABEL_ALREADY_EXISTS", ExistingJobStatus: existingJobStatus(error.holder), Message };
  if (error instanceof InvalidArgument) return { Status: "INVALID_ARGUMENT", Message };
  const kind = error instanceof ServerError ? error.kind : "runtime";
  return {
    Status: kind === "denied" ? "NOT_AUTHORIZED" : kind === "runtime" ? "INTERNAL_ERROR" : "ANALYSIS_ERROR",
    Message,
  };
}
