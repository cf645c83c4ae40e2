import type { Engine } from "./engine.ts";
import { messageOf, ServerError } from "./errors.ts";
import { mergeStatements } from "./merge.ts";
import type { StagedRows } from "./staging.ts";
import type { Table } from "./table.ts";

export type TransactionState = "PREPARE" | "PREPARED" | "COMMITTED" | "VISIBLE" | "ABORTED";

export interface Transaction {
  readonly id: number;
  readonly label: string;
  readonly table: Table;
  state: TransactionState;
  abortReason?: string;
  staged?: StagedRows;
  timer?: NodeJS.Timeout;
  finishedAt?: number;
  published?: Promise<void>;
}

export class LabelInUse extends ServerError {
  readonly holder: Transaction;

  constructor(holder: Transaction) {
    super(`Label [${holder.label}] has already been used.`, "runtime");
    this.holder = holder;
  }
}

export function checkLabel(label: string): void {
  if (!/^[-\w]{1,128}$/.test(label))
    throw new ServerError(`Label format error. regex: ^[-\\w]{1,128}$, label: ${label}`, "runtime");
}

const MAX_TIMER_MS = 2 ** 31 - 1;

/** Labels and the life of each load: open, perhaps prepared, then visible or aborted. */
export class Transactions {
  readonly #engine: Engine;
  readonly #byDatabase = new Map<number, Map<string, Transaction>>();
  readonly #superseded = new Map<number, Transaction>();
  #lastId = 1000;
  #lastCleaned = Date.now();

  constructor(engine: Engine) {
    this.#engine = engine;
  }

  find(database: string, label: string): Transaction | undefined {
    return this.#labels(database).get(label);
  }

  /** Also finds an aborted transaction whose label has been used again. */
  findById(database: string, id: number): Transaction | undefined {
    const superseded = this.#superseded.get(id);
    return superseded?.table.database === database
      ? superseded
      : this.all(database).find((one) => one.id === id);
  }

  all(database: string): Transaction[] {
    return [...this.#labels(database).values()];
  }

  begin(table: Table, label: string, timeoutSeconds: number): Transaction {
    const labels = this.#labels(table.database);
    const holder = labels.get(label);
    if (holder && holder.state !== "ABORTED") throw new LabelInUse(holder);
    const limit = Number(this.#engine.config.max_running_txn_num_per_db);
    const running = this.all(table.database).filter(({ finishedAt }) => finishedAt === undefined).length;
    if (running >= limit) {
      const { id } = this.#engine.catalog.database(table.database);
      throw new ServerError(
        `current running txns on db ${id} is ${running}, larger than limit ${limit}`,
        "runtime",
      );
    }
    const transaction: Transaction = { id: ++this.#lastId, label, table, state: "PREPARE" };
    if (holder) this.#superseded.set(holder.id, holder);
    labels.delete(label);
    labels.set(label, transaction);
    this.#abortAfter(transaction, timeoutSeconds);
    return transaction;
  }

  /** Gives a transaction its rows, which it drops when it ends. */
  attach(transaction: Transaction, staged: StagedRows): void {
    transaction.staged = staged;
    if (transaction.state === "ABORTED") this.#dropRows(transaction);
  }

  prepare(transaction: Transaction, timeoutSeconds: number): void {
    this.#requireNotAborted(transaction);
    transaction.state = "PREPARED";
    this.#abortAfter(transaction, timeoutSeconds);
  }

  /** Applies the rows, after the `before` statements and as one change with them. */
  async commit(transaction: Transaction, before: readonly string[] = []): Promise<void> {
    if (!this.#engine.catalog.exists(transaction.table)) {
      this.abort(transaction, `table ${transaction.table.name} has been dropped`);
    }
    this.#requireNotAborted(transaction);
    transaction.published ??= this.#publish(transaction, before);
    await transaction.published;
  }

  /** Does nothing to a transaction that has committed or ended. */
  abort(transaction: Transaction, reason: string): void {
    if (transaction.state !== "PREPARE" && transaction.state !== "PREPARED") return;
    transaction.abortReason = reason;
    this.#finish(transaction, "ABORTED");
  }

  async #publish(transaction: Transaction, before: readonly string[]): Promise<void> {
    const { staged } = transaction;
    transaction.state = "COMMITTED";
    try {
      await this.#engine.storage.write([...before, ...(staged ? mergeStatements(staged) : [])]);
      this.#finish(transaction, "VISIBLE");
    } catch (error) {
      transaction.abortReason = messageOf(error);
      this.#finish(transaction, "ABORTED");
      throw error;
    }
  }

  #requireNotAborted({ state, id, abortReason }: Transaction): void {
    if (state === "ABORTED") throw new ServerError(`transaction ${id} is aborted: ${abortReason}`, "runtime");
  }

  #abortAfter(transaction: Transaction, seconds: number): void {
    clearTimeout(transaction.timer);
    const expire = (): void => this.abort(transaction, "timeout by txn manager");
    transaction.timer = setTimeout(expire, Math.min(seconds * 1000, MAX_TIMER_MS)).unref();
  }

  #finish(transaction: Transaction, state: TransactionState): void {
    clearTimeout(transaction.timer);
    transaction.state = state;
    transaction.finishedAt = Date.now();
    this.#dropRows(transaction);
  }

  #dropRows(transaction: Transaction): void {
    if (transaction.staged) void this.#engine.storage.drop(transaction.staged.name);
    transaction.staged = undefined;
  }

  #labels(database: string): Map<string, Transaction> {
    this.#forgetOldLabels();
    const { id } = this.#engine.catalog.database(database);
    const labels = this.#byDatabase.get(id) ?? new Map<string, Transaction>();
    this.#byDatabase.set(id, labels);
    return labels;
  }

  #forgetOldLabels(): void {
    const { label_clean_interval_second, label_keep_max_second, label_keep_max_num } = this.#engine.config;
    const now = Date.now();
    if (now - this.#lastCleaned < Number(label_clean_interval_second) * 1000) return;
    this.#lastCleaned = now;
    for (const labels of this.#byDatabase.values()) {
      for (const { label, finishedAt } of labels.values()) {
        if (finishedAt === undefined) continue;
        const expired = now - finishedAt > Number(label_keep_max_second) * 1000;
        if (expired || labels.size > Number(label_keep_max_num)) labels.delete(label);
      }
    }
  }
}
