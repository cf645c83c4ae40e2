import { randomBytes } from "node:crypto";
import type { User } from "../engine/accounts.ts";
import type { Engine } from "../engine/engine.ts";
import { messageOf, notImplemented, ServerError } from "../engine/errors.ts";
import { Session } from "../engine/session.ts";
import type { RowSet } from "../engine/storage.ts";
import { type Column, storageName, type Table } from "../engine/table.ts";
import { type Field, sameName } from "../engine/types.ts";
import { type Expression, type Query, referencedNames, type Select } from "../sql/ast.ts";
import { Cursor } from "../sql/cursor.ts";
import { atQuery, parseQuery } from "../sql/parse-query.ts";
import { translateQuery } from "../sql/translate-query.ts";
import { inTablets, tabletIds } from "./tablets.ts";

/** How long the version that a plan names outlives the plan's last use. */
const VERSION_KEPT_MS = 300_000;
const AGGREGATE = /^(count|sum|avg|min|max|any_value|group_concat|array_agg|\w+_union(_\w+)?)$/;

/** A refused plan. `status` is an HTTP code, which each FE reports in its own way. */
export class PlanError extends Error {
  readonly status: number;

  constructor(status: number, message: string) {
    super(message);
    this.status = status;
  }
}

export interface QueryPlan {
  tablets: number[];
  /** The SELECT list. */
  output: Field[];
  /** The columns that the SELECT list and the filter read, in the table's order. */
  scanned: Column[];
  scan(tablets: readonly number[]): Promise<RowSet>;
}

/** The plans that the FEs made and the BE runs. Each sees its table as it was when the plan was made. */
export class QueryPlans {
  /** The `host:port` of the BE's scan service. */
  routing = "";
  readonly #engine: Engine;
  readonly #plans = new Map<string, QueryPlan>();

  constructor(engine: Engine) {
    this.#engine = engine;
  }

  find(opaque: string): QueryPlan | undefined {
    return this.#plans.get(opaque);
  }

  /** Answers the body of a `_query_plan` request. */
  async create(user: User, table: Table, body: string): Promise<object> {
    if (table.view)
      throw new PlanError(
        403,
        `only support OlapTable currently, but Table [${table.name}] is not a OlapTable`,
      );
    const { storage } = this.#engine;
    const session = new Session(this.#engine, user);
    const { query, select, output } = analyze(session, table, sqlOf(body));
    const stored = `SELECT * FROM ${storageName(table)}`;
    const relation = translateQuery(session, query);
    const snapshot = await storage.snapshot();
    const isEmpty = (await snapshot.run(`${stored} LIMIT 1`)).rowCount === 0;
    // Partitions without data are pruned.
    const tablets = isEmpty ? [] : tabletIds(table);
    const opaque = randomBytes(64).toString("base64");
    const expiry = setTimeout(() => {
      this.#plans.delete(opaque);
      snapshot.closeSync();
    }, VERSION_KEPT_MS);
    const names = expressions(select).flatMap(referencedNames);
    const readsAll = select.items.some((item) => "star" in item);
    this.#plans.set(opaque, {
      tablets,
      output,
      scanned: table.columns.filter(
        (column) => readsAll || names.some((name) => sameName(name, column.name)),
      ),
      scan: (wanted) => {
        expiry.refresh();
        // Under the stored table's name, so that the query reads these rows in its place.
        const part = `SELECT * FROM main.${storageName(table)} WHERE ${inTablets(table, wanted)}`;
        const sql = `WITH ${storageName(table)} AS (${part}) ${relation.sql}`;
        return storage.query({ ...relation, sql }, undefined, snapshot);
      },
    });
    const location = { routings: [this.routing], version: 2, schemaHash: table.id };
    return {
      partitions: Object.fromEntries(tablets.map((id) => [id, location])),
      opaqued_query_plan: opaque,
      status: 200,
    };
  }
}

function sqlOf(body: string): string {
  let sql: unknown;
  try {
    sql = JSON.parse(body || "{}").sql;
  } catch {
    throw new PlanError(400, `malformed json [ ${body} ]`);
  }
  if (typeof sql !== "string" || !sql) throw new PlanError(400, "POST body must contains [sql] root object");
  return sql;
}

function analyze(
  session: Session,
  table: Table,
  sql: string,
): { query: Query; select: Select; output: Field[] } {
  let query: Query;
  let output: Field[];
  try {
    const cursor = new Cursor(sql, session.engine.dialect.grammar);
    if (!atQuery(cursor)) throw new PlanError(400, `Select statement needed, but found [${sql} ]`);
    query = parseQuery(cursor);
    cursor.expectEnd();
    output = translateQuery(session, query).columns;
  } catch (error) {
    throw error instanceof PlanError || error instanceof ServerError
      ? error
      : new ServerError(messageOf(error));
  }
  const select = query.body;
  const notAScan = new PlanError(400, `only support single table filter-prune-scan, but found [ ${sql}]`);
  if (select.kind !== "select" || query.with.length + query.orderBy.length > 0 || query.limit !== undefined)
    throw notAScan;
  if (select.distinct || select.groupBy.length > 0 || select.having || !expressions(select).every(isPerRow))
    throw notAScan;
  if (select.from?.kind === "subquery")
    throw new PlanError(400, "Select statement must not embed another statement");
  if (select.from?.kind !== "table") throw new PlanError(400, "Select statement must have only one table");
  if (session.table(select.from.parts) !== table) {
    throw new PlanError(
      400,
      `requested database and table must consistent with sql: request [ ${table.database}.${table.name}]and sql [${select.from.parts.join(".")}]`,
    );
  }
  if (select.from.tablets || select.from.partitions?.temporary)
    throw new PlanError(400, notImplemented("plans over named tablets or temporary partitions").message);
  return { query, select, output };
}

function expressions({ items, where }: Select): Expression[] {
  return [...items.flatMap((item) => ("value" in item ? [item.value] : [])), ...(where ? [where] : [])];
}

function isPerRow(expression: Expression): boolean {
  if (expression.kind === "call")
    return !expression.over && !AGGREGATE.test(expression.name) && expression.args.every(isPerRow);
  return "value" in expression ? isPerRow(expression.value) : expression.kind !== "subquery";
}
