import { loadAsWhole } from "./load-as-whole.ts";
import { loadInParts } from "./load-in-parts.ts";
import type { WriteJob } from "./write-job.ts";

export function commitsAsWhole({ target, labels }: WriteJob): boolean {
  return target.settings.atomic || labels.fixed !== undefined;
}

/** Adds the job's rows to its table by Stream Load. */
export async function appendByLoads(job: WriteJob): Promise<void> {
  if (!commitsAsWhole(job)) return loadInParts(job);
  const label = job.labels.fixed;
  if (label === undefined || !(await hasCommitted(job, label))) return loadAsWhole(job);
  job.ledger.noteCommit({ label, rowsLoaded: 0, rowsFiltered: 0, bytes: 0 });
}

/** False also when the cluster will not tell: a load under the label then finds out. */
async function hasCommitted({ target, signal }: WriteJob, label: string): Promise<boolean> {
  const state = await target.loader.protocol
    .labelState(target.name.database, label, signal)
    .catch(() => undefined);
  return state === "committed" || state === "visible";
}
