import { type Expression, referencedNames } from "../sql/ast.ts";
import { cast } from "../sql/casts.ts";
import { Cursor } from "../sql/cursor.ts";
import { parseExpression } from "../sql/parse-expression.ts";
import { type Scope, translateCondition, translateExpression } from "../sql/translate-expression.ts";
import { scopeColumns } from "../sql/translate-source.ts";
import { ServerError } from "./errors.ts";
import { appendRows } from "./row-appender.ts";
import type { Session } from "./session.ts";
import { defaultValue, MAX_SAMPLES, type StagedRows, stageRows, type Write } from "./staging.ts";
import { findColumn, type Table } from "./table.ts";
import { type DataType, type Field, sameName, VARCHAR, type Value } from "./types.ts";

/** An item of the `columns` header: an input field, or an assignment. */
export interface ColumnItem {
  name: string;
  value?: Expression;
}

/** How the fields of a body become a table's rows. */
export interface LoadPlan extends Omit<Write, "from"> {
  inputs: Field[];
  /** SQL that is true for the input rows that are wanted. */
  where: string;
}

export interface LoadOutcome {
  staged: StagedRows;
  total: number;
  filtered: number;
  unselected: number;
  errorUrl?: string;
}

/** Counts the rows that a reader could not use, and keeps the first for the error log. */
export class Rejections {
  count = 0;
  readonly samples: [reason: string, row: string][] = [];

  add(reason: string, row: Buffer): void {
    if (++this.count <= MAX_SAMPLES) this.samples.push([reason, row.toString("utf8", 0, 4096)]);
  }
}

export function parseWhole<T>(session: Session, text: string, parse: (cursor: Cursor) => T): T {
  const cursor = new Cursor(text, session.engine.dialect.grammar);
  const result = parse(cursor);
  cursor.expectEnd();
  return result;
}

export function parseColumnItems(session: Session, header: string): ColumnItem[] {
  const items = parseWhole(session, header, (cursor) =>
    cursor.list(
      (): ColumnItem => ({
        name: cursor.name(),
        value: cursor.take("=") ? parseExpression(cursor) : undefined,
      }),
    ),
  );
  for (const item of items) {
    const first = items.find((other) => sameName(other.name, item.name) && !other.value === !item.value);
    if (first !== item) throw new ServerError(`Duplicate column: ${item.name}`);
  }
  return items;
}

/** An input has its column's type, unless it has no column or an expression reads it. Then it is text, unless `typeOf` knows better. */
export function mapColumns(
  session: Session,
  table: Table,
  items: readonly ColumnItem[],
  typeOf?: (name: string) => DataType,
): Pick<LoadPlan, "inputs" | "values"> & { scope: Scope } {
  const read = items.flatMap(({ value }) => (value ? referencedNames(value) : []));
  const inputs = items
    .filter((item) => !item.value)
    .map(
      ({ name }): Field => ({
        name,
        type:
          typeOf?.(name) ??
          ((!read.some((other) => sameName(other, name)) && findColumn(table, name)?.type) || VARCHAR),
      }),
    );
  const scope = { columns: scopeColumns("input", inputs, []) };
  const values: LoadPlan["values"] = new Map();
  for (const { name, value } of items.toSorted((a, b) => Number(!!a.value) - Number(!!b.value))) {
    const column = findColumn(table, name);
    if (column?.generated) throw new ServerError(`generated column: ${name} can not be specified`);
    if (column)
      values.set(
        column,
        cast(
          session,
          translateExpression(session, value ?? { kind: "name", parts: [name] }, scope),
          column.type,
        ),
      );
  }
  return { inputs, values, scope };
}

/** Translates the `where` header, which reads the table's columns as the load fills them. */
export function whereSql(
  session: Session,
  plan: Omit<LoadPlan, "where">,
  header: string | undefined,
): string {
  const columns = plan.table.columns
    .filter((column) => !column.generated)
    .map((column) => ({
      ...cast(session, plan.values.get(column) ?? defaultValue(session, plan, column), column.type),
      name: column.name,
      qualifier: [],
    }));
  return translateCondition(
    session,
    header === undefined ? undefined : parseWhole(session, header, parseExpression),
    {
      columns,
    },
  );
}

/** Stages the rows that a reader yields. The reader reports the ones that it skips to `rejections`. */
export async function stageLoad(
  session: Session,
  plan: LoadPlan,
  rows: Iterable<Value[]>,
  rejections: Rejections,
): Promise<LoadOutcome> {
  const { engine } = session;
  const input = engine.storage.newName("input");
  try {
    const read = await appendRows(
      engine.storage,
      input,
      plan.inputs.map(({ type }) => type),
      rows,
    );
    const staged = await stageRows(session, { ...plan, from: `${input} input WHERE ${plan.where}` });
    const unread = rejections.samples.map((sample) => engine.dialect.rejections.line(...sample));
    const lines = [...unread, ...staged.samples].slice(0, MAX_SAMPLES);
    return {
      staged,
      total: read + rejections.count,
      filtered: rejections.count + staged.rejected,
      unselected: read - staged.accepted - staged.rejected,
      errorUrl: lines.length > 0 ? engine.saveErrorLog(lines) : undefined,
    };
  } finally {
    void engine.storage.drop(input);
  }
}
