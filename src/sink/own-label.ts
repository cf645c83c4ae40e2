import { displayName } from "../database/sql-text.ts";
import { InvalidInputError } from "../errors.ts";
import type { MicroBatch } from "../sql/connector.ts";
import type { WriteJob } from "./write-job.ts";

interface Claim {
  readonly table: string;
  hasFailed: boolean;
}

const claims = new WeakMap<MicroBatch, Map<string, Claim>>();

/** Refuses a second write under a micro-batch's label, which would pass for a replay. A failed one may be tried again. */
export async function withOwnLabel<Result>(job: WriteJob, write: () => Promise<Result>): Promise<Result> {
  const { microBatch, labels, target } = job;
  if (microBatch === undefined || labels.fixed === undefined) return write();
  const taken = claims.get(microBatch) ?? new Map<string, Claim>();
  const earlier = taken.get(labels.fixed);
  const claim = { table: displayName(target.name), hasFailed: false };
  if (earlier && !(earlier.hasFailed && earlier.table === claim.table)) {
    throw new InvalidInputError(
      `This micro-batch has already used the label ${labels.fixed}, for ${earlier.table}. Give each of its writes a label prefix of its own.`,
    );
  }
  claims.set(microBatch, taken.set(labels.fixed, claim));
  return write().catch((error: unknown) => {
    claim.hasFailed = true;
    throw error;
  });
}
