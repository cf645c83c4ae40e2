import type { Table, TableName } from "../database/table.ts";
import type { SaveOptions } from "../sql/connector.ts";
import type { DataFrame } from "../sql/data-frame.ts";
import type { Labels } from "./labels.ts";
import type { Ledger } from "./ledger.ts";
import type { BodyFormat, RowEncoding } from "./row-encoding.ts";
import type { Spool } from "./spool.ts";
import type { WriteTarget } from "./write-target.ts";

/** One write, checked and ready to move rows. */
export interface WriteJob extends SaveOptions {
  readonly target: WriteTarget;
  readonly table: Table;
  /** As the user gave it. */
  readonly frame: DataFrame;
  readonly encoding: RowEncoding;
  readonly labels: Labels;
  readonly ledger: Ledger;
  /** Where the loads go in place of the table. They are awaited until visible, for a statement to read. */
  readonly stage?: TableName;
}

export interface EncodedRows {
  readonly format: BodyFormat;
  readonly spool: Spool;
  rows: number;
}

/** Commits `encoded` under `label`, and enters the result in the ledger. */
export async function commitRows(job: WriteJob, encoded: EncodedRows, label: string): Promise<void> {
  const { target, ledger, signal } = job;
  const { format, spool, rows } = encoded;
  const takeOver = label === job.labels.fixed;
  if (takeOver) await job.microBatch?.confirm();
  const load = { ...(job.stage ?? job.table.name), ...target.packLoad(format, spool), label, rows, takeOver };
  const { state, counts } = await ledger.watch(target.loader.load(load, signal));
  ledger.noteCommit({
    ...(counts ?? { rowsLoaded: rows, rowsFiltered: 0 }),
    label: state === "empty" || !target.loader.protocol.honoursLabel(load) ? undefined : label,
    bytes: spool.byteLength,
  });
  if (state === "committed" && job.stage !== undefined) await target.loader.awaitVisible(load, signal);
}
