import { insertRows } from "./files/insert.ts";
import { loadAsWhole } from "./load-as-whole.ts";
import { moveRows } from "./routes.ts";
import { StageStatements } from "./stage-statements.ts";
import { columnsToCopy, stageSource, withStageTable } from "./stage-table.ts";
import type { WriteJob } from "./write-job.ts";

export function commitsAsWhole({ target, labels }: WriteJob): boolean {
  return target.settings.atomic || labels.fixed !== undefined;
}

/** Adds the job's rows to its table. */
export async function appendRows(job: WriteJob): Promise<void> {
  const { via } = job.target.settings;
  if (via === "files" && insertWouldKeepOldValues(job)) return insertThroughStage(job);
  if (via !== "stream-load" || !commitsAsWhole(job)) return moveRows(job);
  const label = job.labels.fixed;
  if (label === undefined || !(await hasCommitted(job, label))) return loadAsWhole(job);
  job.ledger.noteCommit({ label, rowsLoaded: 0, rowsFiltered: 0, bytes: 0 });
}

/** An INSERT that names only some columns of a Primary Key table is a partial update, asked for or not. */
function insertWouldKeepOldValues(job: WriteJob): boolean {
  const omitsColumns = columnsToCopy(job).length > job.encoding.columns.length;
  return job.table.model === "primary" && omitsColumns && !job.target.settings.partialUpdate;
}

/** The stage table fills in the defaults, so that the INSERT can name every column. */
async function insertThroughStage(job: WriteJob): Promise<void> {
  const statements = await StageStatements.prepare(job, {});
  await withStageTable(job, job.table.name.database, (stage, staged) =>
    insertRows(job, statements, stageSource(job, stage, staged)),
  );
}

/** False also when the cluster will not tell: a load under the label then finds out. */
async function hasCommitted({ target, signal }: WriteJob, label: string): Promise<boolean> {
  const state = await target.loader.protocol
    .labelState(target.name.database, label, signal)
    .catch(() => undefined);
  return state === "committed" || state === "visible";
}
