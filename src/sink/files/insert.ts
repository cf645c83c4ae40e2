import { nameList } from "../../database/option-values.ts";
import { quoteName, quoteNames, quoteTable } from "../../database/sql-text.ts";
import type { StageStatements } from "../stage-statements.ts";
import type { WriteJob } from "../write-job.ts";
import type { RowSource } from "./parquet-folder.ts";

/** Adds the source's rows to the job's table, or its stage table, by one labelled INSERT. */
export async function insertRows(
  job: WriteJob,
  statements: StageStatements,
  source: RowSource,
): Promise<void> {
  if (source.rows === 0) return;
  const into = job.stage ?? job.table.name;
  const partitions = job.target.settings.properties.get("partitions");
  const within = partitions === undefined ? "" : ` PARTITION (${quoteNames(nameList(partitions))})`;
  const { label, rows = source.rows } = await statements.runOnce(
    into,
    (label) =>
      `INSERT INTO ${quoteTable(into)}${within} WITH LABEL ${quoteName(label)} (${quoteNames(source.columns)}) ${source.query}`,
  );
  job.ledger.noteCommit({ label, rowsLoaded: rows, rowsFiltered: 0, bytes: 0 });
}
