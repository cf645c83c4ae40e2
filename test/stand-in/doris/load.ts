import { decompress } from "../engine/decompress.ts";
import { type LoadOutcome, type LoadPlan, Rejections, stageLoad } from "../engine/loading.ts";
import type { Session } from "../engine/session.ts";
import type { Table } from "../engine/table.ts";
import { checkLabel, type Transaction, type TransactionState } from "../engine/transactions.ts";
import type { Value } from "../engine/types.ts";
import { arrowRows } from "./arrow-rows.ts";
import { csvRows } from "./csv-rows.ts";
import { BackendError } from "./error-wording.ts";
import { jsonRows } from "./json-rows.ts";
import type { LoadOptions } from "./load-options.ts";
import { planLoad } from "./load-plan.ts";
import { requireKnownKeys } from "./partial-update.ts";

export function stateName(state: TransactionState): string {
  return state === "PREPARED" ? "PRECOMMITTED" : state;
}

/** One transaction's data on the BE. */
export class Load {
  readonly transaction: Transaction;
  outcome?: LoadOutcome;
  readonly #session: Session;
  readonly #options: LoadOptions;
  readonly #plan: LoadPlan;

  constructor(session: Session, table: Table, label: string, options: LoadOptions) {
    checkLabel(label);
    session.engine.authorize(session.user, table, "INSERT");
    this.#session = session;
    this.#options = options;
    this.#plan = planLoad(session, table, options);
    this.transaction = session.engine.transactions.begin(table, label, options.timeoutSeconds);
  }

  /** Reads the bodies and stages their rows. Throws if the load must not commit. */
  async stage(...compressed: Buffer[]): Promise<void> {
    const session = this.#session;
    const { codec, strict, filterRatio } = this.#options;
    const bodies = await Promise.all(compressed.map((body) => decompress(body, codec)));
    const rejections = new Rejections();
    this.outcome = await stageLoad(session, this.#plan, this.#rows(bodies, rejections), rejections);
    const { staged, total, filtered, unselected } = this.outcome;
    session.engine.transactions.attach(this.transaction, staged);
    if (filtered / (total - unselected) > filterRatio)
      throw new BackendError("DATA_QUALITY_ERROR", "too many filtered rows");
    if (staged.partial) await requireKnownKeys(session, staged, strict);
  }

  *#rows(bodies: Buffer[], rejections: Rejections): Iterable<Value[]> {
    const [session, plan, options] = [this.#session, this.#plan, this.#options];
    for (const body of bodies) {
      if (options.format === "arrow") yield* arrowRows(body, plan.inputs);
      else if (options.format === "json") yield* jsonRows(session, body, plan, options, rejections);
      else yield* csvRows(session, body, plan.inputs, options, rejections);
    }
  }
}
