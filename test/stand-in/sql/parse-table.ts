import { notImplemented, ServerError } from "../engine/errors.ts";
import { AGGREGATIONS } from "../engine/merge.ts";
import type { Partitioning } from "../engine/partitions.ts";
import type { Session } from "../engine/session.ts";
import { type Column, findColumn, type TableDefinition, type TableModel } from "../engine/table.ts";
import { isFloating, isNested, isSketch, isText, sameName } from "../engine/types.ts";
import type { Cursor } from "./cursor.ts";
import { parseExpression } from "./parse-expression.ts";
import { parsePartitioning } from "./parse-partitions.ts";
import { parseType } from "./parse-type.ts";
import { validateTable } from "./validate-table.ts";

const MODELS = ["DUPLICATE KEY", "AGGREGATE KEY", "UNIQUE KEY", "PRIMARY KEY"];

export function unpartitioned(): Partitioning {
  return { kind: "none", keys: [], automatic: false, partitions: [] };
}

/** Parses a CREATE TABLE from its column list up to its comment. */
export function parseTableHead(cursor: Cursor): Pick<TableDefinition, "model" | "columns" | "comment"> {
  const declaredNull = new Set<Column>();
  const columns = cursor
    .inParentheses(() =>
      cursor.list(() => (cursor.take("INDEX") ? skipIndex(cursor) : [parseColumn(cursor, declaredNull)])),
    )
    .flat();
  if (cursor.take("ENGINE =") && !cursor.take("OLAP")) throw notImplemented("external tables");

  const declared = cursor
    .takeAny(...MODELS)
    ?.split(" ")[0]
    ?.toLowerCase() as TableModel | undefined;
  const model = declared ?? (columns.some((column) => column.aggregation) ? "aggregate" : "duplicate");
  const keys = declared ? cursor.names() : impliedKeys(model, columns);
  keys.forEach((name, index) => {
    const column = columns[index];
    if (!findColumn({ columns }, name)) throw new ServerError(`Key column(${name}) doesn't exist.`);
    if (!column || !sameName(column.name, name)) {
      throw new ServerError(
        "Key columns must be the first few columns of the schema and the order of the key columns must be consistent with the order of the schema",
      );
    }
    column.isKey = true;
    if (model === "primary" && !declaredNull.has(column)) column.nullable = false;
  });

  return { model, columns, comment: cursor.take("COMMENT") ? cursor.string() : "" };
}

/** Parses a CREATE TABLE from its column list on. The clauses have a fixed order. */
export function parseTableDefinition(cursor: Cursor, session: Session): TableDefinition {
  const { model, columns, comment } = parseTableHead(cursor);
  const keys = columns.filter((column) => column.isKey).map(({ name }) => name);
  const [partitioning, partitionColumns] = cursor.take("PARTITION BY")
    ? parsePartitioning(cursor, session, columns)
    : [unpartitioned(), []];
  const definition: TableDefinition = {
    model,
    columns,
    comment,
    partitioning,
    distribution: parseDistribution(cursor) ?? {
      columns: model === "duplicate" || model === "primary" ? [] : keys,
    },
    sortKey: cursor.take("ORDER BY") ? cursor.names() : [],
    properties: cursor.take("PROPERTIES") ? cursor.properties() : new Map(),
  };
  cursor.expectEnd();
  validateTable(definition, partitionColumns);
  const sketch = model === "duplicate" && columns.find(({ type }) => isSketch(type));
  if (sketch) throw new ServerError(`No aggregate function specified for '${sketch.name}'`);
  return definition;
}

export function parseDistribution(cursor: Cursor): TableDefinition["distribution"] | undefined {
  if (!cursor.take("DISTRIBUTED BY")) return undefined;
  return {
    columns: cursor.expect("HASH", "RANDOM") === "HASH" ? cursor.names() : [],
    buckets: !cursor.at("BUCKETS AUTO") && cursor.take("BUCKETS") ? cursor.integer() : undefined,
  };
}

/** Without a key clause: the columns with no aggregation, or up to three leading ones that can be sorted. */
function impliedKeys(model: TableModel, columns: Column[]): string[] {
  if (model === "aggregate")
    return columns.filter((column) => !column.aggregation).map((column) => column.name);
  const keys: string[] = [];
  for (const { name, type, generated } of columns.slice(0, 3)) {
    if (
      generated ||
      isFloating(type) ||
      isNested(type) ||
      isSketch(type) ||
      type.kind === "json" ||
      type.kind === "varbinary"
    )
      break;
    keys.push(name);
    if (isText(type)) break;
  }
  if (keys.length === 0)
    throw new ServerError(`Data type of first column cannot be ${columns[0]?.type.kind}`);
  return keys;
}

function parseColumn(cursor: Cursor, declaredNull: Set<Column>): Column {
  const name = cursor.name();
  const type = parseType(cursor, 1);
  const aggregation = cursor.takeAny(...Object.keys(AGGREGATIONS));
  const nullability = cursor.takeAny("NOT NULL", "NULL");
  const column: Column = {
    name,
    type,
    aggregation,
    nullable: nullability !== "NOT NULL",
    isKey: false,
    autoIncrement: false,
    comment: "",
  };
  if (nullability === "NULL") declaredNull.add(column);
  if (cursor.take("AUTO_INCREMENT")) {
    column.autoIncrement = true;
    column.nullable = nullability === "NULL";
  } else if (cursor.take("AS")) {
    const [expression, text] = cursor.withText(() => parseExpression(cursor));
    column.generated = { expression, text };
  } else if (cursor.take("DEFAULT")) {
    const own = cursor.grammar.columnDefault?.(cursor);
    if (own) column.default = own;
    else if (cursor.takeAny("CURRENT_TIMESTAMP ( )", "CURRENT_TIMESTAMP"))
      column.default = { call: "current_timestamp" };
    else if (cursor.take("( UUID ( ) )")) column.default = { call: "uuid" };
    else if (!cursor.take("NULL")) column.default = { literal: cursor.string() };
  }
  if (cursor.take("COMMENT")) column.comment = cursor.string();
  return column;
}

/** An index changes no result. */
function skipIndex(cursor: Cursor): Column[] {
  cursor.name();
  cursor.names();
  if (cursor.take("USING")) cursor.expect("BITMAP", "NGRAMBF", "GIN", "INVERTED");
  if (cursor.at("(")) cursor.properties();
  if (cursor.take("COMMENT")) cursor.string();
  return [];
}
