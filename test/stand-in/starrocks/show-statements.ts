import { type StatementHandler, type StatementHandlers, textRows } from "../sql/execute.ts";
import { boundTexts, listText } from "../sql/partition-text.ts";
import { parseTableFilter, showStatements } from "../sql/show-statements.ts";
import { createTableText } from "./create-table-text.ts";
import { typeText } from "./type-text.ts";

function showPartitions(temporary: boolean): StatementHandler {
  return (cursor, session) => {
    const parts = cursor.qualifiedName();
    return () => {
      const { partitioning } = session.table(parts);
      const keys = partitioning.keys.map(({ text }) => text.replaceAll("`", "")).join(", ");
      const type = partitioning.keys[0]?.type.kind.toUpperCase();
      const rows = partitioning.partitions
        .filter((partition) => partition.temporary === temporary)
        .map((partition) => {
          const bounds = boundTexts(partitioning, partition).map(
            (bound) => `types: [${type}]; keys: [${bound ?? "MAXVALUE"}]; `,
          );
          const extent = partition.values
            ? listText(partitioning, partition)
            : partition.range
              ? `[${bounds.join("..")})`
              : "";
          return [partition.name, "NORMAL", keys, extent];
        });
      return textRows(
        ["PartitionName", "State", "PartitionKey", partitioning.kind === "list" ? "List" : "Range"],
        rows,
      );
    };
  };
}

export const SHOW_STATEMENTS: StatementHandlers = {
  ...showStatements(typeText, createTableText),
  "SHOW PARTITIONS FROM": showPartitions(false),
  "SHOW TEMPORARY PARTITIONS FROM": showPartitions(true),
  "SHOW MATERIALIZED VIEWS": (cursor, session) => {
    const [, tables] = parseTableFilter(cursor, session);
    return () =>
      textRows(
        ["id", "database_name", "name", "is_active", "inactive_reason"],
        tables().flatMap(({ id, database, name, view }) =>
          view ? [[id, database, name, String(!view.inactiveReason), view.inactiveReason ?? ""]] : [],
        ),
      );
  },
};
