import { displayName } from "../database/sql-text.ts";
import { ConnectionError, DatabaseError, InvalidInputError, messageOf } from "../errors.ts";
import { pause } from "../pause.ts";
import { LoadError } from "../stream-load/load-error.ts";
import type { WriteJob } from "./write-job.ts";

/** The client waits this much longer than the server, whose own timeout gives the better error. */
const TIMEOUT_GRACE_MS = 30_000;

/** Runs the statements that carry rows into a table, under the user's session variables. */
export class StageStatements {
  readonly #job: WriteJob;
  readonly #known: ReadonlySet<string>;
  readonly #variables: ReadonlyMap<string, string>;

  private constructor(job: WriteJob, known: ReadonlySet<string>, variables: ReadonlyMap<string, string>) {
    this.#job = job;
    this.#known = known;
    this.#variables = variables;
  }

  /** Sets those of `defaults` that this release has. A wrong variable of the user's fails here, before any row is sent. */
  static async prepare(job: WriteJob, defaults: Readonly<Record<string, string>>): Promise<StageStatements> {
    const { sql, settings } = job.target;
    const { signal } = job;
    const known = new Set(
      (await sql.query("SHOW VARIABLES", { signal })).map((row) => row.Variable_name ?? ""),
    );
    const timeout = String(settings.stageTimeoutS);
    const ours = Object.entries({
      query_timeout: timeout,
      insert_timeout: timeout,
      enable_insert_strict: "true",
      ...defaults,
    });
    const users = [...settings.stageVariables].map(
      ([name, value]) => [name.replaceAll(".", "_"), value] as const,
    );
    const variables = new Map([...ours.filter(([name]) => known.has(name)), ...users]);
    await sql.query("SELECT 1", { signal, variables }).catch((error: unknown) => {
      if (!(error instanceof DatabaseError)) throw error;
      const message = `The server refuses a variable of ${settings.prefix}write.stage.session.*: ${error.message}`;
      throw new InvalidInputError(message, { cause: error });
    });
    return new StageStatements(job, known, variables);
  }

  serverHas(variable: string): boolean {
    return this.#known.has(variable);
  }

  /**
   * Runs a statement that does no harm when repeated, which is how a lost reply is settled.
   * Resolves to the label of the run that worked, and the rows that it changed.
   */
  async run(
    statement: (label: string) => string,
    firstLabel?: string,
  ): Promise<{ label: string; rows: number }> {
    const { target, labels, ledger, signal } = this.#job;
    const { maxRetries, retryIntervalMs, stageTimeoutS } = target.settings;
    const options = {
      signal,
      variables: this.#variables,
      timeoutMs: stageTimeoutS * 1000 + TIMEOUT_GRACE_MS,
    };
    const uncertainLabels: string[] = [];
    for (let label = firstLabel ?? labels.next(); ; label = labels.next()) {
      try {
        signal?.throwIfAborted();
        // A run that was replaced must not put its rows over newer ones.
        await this.#job.microBatch?.confirm();
        uncertainLabels.push(label);
        return { label, rows: await target.sql.execute(statement(label), options) };
      } catch (error) {
        if (error instanceof DatabaseError) uncertainLabels.pop();
        if (error instanceof ConnectionError && uncertainLabels.length <= maxRetries) {
          await pause(retryIntervalMs, signal);
          continue;
        }
        const failure = new LoadError({
          table: displayName(target.name),
          label,
          reason: messageOf(error),
          uncertainLabels,
          cause: error,
        });
        ledger.noteFailure(failure);
        throw failure;
      }
    }
  }
}
