import type { User } from "../engine/accounts.ts";
import type { Engine } from "../engine/engine.ts";
import { ServerError } from "../engine/errors.ts";
import type { Table } from "../engine/table.ts";
import type { Reply, Request } from "../http/server.ts";
import { PlanError, type QueryPlans } from "../reads/query-plans.ts";
import { primitiveName } from "./read-dialect.ts";

export function queryPlan(engine: Engine, plans: QueryPlans, request: Request, user: User): Promise<Reply> {
  return withTable(engine, request, user, async (table) =>
    plans.create(user, table, String(await request.body())),
  );
}

export function tableSchema(engine: Engine, request: Request, user: User): Promise<Reply> {
  return withTable(engine, request, user, ({ columns }) => ({
    properties: columns.map(({ name, type, comment }) => ({
      ...(type.kind === "decimal" && { precision: String(type.precision), scale: String(type.scale) }),
      name,
      comment,
      type: primitiveName(type),
    })),
    status: 200,
  }));
}

async function withTable(
  engine: Engine,
  { parameters: [database = "", name = ""] }: Request,
  user: User,
  answer: (table: Table) => object | Promise<object>,
): Promise<Reply> {
  const refusal = (status: number, exception: string): Reply => ({ status, body: { exception, status } });
  const tables = engine.catalog.databases.get(database)?.tables;
  const table = tables?.get(name);
  if (!table) return refusal(404, `${tables ? `Table [${name}]` : `Database [${database}]`} does not exists`);
  engine.authorize(user, table, "SELECT");
  try {
    return { body: await answer(table) };
  } catch (error) {
    if (error instanceof PlanError) return refusal(error.status, error.message);
    // Older releases keep the reason to their log.
    if (error instanceof ServerError) return refusal(500, "The Sql is invalid");
    throw error;
  }
}
