import { cast } from "../sql/casts.ts";
import { type Scope, type Typed, translateExpression } from "../sql/translate-expression.ts";
import type { RejectionWording } from "./dialect.ts";
import { duckType, stringSql, valueSql } from "./duck-values.ts";
import { ServerError } from "./errors.ts";
import {
  createMissingPartitions,
  inPartitions,
  type PartitionNames,
  selectPartitions,
} from "./partitions.ts";
import type { Session } from "./session.ts";
import { type Column, slot, storageName, type Table } from "./table.ts";
import { DATETIME, INTEGER_BITS, type IntegerKind, isNumeric, isSketch, isText, VARCHAR } from "./types.ts";

/** Rows on their way into a table, from a load or a statement. */
export interface Write {
  table: Table;
  /** A DuckDB FROM clause, perhaps with a WHERE. Its order decides which of two rows with one key is later. */
  from: string;
  /** The columns that the rows supply. The rest get defaults or, under `partial`, keep their stored values. */
  values: Map<Column, Typed>;
  /** SQL that is true for a row that deletes its key. */
  deletes?: string;
  partial?: boolean;
  /** A row applies only where this column is not below the stored one. */
  mergeCondition?: Column;
  partitions?: PartitionNames;
}

export interface StagedRows extends Write {
  /** The DuckDB table that holds the accepted rows until the commit. */
  name: string;
  accepted: number;
  rejected: number;
  /** Error log lines for the first rejected rows. */
  samples: string[];
}

export const MAX_SAMPLES = 50;
const MAX_PRIMARY_KEY_BYTES = 128;

/** The scope in which a table's own expressions are read: generated columns and partition keys. */
export function tableScope(table: Pick<Table, "columns">): Scope {
  return { columns: table.columns.map((column) => ({ ...column, qualifier: [], sql: slot(table, column) })) };
}

/** Computes every column of every row, and sets aside the rows that the table cannot hold. */
export async function stageRows(session: Session, write: Write): Promise<StagedRows> {
  const { storage } = session.engine;
  const { table } = write;
  const name = storage.newName("staged");
  const stored = table.columns
    .filter((column) => !column.generated)
    .map(
      (column) =>
        `${storedSql(session, write.values.get(column) ?? defaultValue(session, write, column), column)} AS ${slot(table, column)}`,
    );
  const all = table.columns.map((column) => {
    if (!column.generated) return slot(table, column);
    const value = translateExpression(session, column.generated.expression, tableScope(table));
    return `${storedSql(session, value, column)} AS ${slot(table, column)}`;
  });
  const problem = problemSql(write, session.engine.dialect.rejections);
  try {
    await storage.run(
      `CREATE TABLE ${name} AS SELECT ${all}, deletes FROM (SELECT ${stored}, ${write.deletes ?? false} AS deletes FROM ${write.from})`,
      session.signal,
    );
    const [[total, rejected, keyBytes] = []] = await storage.run(
      `SELECT count(*), count(${problem}), max(${primaryKeyBytes(table)})::BIGINT FROM ${name}`,
    );
    if (Number(keyBytes) > MAX_PRIMARY_KEY_BYTES)
      throw new ServerError("primary key size exceed the limit.", "runtime");
    const samples = Number(rejected) > 0 ? await removeRejected(session, write, name, problem) : [];
    if (table.partitioning.automatic && !write.partitions)
      await createMissingPartitions(storage, table.partitioning, name);
    return {
      ...write,
      name,
      accepted: Number(total) - Number(rejected),
      rejected: Number(rejected),
      samples,
    };
  } catch (error) {
    await storage.drop(name);
    throw error;
  }
}

function storedSql(session: Session, value: Typed, column: Column): string {
  return `(${cast(session, value, column.type).sql})::${duckType(column.type)}`;
}

export function defaultValue(
  session: Session,
  { table, partial }: Pick<Write, "table" | "partial">,
  column: Column,
): Typed {
  const { type, default: declared } = column;
  if (column.autoIncrement) return { sql: `nextval('${storageName(table)}_ids')`, type };
  if (declared && "literal" in declared) return { sql: stringSql(declared.literal), type: VARCHAR };
  if (declared?.call === "uuid") return { sql: "uuid()::VARCHAR", type: VARCHAR };
  if (declared) return { sql: valueSql(DATETIME, session.localTime()), type: DATETIME };
  if (column.nullable) return { sql: "NULL", type };
  if (!partial) throw new ServerError(`Column has no default value. column: ${column.name}`);
  if (isNumeric(type)) return { sql: "0", type };
  if (isSketch(type) || type.kind === "array") return { sql: "[]", type };
  if (type.kind === "map") return { sql: "MAP {}", type };
  const zero: Partial<Record<string, string>> = {
    date: "'1970-01-01'",
    datetime: "'1970-01-01'",
    json: "'null'",
    struct: "NULL",
  };
  return { sql: zero[type.kind] ?? "''", type };
}

/** SQL for the reason why a row is rejected, or NULL. */
function problemSql({ table, values, partitions }: Write, wording: RejectionWording): string {
  const cases = table.columns.flatMap((column) => {
    const value = slot(table, column);
    const checks: string[] = [];
    if (!values.has(column) && !column.generated) return checks;
    if (!column.nullable) checks.push(`WHEN ${value} IS NULL THEN ${stringSql(wording.nullValue(column))}`);
    if ("length" in column.type && isText(column.type)) {
      const { length } = column.type;
      checks.push(`WHEN strlen(${value}) > ${length} THEN ${wording.tooLong(column, length, value)}`);
    }
    return checks;
  });
  const { partitioning } = table;
  const covered =
    partitioning.automatic && !partitions
      ? "true"
      : inPartitions(partitioning, selectPartitions(partitioning, partitions));
  return `CASE ${cases.join(" ")} WHEN NOT ${covered} THEN ${stringSql(wording.noPartition)} END`;
}

function primaryKeyBytes(table: Table): string {
  const keys = table.model === "primary" ? table.columns.filter((column) => column.isKey) : [];
  const sizes = keys.map((column, index) => {
    if (isText(column.type)) return `strlen(${slot(table, column)}) + ${index < keys.length - 1 ? 2 : 0}`;
    return (INTEGER_BITS[column.type.kind as IntegerKind] ?? (column.type.kind === "datetime" ? 64 : 32)) / 8;
  });
  return sizes.join(" + ") || "0";
}

async function removeRejected(
  session: Session,
  { table, values }: Write,
  name: string,
  problem: string,
): Promise<string[]> {
  const { storage, dialect } = session.engine;
  const bad = `FROM ${name} WHERE (${problem}) IS NOT NULL`;
  const rows = await storage.run(`SELECT *, ${problem} ${bad} LIMIT ${MAX_SAMPLES}`);
  const counter = table.columns.find((column) => column.autoIncrement && values.has(column));
  if (counter && rows.some((row) => row[table.columns.indexOf(counter)] === null)) {
    throw new ServerError(`NULL value in auto increment column '${counter.name}'`, "runtime");
  }
  await storage.run(`DELETE ${bad}`);
  return rows.map((row) => {
    const fields = table.columns.map(({ type }, i) => {
      const text = row[i] === null ? "NULL" : (dialect.print(type, row[i] ?? null) ?? "NULL");
      return isText(type) && row[i] !== null ? `'${text}'` : text;
    });
    return dialect.rejections.line(String(row.at(-1)), `[${fields.join(", ")}]`);
  });
}
