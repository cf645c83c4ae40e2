import { quoteName, quoteNames, quoteTable } from "../database/sql-text.ts";
import type { TableName } from "../database/table.ts";
import { watchLabel } from "../stream-load/label-watch.ts";
import type { StageStatements } from "./stage-statements.ts";
import { columnsToCopy, withStageTable } from "./stage-table.ts";
import type { WriteJob } from "./write-job.ts";

export interface Overwrite {
  readonly statements: StageStatements;
  /** Leaves the table alone when no row comes, as Spark's dynamic overwrite does. */
  readonly onlyWithRows: boolean;
  /** The statement up to its label, such as `INSERT OVERWRITE db.t PARTITION (p)`. */
  opening(stage: TableName): Promise<string>;
}

/**
 * Stages the rows, then replaces the old ones in one INSERT OVERWRITE. A swap of tables would be
 * cheaper, but would take the grants away and leave materialized views inactive.
 */
export function overwriteFromStage(job: WriteJob, overwrite: Overwrite): Promise<void> {
  return withStageTable(job, job.table.name.database, async (stage, staged) => {
    if (overwrite.onlyWithRows && !(await holdsRows(job, quoteTable(stage)))) {
      return job.ledger.noteCommit({ ...staged, rowsLoaded: 0, label: undefined });
    }
    const opening = await overwrite.opening(stage);
    const columns = quoteNames(columnsToCopy(job));
    // A committed label does not prove that the old rows were replaced too, so a replay runs again.
    const { fixed } = job.labels;
    const firstLabel = fixed !== undefined && (await isFree(job, fixed)) ? fixed : undefined;
    const { label } = await overwrite.statements.run(
      (label) =>
        `${opening} WITH LABEL ${quoteName(label)} (${columns}) SELECT ${columns} FROM ${quoteTable(stage)}`,
      firstLabel,
    );
    job.ledger.noteCommit({ ...staged, label });
  });
}

/** Waits out a statement that a dead run left going under `label`. */
async function isFree({ target, signal }: WriteJob, label: string): Promise<boolean> {
  const { protocol, http } = target.loader;
  const watch = { while: ["running", "prepared"], timeoutMs: http.settings.replyTimeoutMs, signal } as const;
  const state = await watchLabel(protocol, { ...target.name, label, headers: {}, bodies: [] }, watch);
  return state !== "committed" && state !== "visible";
}

/** The partitions of a stage table that hold a row. Their names are those of the table that it copies. */
export async function filledPartitions(job: WriteJob, stage: TableName): Promise<string[]> {
  const filled: string[] = [];
  const partitions = await job.target.sql.query(`SHOW PARTITIONS FROM ${quoteTable(stage)}`, {
    signal: job.signal,
  });
  for (const { PartitionName: name } of partitions) {
    if (name && (await holdsRows(job, `${quoteTable(stage)} PARTITION (${quoteName(name)})`)))
      filled.push(name);
  }
  return filled;
}

async function holdsRows({ target, signal }: WriteJob, source: string): Promise<boolean> {
  return (await target.sql.query(`SELECT 1 FROM ${source} LIMIT 1`, { signal })).length > 0;
}
