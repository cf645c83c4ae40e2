import { singleName } from "../database/option-values.ts";
import { displayName, quoteName, quoteNames, quoteTable } from "../database/sql-text.ts";
import type { TableColumn, TableName } from "../database/table.ts";
import { InvalidInputError } from "../errors.ts";
import { commitsAsWhole } from "../sink/append.ts";
import { StageStatements } from "../sink/stage-statements.ts";
import { columnsToCopy, withStageTable } from "../sink/stage-table.ts";
import type { WriteJob } from "../sink/write-job.ts";
import { PREFIX } from "./options.ts";

const STAGE_DATABASE = "temp_db";
const AUTO = { minRatio: 60, maxColumns: 4, maxShare: 0.25 };

export function shouldStage(job: WriteJob, use: "always" | "auto" | "never", ratio: number): boolean {
  if (use === "never") return false;
  const obstacle = obstacleToStaging(job);
  if (use === "always") {
    if (obstacle === undefined) return true;
    throw new InvalidInputError(`${PREFIX}write.stage.use is always, but a staged update ${obstacle}.`);
  }
  const updated = updatedColumns(job).length;
  const fewColumns = updated < AUTO.maxColumns && updated < AUTO.maxShare * job.table.columns.length;
  return obstacle === undefined && ratio > AUTO.minRatio && fewColumns;
}

function obstacleToStaging(job: WriteJob): string | undefined {
  const { properties, opColumn, via } = job.target.settings;
  if (job.table.model !== "primary")
    return `needs a Primary Key table, which ${displayName(job.table.name)} is not`;
  if (properties.get("partial_update") !== "true")
    return `needs ${PREFIX}write.properties.partial_update=true`;
  if (opColumn !== undefined || properties.get("columns")?.includes("__op")) return "cannot delete rows";
  if (via !== "stream-load") return `cannot go with ${PREFIX}write.via=${via}`;
  if (properties.has("temporary_partitions")) return "cannot reach temporary partitions";
  if (commitsAsWhole(job)) return "takes two statements, so it cannot be atomic or part of a stream";
  if (updatedColumns(job).length === 0) return "needs a column to update besides the keys";
  return undefined;
}

function updatedColumns({ encoding }: WriteJob): TableColumn[] {
  return encoding.columns.filter(({ isKey }) => !isKey);
}

/** Applies a partial update by one UPDATE from a stage table, then adds the new keys as a load would. */
export async function stagedUpdate(job: WriteJob): Promise<void> {
  const columnMode = job.target.settings.properties.get("partial_update_mode")?.toLowerCase() === "column";
  const statements = await StageStatements.prepare(job, columnMode ? { partial_update_mode: "column" } : {});
  await withStageTable(job, STAGE_DATABASE, async (stage, staged) => {
    if (staged.rowsLoaded === 0) return job.ledger.noteCommit({ ...staged, label: undefined });
    const updated = await statements.run(() => updateStatement(job, stage));
    const rowsUpdated = Math.min(updated.rows, staged.rowsLoaded);
    job.ledger.noteCommit({ ...staged, rowsLoaded: rowsUpdated, label: undefined });
    const { label, rows } = await statements.run((label) => insertStatement(job, stage, label));
    job.ledger.noteCommit({
      rowsLoaded: staged.rowsLoaded - rowsUpdated,
      rowsFiltered: 0,
      bytes: 0,
      label: rows > 0 ? label : undefined,
    });
  });
}

function updateStatement(job: WriteJob, stage: TableName): string {
  const [target, source] = [quoteName(job.table.name.table), quoteName(stage.table)];
  const assignments = updatedColumns(job).map(
    ({ name }) => `${quoteName(name)} = ${source}.${quoteName(name)}`,
  );
  const conditions = [sameKey(job, stage)];
  const version = job.target.settings.properties.get("merge_condition");
  if (version !== undefined) {
    // As in a load, NULL is lower than any value.
    const column = quoteName(singleName(version));
    conditions.push(`(${target}.${column} IS NULL OR ${source}.${column} >= ${target}.${column})`);
  }
  return `UPDATE ${quoteTable(job.table.name)} SET ${assignments.join(", ")} FROM ${quoteTable(stage)} WHERE ${conditions.join(" AND ")}`;
}

function insertStatement(job: WriteJob, stage: TableName, label: string): string {
  const target = quoteTable(job.table.name);
  const columns = quoteNames(columnsToCopy(job));
  const isNew = `NOT EXISTS (SELECT 1 FROM ${target} WHERE ${sameKey(job, stage)})`;
  return `INSERT INTO ${target} WITH LABEL ${quoteName(label)} (${columns}) SELECT ${columns} FROM ${quoteTable(stage)} WHERE ${isNew}`;
}

function sameKey({ table }: WriteJob, stage: TableName): string {
  const keys = table.columns.filter(({ isKey }) => isKey).map(({ name }) => quoteName(name));
  return keys
    .map((key) => `${quoteName(table.name.table)}.${key} = ${quoteName(stage.table)}.${key}`)
    .join(" AND ");
}
