import { randomUUID } from "node:crypto";
import { notImplemented } from "../engine/errors.ts";
import { selectPartitions } from "../engine/partitions.ts";
import type { Write } from "../engine/staging.ts";
import { checkLabel } from "../engine/transactions.ts";
import { insertedRows, parseInsertSource, receivingPartitions, runWrite } from "../sql/data-statements.ts";
import type { StatementHandler } from "../sql/execute.ts";
import { inspectFiles } from "../sql/files.ts";
import { parsePartitionNames } from "../sql/parse-query.ts";
import { check } from "../sql/validate-table.ts";
import { mergesOnWrite, sequenceColumn } from "./parse-table.ts";
import { checkPartialUpdate, requireKnownKeys } from "./partial-update.ts";

/** A column list never makes a partial update by itself: the other columns get their defaults. */
export function insert(overwrite: boolean): StatementHandler {
  return (cursor, session) => {
    if (overwrite) cursor.expect("TABLE");
    const parts = cursor.qualifiedName();
    const detects = overwrite && cursor.take("PARTITION ( * )");
    const named = parsePartitionNames(cursor);
    const label = cursor.take("WITH LABEL") ? cursor.name() : `label_${randomUUID().replaceAll("-", "_")}`;
    const listed = cursor.at("(") && !cursor.at("( SELECT") ? cursor.names() : undefined;
    const source = parseInsertSource(cursor);
    return async () => {
      checkLabel(label);
      const table = session.table(parts, "INSERT");
      const { partitioning } = table;
      if (!Array.isArray(source)) await inspectFiles(session, source);
      const rows = insertedRows(session, table, listed, source);
      // An overwrite fills copies of the partitions that exist, and by default creates no others.
      const existing = { names: selectPartitions(partitioning).map(({ name }) => name), temporary: false };
      const isConfined = overwrite && !session.variable("enable_auto_create_when_overwrite");
      const write: Write = {
        table,
        ...rows,
        partitions: named ?? (isConfined ? existing : undefined),
        partial: !!session.variable("enable_unique_key_partial_update") && !!listed && mergesOnWrite(table),
        mergeCondition: sequenceColumn(table),
      };
      if (write.partial && overwrite) throw notImplemented("an overwrite that is a partial update");
      if (write.partial) checkPartialUpdate(write);
      const sequence = write.mergeCondition;
      check(
        !sequence || write.partial || rows.values.has(sequence),
        `Table ${table.name} has sequence column, need to specify the sequence column`,
      );
      if (sequence && !rows.values.has(sequence)) write.mergeCondition = undefined;
      if (write.partial) {
        return runWrite(session, label, write, async (staged) => {
          await requireKnownKeys(session, staged, !!session.variable("enable_insert_strict"));
          return [];
        });
      }
      if (!overwrite) return runWrite(session, label, write);
      return runWrite(session, label, write, async (staged) =>
        detects && partitioning.kind !== "none"
          ? receivingPartitions(session, staged)
          : selectPartitions(partitioning, named),
      );
    };
  };
}
