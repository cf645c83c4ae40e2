import {
  type Expression,
  type SubqueryExpression,
  SubqueryExpression_SubqueryType as SubqueryType,
} from "../../connect/gen/expressions.ts";
import type { DataFrame } from "../data-frame.ts";
import { planOf } from "../internals.ts";
import { withNotes } from "./notes.ts";

export function scalarSubquery(frame: DataFrame<object>): Expression {
  return subquery(frame, { subqueryType: SubqueryType.SUBQUERY_TYPE_SCALAR }, "4.0", "DataFrame.scalar");
}

export function existsSubquery(frame: DataFrame<object>): Expression {
  return subquery(frame, { subqueryType: SubqueryType.SUBQUERY_TYPE_EXISTS }, "4.0", "DataFrame.exists");
}

export function inSubquery(frame: DataFrame<object>, inSubqueryValues: Expression[]): Expression {
  const fields = { subqueryType: SubqueryType.SUBQUERY_TYPE_IN, inSubqueryValues };
  return subquery(frame, fields, "4.1", "Column.isin with a DataFrame");
}

function subquery(
  frame: DataFrame<object>,
  fields: SubqueryExpression,
  since: string,
  feature: string,
): Expression {
  const plan = planOf(frame);
  return withNotes(
    { subqueryExpression: { ...fields, planId: plan.common?.planId } },
    { subqueries: [plan], needs: { feature, since } },
  );
}
