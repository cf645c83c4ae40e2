import { displayName } from "../database/sql-text.ts";
import { messageOf } from "../errors.ts";
import { pause } from "../pause.ts";
import type { LedgerEntry } from "../sink/ledger.ts";
import { loadInParts } from "../sink/load-in-parts.ts";
import type { WriteJob } from "../sink/write-job.ts";
import { LoadError } from "../stream-load/load-error.ts";
import type { LabelState, Load } from "../stream-load/protocol.ts";
import { warn } from "../warn.ts";
import type { DorisLoadProtocol } from "./load-protocol.ts";

export interface CommitPolicy {
  readonly commitRetries: number;
  readonly commitIntervalMs: number;
}

interface Transaction {
  readonly load: Load;
  entry?: LedgerEntry;
}

/** Precommits every load, then commits them in order. A failure aborts all that are still open. */
export async function loadInTwoPhases(
  job: WriteJob,
  protocol: DorisLoadProtocol,
  policy: CommitPolicy,
): Promise<void> {
  const { target, table, ledger, signal } = job;
  const open: Transaction[] = [];

  /** Takes no signal: a cancellation is no reason to commit half of the loads, or to leave any open. */
  async function finish(
    load: Load,
    operation: "commit" | "abort",
  ): Promise<{ state: LabelState | undefined; reason: string }> {
    for (let retries = 0; ; retries++) {
      const reason = await protocol.finish(load, operation).catch(messageOf);
      if (reason === undefined)
        return { state: operation === "commit" ? "committed" : "aborted", reason: "" };
      const state = await protocol.labelState(load.database, load.label).catch(() => undefined);
      if (!mayBeOpen(state) || retries >= policy.commitRetries) return { state, reason };
      await pause(policy.commitIntervalMs, undefined);
    }
  }

  async function commit(load: Load): Promise<void> {
    const first = await finish(load, "commit");
    // A commit that is still on its way loses to an abort, or the abort shows that it won.
    const { state } = mayBeOpen(first.state) ? await finish(load, "abort") : first;
    if (state === "committed" || state === "visible") return;
    const uncertainLabels = state === "aborted" ? [] : [load.label];
    throw new LoadError({
      table: displayName(table.name),
      label: load.label,
      reason: `its commit failed: ${first.reason}`,
      uncertainLabels,
    });
  }

  try {
    await loadInParts(job, async (_, { format, spool, rows }, label) => {
      const load = { ...table.name, ...target.packLoad(format, spool), label, twoPhase: true };
      const transaction: Transaction = { load };
      open.push(transaction);
      const { state, counts } = await target.loader.load(load, signal);
      // The load is kept until the job ends, and its rows must not be.
      load.bodies = [];
      if (state !== "empty")
        transaction.entry = { rowsLoaded: rows, rowsFiltered: 0, ...counts, label, bytes: spool.byteLength };
    });
    signal?.throwIfAborted();
    for (let next = open.shift(); next !== undefined; next = open.shift()) {
      if (next.entry === undefined) continue;
      await ledger.watch(commit(next.load));
      ledger.noteCommit(next.entry);
    }
  } finally {
    for (const [index, { load }] of open.entries()) {
      const { state, reason } = await finish(load, "abort");
      if (!mayBeOpen(state)) continue;
      const labels = open.slice(index).map(({ load }) => load.label);
      warn(
        `The precommitted loads ${labels.join(", ")} stay open until they expire, and never commit: ${reason}`,
      );
      break;
    }
  }
}

function mayBeOpen(state: LabelState | undefined): boolean {
  return state === undefined || state === "running" || state === "prepared";
}
