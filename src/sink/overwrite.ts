import { nameList } from "../database/option-values.ts";
import { quoteName, quoteNames, quoteTable } from "../database/sql-text.ts";
import type { TableName } from "../database/table.ts";
import { watchLabel } from "../stream-load/label-watch.ts";
import { type RowSource, withParquetFolder } from "./files/parquet-folder.ts";
import type { StageStatements } from "./stage-statements.ts";
import { stageSource, withStageTable } from "./stage-table.ts";
import type { WriteJob } from "./write-job.ts";

export interface Overwrite {
  readonly statements: StageStatements;
  readonly scope: "table" | "partitions";
  /** Whether the partitions that receive rows must be named, because the server would not find them. */
  readonly namesPartitions: boolean;
  /** The statement up to its label, such as `INSERT OVERWRITE db.t PARTITION (p)`. */
  opening(partitions: readonly string[] | undefined): string;
}

/**
 * Puts the rows where the server can select them, then replaces the old ones in one INSERT OVERWRITE.
 * A swap of tables would be cheaper, but would take the grants away and leave materialized views inactive.
 */
export function overwriteRows(job: WriteJob, overwrite: Overwrite): Promise<void> {
  const { via, properties } = job.target.settings;
  const chosen = properties.has("partitions") ? nameList(properties.get("partitions") ?? "") : undefined;
  // As in Spark, a dynamic overwrite without rows changes nothing.
  const isDynamic = overwrite.scope === "partitions";
  if (via === "files" && !overwrite.namesPartitions && !(isDynamic && chosen)) {
    return withParquetFolder(job, async (source) => {
      if (isDynamic && source.rows === 0) return;
      const { label, rows } = await replace(job, overwrite, source, chosen);
      job.ledger.noteCommit({ label, rowsLoaded: rows, rowsFiltered: 0, bytes: 0 });
    });
  }
  return withStageTable(job, job.table.name.database, async (stage, staged) => {
    if (isDynamic && !(await holdsRows(job, quoteTable(stage)))) {
      return job.ledger.noteCommit({ ...staged, rowsLoaded: 0, label: undefined });
    }
    const partitions = overwrite.namesPartitions
      ? await filledPartitions(job, stage)
      : isDynamic
        ? undefined
        : chosen;
    const { label } = await replace(job, overwrite, stageSource(job, stage, staged), partitions);
    job.ledger.noteCommit({ ...staged, label });
  });
}

async function replace(
  job: WriteJob,
  { statements, opening }: Overwrite,
  { columns, query }: RowSource,
  partitions: readonly string[] | undefined,
): Promise<{ label: string; rows: number }> {
  // A committed label does not prove that the old rows were replaced too, so a replay runs again.
  const { fixed } = job.labels;
  const firstLabel = fixed !== undefined && (await isFree(job, fixed)) ? fixed : undefined;
  return statements.run(
    (label) => `${opening(partitions)} WITH LABEL ${quoteName(label)} (${quoteNames(columns)}) ${query}`,
    firstLabel,
  );
}

/** Waits out a statement that a dead run left going under `label`. */
async function isFree({ target, signal }: WriteJob, label: string): Promise<boolean> {
  const { protocol, http } = target.loader;
  const watch = { while: ["running", "prepared"], timeoutMs: http.settings.replyTimeoutMs, signal } as const;
  const state = await watchLabel(protocol, { ...target.name, label, headers: {}, bodies: [] }, watch);
  return state !== "committed" && state !== "visible";
}

/** The partitions of a stage table that hold a row. Their names are those of the table that it copies. */
async function filledPartitions(job: WriteJob, stage: TableName): Promise<string[]> {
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
