import type { Expression } from "../../connect/gen/expressions.ts";
import {
  type Join,
  Join_JoinType as JoinType,
  type Relation,
  type SetOperation,
  SetOperation_SetOpType as SetOpType,
} from "../../connect/gen/relations.ts";
import { requireChoice, requireCount, requireNames } from "../arguments.ts";
import { requireColumn } from "../column.ts";
import { functionCall } from "../column-expression.ts";
import { requiresSpark } from "./notes.ts";
import { relation } from "./relation.ts";

const LATERAL_JOIN_TYPES = {
  inner: JoinType.JOIN_TYPE_INNER,
  cross: JoinType.JOIN_TYPE_CROSS,
  left: JoinType.JOIN_TYPE_LEFT_OUTER,
  left_outer: JoinType.JOIN_TYPE_LEFT_OUTER,
};

const JOIN_TYPES = {
  ...LATERAL_JOIN_TYPES,
  right: JoinType.JOIN_TYPE_RIGHT_OUTER,
  right_outer: JoinType.JOIN_TYPE_RIGHT_OUTER,
  outer: JoinType.JOIN_TYPE_FULL_OUTER,
  full: JoinType.JOIN_TYPE_FULL_OUTER,
  full_outer: JoinType.JOIN_TYPE_FULL_OUTER,
  semi: JoinType.JOIN_TYPE_LEFT_SEMI,
  left_semi: JoinType.JOIN_TYPE_LEFT_SEMI,
  anti: JoinType.JOIN_TYPE_LEFT_ANTI,
  left_anti: JoinType.JOIN_TYPE_LEFT_ANTI,
};

const SET_OPERATIONS = {
  union: SetOpType.SET_OP_TYPE_UNION,
  intersect: SetOpType.SET_OP_TYPE_INTERSECT,
  except: SetOpType.SET_OP_TYPE_EXCEPT,
};

export type SetFlags = Pick<SetOperation, "isAll" | "byName" | "allowMissingColumns">;

export function join(left: Relation, right: Relation, on: unknown, how: unknown = "inner"): Relation {
  const joinType = requireChoice("join()", how, JOIN_TYPES);
  return relation({ join: { left, right, joinType, ...joinCriteria(on) } });
}

function joinCriteria(on: unknown): Pick<Join, "usingColumns" | "joinCondition"> {
  const terms: readonly unknown[] = Array.isArray(on) ? on : on === undefined || on === null ? [] : [on];
  if (terms.every((term) => typeof term === "string")) return { usingColumns: requireNames("join()", terms) };
  const conditions = terms.map((term) => requireColumn("join()", term));
  return { joinCondition: conditions.reduce((a, b): Expression => functionCall("and", [a, b])) };
}

export function lateralJoin(left: Relation, right: Relation, on: unknown, how: unknown = "inner"): Relation {
  const joinType = requireChoice("lateralJoin()", how, LATERAL_JOIN_TYPES);
  const joinCondition = on === undefined || on === null ? undefined : requireColumn("lateralJoin()", on);
  const plan = relation({ lateralJoin: { left, right, joinType, joinCondition } });
  return requiresSpark(plan, "4.0", "DataFrame.lateralJoin");
}

export function nearestByJoin(
  left: Relation,
  right: Relation,
  by: { ranking: unknown; count: unknown; mode: unknown; direction: unknown; joinType: unknown },
): Relation {
  const receiver = "nearestByJoin()";
  const nearestByJoin = {
    left,
    right,
    rankingExpression: requireColumn(receiver, by.ranking),
    numResults: requireCount(receiver, by.count, 1),
    mode: requireChoice(receiver, by.mode, { approx: "approx", exact: "exact" }),
    direction: requireChoice(receiver, by.direction, { distance: "distance", similarity: "similarity" }),
    joinType: requireChoice(receiver, by.joinType, { inner: "inner", left: "left", left_outer: "left" }),
  };
  return requiresSpark(relation({ nearestByJoin }), "4.2", "DataFrame.nearestByJoin");
}

export function zip(left: Relation, right: Relation): Relation {
  return requiresSpark(relation({ zip: { left, right } }), "4.3", "DataFrame.zip");
}

export function setOperation(
  operation: keyof typeof SET_OPERATIONS,
  leftInput: Relation,
  rightInput: Relation,
  flags: SetFlags,
): Relation {
  return relation({ setOp: { leftInput, rightInput, setOpType: SET_OPERATIONS[operation], ...flags } });
}
