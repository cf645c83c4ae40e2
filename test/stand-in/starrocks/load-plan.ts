import { notImplemented, ServerError } from "../engine/errors.ts";
import { type ColumnItem, type LoadPlan, mapColumns, parseColumnItems, whereSql } from "../engine/loading.ts";
import { conditionColumn } from "../engine/merge.ts";
import { selectPartitions } from "../engine/partitions.ts";
import type { Session } from "../engine/session.ts";
import { findColumn, type Table } from "../engine/table.ts";
import { containsKind, sameName, TINYINT } from "../engine/types.ts";
import { type Expression, referencedNames } from "../sql/ast.ts";
import { cast } from "../sql/casts.ts";
import { type Scope, translateExpression } from "../sql/translate-expression.ts";
import type { LoadOptions } from "./load-options.ts";

const OP = "__op";
const HLL_FUNCTIONS = ["hll_hash", "hll_empty", "hll_deserialize"];

/** Checks a load's headers against its table, before any of the body is read. */
export function planLoad(session: Session, table: Table, options: LoadOptions): LoadPlan {
  if (table.view)
    throw new ServerError(`The data of '${table.name}' cannot be inserted because it is a materialized view`);
  if (options.timeZone) session.setVariable("time_zone", options.timeZone);
  selectPartitions(table.partitioning, options.partitions);
  const items = columnItems(session, table, options);
  for (const item of items) checkItem(table, item);
  if (options.partial) checkPartialUpdate(table, items, options);
  const { scope, ...mapping } = mapColumns(session, table, items);
  const op = table.model === "primary" ? items.findLast(({ name }) => name === OP) : undefined;
  const plan = {
    ...mapping,
    table,
    deletes: op && deletesSql(session, op.value ?? { kind: "name", parts: [OP] }, scope),
    partial: options.partial,
    mergeCondition: conditionColumn({ table, ...mapping }, options.mergeCondition),
    partitions: options.partitions,
  };
  const structured = options.format === "csv" && plan.inputs.find(({ type }) => containsKind(type, "struct"));
  if (structured)
    throw new ServerError(`Unsupported CSV type STRUCT of column ${structured.name}`, "runtime");
  const binary = options.format === "json" && plan.inputs.find(({ type }) => containsKind(type, "varbinary"));
  if (binary)
    throw new ServerError(`JSON cannot be loaded into the VARBINARY column ${binary.name}`, "runtime");
  return { ...plan, where: whereSql(session, plan, options.where) };
}

function columnItems(session: Session, table: Table, options: LoadOptions): ColumnItem[] {
  const items = options.columns === undefined ? [] : parseColumnItems(session, options.columns);
  if (items.every(({ name, value }) => value || name === OP)) {
    const fields = table.columns.filter((column) => !column.generated && !column.autoIncrement);
    items.unshift(...fields.map(({ name }) => ({ name })));
  }
  const readsOp =
    options.format === "json" && table.model === "primary" && !items.some(({ name }) => name === OP);
  return readsOp ? [...items, { name: OP }] : items;
}

function checkItem(table: Table, { name, value }: ColumnItem): void {
  const column = findColumn(table, name);
  if (value && !column && !(name === OP && table.model === "primary")) {
    throw new ServerError(`Mapping column is not in table. column: ${name}`);
  }
  if (column?.type.kind === "hll" && !(value?.kind === "call" && HLL_FUNCTIONS.includes(value.name))) {
    throw new ServerError(`HLL column must use hll_hash function, like ${name}=hll_hash(xxx)`);
  }
  if (column?.type.kind === "bitmap" && !value)
    throw new ServerError(`bitmap column ${name} require the function return type is BITMAP`);
  if (value && column?.type.kind === "varbinary") {
    throw notImplemented("loading VARBINARY through an expression, which is reported to store nothing");
  }
}

function checkPartialUpdate(table: Table, items: ColumnItem[], { columnMode }: LoadOptions): void {
  if (table.model !== "primary") throw new ServerError("Only primary key table support partial update");
  // Unlike everywhere else, letter case matters here.
  const misspelt = items.find(({ name }) => (findColumn(table, name)?.name ?? name) !== name);
  const isListed = (name: string): boolean => items.some((item) => sameName(item.name, name));
  for (const column of table.columns) {
    if (column.isKey && !column.autoIncrement && !items.some(({ name }) => name === column.name)) {
      throw new ServerError(`key column ${column.name} not in partial update columns`);
    }
    const missing =
      column.generated && referencedNames(column.generated.expression).find((name) => !isListed(name));
    if (missing)
      throw new ServerError(
        `column ${missing} needs to be used for expression evaluation for materialized column ${column.name}`,
      );
  }
  if (misspelt)
    throw notImplemented(
      `a partial update that spells ${misspelt.name} unlike the table, which a real server skips`,
    );
  if (!columnMode && !table.sortKey.every(isListed)) {
    throw new ServerError(
      "partial update on table with sort key must provide all sort key columns",
      "runtime",
    );
  }
}

function deletesSql(session: Session, value: Expression, scope: Scope): string {
  if (value.kind !== "string")
    return `coalesce(${cast(session, translateExpression(session, value, scope), TINYINT).sql} = 1, false)`;
  if (!/^(upsert|delete)$/i.test(value.text))
    throw new ServerError(`load op type column value should be upsert or delete, not ${value.text}`);
  return String(sameName(value.text, "delete"));
}
