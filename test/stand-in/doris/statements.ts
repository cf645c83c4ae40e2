import { requireRoot } from "../engine/accounts.ts";
import { notImplemented } from "../engine/errors.ts";
import { findUser, parseUserName } from "../sql/account-statements.ts";
import { type StatementHandler, type StatementHandlers, textRows } from "../sql/execute.ts";
import { boundTexts, valueTexts } from "../sql/partition-text.ts";
import { createTable, parseAlteration } from "../sql/schema-statements.ts";
import { showStatements } from "../sql/show-statements.ts";
import { createTableText, typeText } from "./create-table-text.ts";
import { insert } from "./insert.ts";
import { parseTableDefinition } from "./parse-table.ts";

/** Each privilege, in the engine's terms. */
const PRIVILEGES = {
  SELECT_PRIV: ["SELECT"],
  LOAD_PRIV: ["INSERT", "UPDATE", "DELETE"],
  ALTER_PRIV: ["ALTER"],
  CREATE_PRIV: ["CREATE TABLE"],
  DROP_PRIV: ["DROP"],
};

const grant: StatementHandler = (cursor, session) => {
  const names = cursor.list(() => cursor.expect(...(Object.keys(PRIVILEGES) as (keyof typeof PRIVILEGES)[])));
  cursor.expect("ON");
  const parts = cursor.takeAny("* . * . *", "* . *") ? [] : cursor.qualifiedName();
  const isWide = parts.length === 0 || cursor.take(". *");
  cursor.expect("TO");
  const userName = parseUserName(cursor);
  return () => {
    requireRoot(session.user, "GRANT");
    const table = isWide ? undefined : session.table(parts);
    const database = table?.database ?? parts.at(-1);
    const databaseId = database === undefined ? undefined : session.engine.catalog.database(database).id;
    const privileges = new Set(names.flatMap((name) => PRIVILEGES[name]));
    const { grants } = findUser(session, userName);
    grants.push({ on: "TABLE", databaseId, tableId: table?.id, privileges });
    if (isWide) grants.push({ on: "DATABASE", databaseId, privileges });
  };
};

const alterTable: StatementHandler = (cursor, session) => {
  const table = session.table(cursor.qualifiedName(), "ALTER");
  if (cursor.at("SWAP") || cursor.at("COMMENT")) throw cursor.unexpected();
  if (cursor.take("MODIFY COMMENT")) {
    const comment = cursor.string();
    return () => Object.assign(table, { comment });
  }
  if (!cursor.take("REPLACE WITH TABLE")) return parseAlteration(cursor, session, table);
  const name = cursor.name();
  const keepsOld = !cursor.take("PROPERTIES") || cursor.properties().get("swap") !== "false";
  return async () => {
    const { catalog } = session.engine;
    catalog.swap(table, session.table([table.database, name], "ALTER"));
    if (!keepsOld) await catalog.dropTable(table);
  };
};

function showPartitions(temporary: boolean): StatementHandler {
  return (cursor, session) => {
    const parts = cursor.qualifiedName();
    return () => {
      const { partitioning } = session.table(parts);
      const keys = partitioning.keys.map(({ text }) => text.replaceAll("`", "")).join(", ");
      const types = partitioning.keys.map(({ type }) => type.kind.toUpperCase().replace(/^DATE.*/, "$&V2"));
      const key = (text: unknown): string => `types: [${types.join(", ")}]; keys: [${text ?? "MAXVALUE"}]; `;
      const rows = partitioning.partitions
        .filter((partition) => partition.temporary === temporary)
        .map((partition) => {
          const range = partition.range && `[${boundTexts(partitioning, partition).map(key).join("..")})`;
          const list = partition.values && `[${valueTexts(partitioning, partition).map(key).join(", ")}]`;
          return [partition.name, "NORMAL", keys, range ?? list ?? ""];
        });
      return textRows(["PartitionName", "State", "PartitionKey", "Range"], rows);
    };
  };
}

function lacking(what: string): StatementHandler {
  return () => {
    throw notImplemented(`${what} for Doris`);
  };
}

export const STATEMENTS: StatementHandlers = {
  ...showStatements(typeText, createTableText),
  "SHOW PARTITIONS FROM": showPartitions(false),
  "SHOW TEMPORARY PARTITIONS FROM": showPartitions(true),
  "CREATE TABLE": createTable(parseTableDefinition),
  "ALTER TABLE": alterTable,
  "INSERT INTO": insert(false),
  "INSERT OVERWRITE": insert(true),
  GRANT: grant,
  REVOKE: lacking("REVOKE"),
  "SHOW GRANTS": lacking("SHOW GRANTS"),
  "CREATE MATERIALIZED VIEW": lacking("materialized views"),
};
