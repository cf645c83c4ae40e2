import type { User } from "../engine/accounts.ts";
import { decompress } from "../engine/decompress.ts";
import type { Engine } from "../engine/engine.ts";
import { ServerError } from "../engine/errors.ts";
import { type LoadOutcome, type LoadPlan, Rejections, stageLoad } from "../engine/loading.ts";
import { Session } from "../engine/session.ts";
import { checkLabel, type Transaction } from "../engine/transactions.ts";
import type { Value } from "../engine/types.ts";
import { loadCounts } from "../http/loads.ts";
import type { Request } from "../http/server.ts";
import { csvRows } from "./csv-rows.ts";
import { jsonRows } from "./json-rows.ts";
import { type LoadOptions, parseFilterRatio, parseTimeout } from "./load-options.ts";
import { planLoad } from "./load-plan.ts";

/** The BE settings that `/api/update_config` may change. */
export interface BackendConfig {
  streaming_load_max_mb: number;
  streaming_load_max_batch_size_mb: number;
}

export function authenticate(engine: Engine, request: Request): User {
  const login = request.login(engine);
  if (!login) throw new ServerError("no valid Basic authorization", "runtime");
  if (!login.user) throw new ServerError(`Access denied for ${login.name}@127.0.0.1`, "denied");
  return login.user;
}

/** Only the declared length counts, so this sees compressed sizes and misses chunked bodies. */
export function checkSize(config: BackendConfig, request: Request, bytes: number): void {
  const limit = config.streaming_load_max_mb * 2 ** 20;
  if (bytes > limit) {
    throw new ServerError(
      `body size ${bytes} exceed limit: ${limit}. You can increase the limit by setting streaming_load_max_mb in be.conf.`,
      "runtime",
    );
  }
  const jsonLimit = config.streaming_load_max_batch_size_mb * 2 ** 20;
  const limited =
    request.header("format")?.toLowerCase() === "json" &&
    request.header("ignore_json_size")?.toLowerCase() !== "true";
  if (limited && bytes > jsonLimit) {
    throw new ServerError(
      `The size of this batch exceed the max size [${jsonLimit}]  of json type data  data [ ${bytes} ]. Set ignore_json_size to skip the check, although it may lead huge memory consuming.`,
      "runtime",
    );
  }
}

/** One transaction's data on the BE: one body for a plain load, any number for the transaction interface. */
export class Load {
  readonly transaction: Transaction;
  readonly bodies: Buffer[] = [];
  readonly #session: Session;
  #planned?: { options: LoadOptions; plan: LoadPlan; filterRatio: number };
  #outcome?: LoadOutcome;

  constructor(engine: Engine, request: Request, database: string, tableName: string, label: string) {
    this.#session = new Session(engine, authenticate(engine, request));
    checkLabel(label);
    const table = engine.catalog.databases.get(database)?.tables.get(tableName);
    if (!table)
      throw new ServerError(
        engine.catalog.databases.has(database)
          ? `unknown table "${database}.${tableName}"`
          : `unknown database, database=${database}`,
      );
    engine.authorize(this.#session.user, table, "INSERT");
    this.transaction = engine.transactions.begin(table, label, parseTimeout(request));
  }

  /** The first request makes the plan, and later ones must ask for the same. */
  plan(request: Request, options: LoadOptions): void {
    this.#planned ??= {
      options,
      plan: planLoad(this.#session, this.transaction.table, options),
      filterRatio: parseFilterRatio(request),
    };
    if (JSON.stringify(options) !== JSON.stringify(this.#planned.options))
      throw new ServerError("load request not equal last.", "runtime");
  }

  /** Reads the bodies and stages their rows. Throws if the load must not commit. */
  async finish(): Promise<void> {
    if (!this.#planned)
      throw new ServerError(`transaction ${this.transaction.label} hasn't send any data yet`, "runtime");
    const { engine } = this.#session;
    const { options, plan, filterRatio } = this.#planned;
    const bodies = await Promise.all(this.bodies.splice(0).map((body) => decompress(body, options.codec)));
    const rejections = new Rejections();
    function* json(): Iterable<Value[]> {
      for (const body of bodies) yield* jsonRows(body, plan.inputs, options, rejections);
    }
    const rows =
      options.format === "json"
        ? json()
        : csvRows(this.#session, Buffer.concat(bodies), plan.inputs, options, rejections);
    this.#outcome = await stageLoad(this.#session, plan, rows, rejections);
    const { staged, total, filtered, unselected } = this.#outcome;
    engine.transactions.attach(this.transaction, staged);
    if (filtered / (total - unselected) > filterRatio)
      throw new ServerError("too many filtered rows", "runtime");
    if (staged.accepted === 0 && engine.config.empty_load_as_error) {
      throw new ServerError(
        "No partitions have data available for loading. If you are sure there may be no data to be loaded, you can use `ADMIN SET FRONTEND CONFIG ('empty_load_as_error' = 'false')` to ensure such load jobs can succeed",
        "runtime",
      );
    }
  }

  get outcome(): LoadOutcome | undefined {
    return this.#outcome;
  }
}

export function loadFigures(outcome: LoadOutcome | undefined, bytes: number, startedAt: number): object {
  return { ...loadCounts(outcome, bytes, startedAt), StreamLoadPlanTimeMs: 0 };
}

export function existingJobStatus({ state }: Transaction): string {
  return state === "COMMITTED" || state === "VISIBLE" ? "FINISHED" : "RUNNING";
}
