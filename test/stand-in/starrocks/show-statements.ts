import { notImplemented } from "../engine/errors.ts";
import type { Session } from "../engine/session.ts";
import type { Column, Table } from "../engine/table.ts";
import type { Cursor } from "../sql/cursor.ts";
import { type StatementHandler, type StatementHandlers, textRows } from "../sql/execute.ts";
import { parseLike } from "../sql/session-statements.ts";
import { boundTexts, createTableText, listText } from "./create-table-text.ts";
import { typeText } from "./type-text.ts";

/** Parses `[FROM db] [LIKE 'pattern']` into the database's name and the tables that the user may see in it. */
function parseTableFilter(cursor: Cursor, session: Session): [string, () => Table[]] {
  const [database] = session.qualify(cursor.takeAny("FROM", "IN") ? [...cursor.qualifiedName(), ""] : [""]);
  const matches = parseLike(cursor);
  const tables = (): Table[] =>
    [...session.engine.catalog.database(database).tables.values()]
      .filter((table) => matches(table.name) && session.engine.allows(session.user, table))
      .sort((a, b) => (a.name < b.name ? -1 : 1));
  return [database, tables];
}

function showTables(full: boolean): StatementHandler {
  return (cursor, session) => {
    const [database, tables] = parseTableFilter(cursor, session);
    return () =>
      textRows(
        [`Tables_in_${database}`, ...(full ? ["Table_type"] : [])],
        tables().map(({ name, view }) => [name, view ? "VIEW" : "BASE TABLE"]),
      );
  };
}

function defaultText({ default: declared }: Column): string | null {
  return declared ? ("literal" in declared ? declared.literal : declared.call.toUpperCase()) : null;
}

function showColumns(names: string[], keyWords: [string, string]): StatementHandler {
  return (cursor, session) => {
    const parts = cursor.qualifiedName();
    if (cursor.takeAny("FROM", "IN")) parts.unshift(cursor.name());
    return () => {
      const rows = session.table(parts).columns.map((column) => {
        const fields: Record<string, string | null> = {
          Field: column.name,
          Type: typeText(column.type),
          Null: column.nullable ? "YES" : "NO",
          Key: keyWords[column.isKey ? 0 : 1],
          Default: defaultText(column),
          Extra: column.aggregation ?? "",
          Comment: column.comment,
        };
        return names.map((name) => (fields[name] === undefined ? "" : fields[name]));
      });
      return textRows(names, rows);
    };
  };
}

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

const BRIEF_COLUMNS = ["Field", "Type", "Null", "Key", "Default", "Extra"];

export const SHOW_STATEMENTS: StatementHandlers = {
  "SHOW DATABASES": (cursor, { engine, user }) => {
    const matches = parseLike(cursor);
    return () => {
      const names = ["information_schema", ...engine.visibleDatabases(user).map(({ name }) => name)];
      return textRows(
        ["Database"],
        names
          .filter(matches)
          .sort()
          .map((name) => [name]),
      );
    };
  },
  "SHOW TABLES": showTables(false),
  "SHOW FULL TABLES": showTables(true),
  "SHOW CREATE TABLE": (cursor, session) => {
    const parts = cursor.qualifiedName();
    return () => {
      const table = session.table(parts);
      if (table.view) throw notImplemented("SHOW CREATE TABLE for a materialized view");
      return textRows(["Table", "Create Table"], [[table.name, createTableText(table)]]);
    };
  },
  "SHOW COLUMNS FROM": showColumns(BRIEF_COLUMNS, ["YES", "NO"]),
  "SHOW FULL COLUMNS FROM": showColumns(
    ["Field", "Type", "Collation", "Null", "Key", "Default", "Extra", "Privileges", "Comment"],
    ["YES", "NO"],
  ),
  DESC: showColumns(BRIEF_COLUMNS, ["true", "false"]),
  DESCRIBE: showColumns(BRIEF_COLUMNS, ["true", "false"]),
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
