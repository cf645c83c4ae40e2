import type { Session } from "../engine/session.ts";
import type { StagedRows, Write } from "../engine/staging.ts";
import { slot, storageName } from "../engine/table.ts";
import { check } from "../sql/validate-table.ts";
import { BackendError } from "./error-wording.ts";
import { mergesOnWrite } from "./parse-table.ts";

export function checkPartialUpdate({ table, values }: Pick<Write, "table" | "values">): void {
  check(mergesOnWrite(table), "Only unique key merge on write support partial update");
  const missing = table.columns.find((column) => column.isKey && !values.has(column));
  check(!missing, `Partial update should include all key columns, missing: ${missing?.name}`);
}

/** A new key is refused in strict mode, and otherwise if a column that is left out cannot be filled. */
export async function requireKnownKeys(
  session: Session,
  { table, values, name }: StagedRows,
  strict: boolean,
): Promise<void> {
  const unfilled = table.columns.find(
    (column) => !values.has(column) && !column.nullable && !column.default && !column.autoIncrement,
  );
  if (!strict && !unfilled) return;
  const keys = table.columns.filter((column) => column.isKey).map((column) => slot(table, column));
  const [fresh, stored] = [
    `SELECT ${keys} FROM ${name} WHERE NOT deletes`,
    `SELECT ${keys} FROM ${storageName(table)}`,
  ];
  const unknown = await session.engine.storage.run(`SELECT 1 FROM (${fresh} EXCEPT ${stored}) LIMIT 1`);
  if (unknown.length === 0) return;
  throw strict
    ? new BackendError("NEW_ROWS_IN_PARTIAL_UPDATE", "Can't append new rows in partial update in strict mode")
    : new BackendError(
        "INVALID_SCHEMA",
        `the unmentioned column \`${unfilled?.name}\` should have default value or be nullable for newly inserted rows in non-strict mode partial update`,
      );
}
