import type { PartitionNames } from "../engine/partitions.ts";
import type { DataType } from "../engine/types.ts";

export type Expression =
  | { kind: "string" | "number" | "binary" | "variable"; text: string }
  | { kind: "name"; parts: string[] }
  | Call
  | { kind: "cast"; value: Expression; type: DataType }
  | { kind: "field"; value: Expression; name: string }
  | { kind: "lambda"; parameter: string; body: Expression }
  | { kind: "subquery"; query: Query; test: "value" | "exists" | { contains: Expression } };

/** A function or an operator, named in lower case. */
export interface Call {
  kind: "call";
  name: string;
  args: Expression[];
  distinct?: boolean;
  over?: { partitionBy: Expression[]; orderBy: SortKey[] };
}

export interface SortKey {
  value: Expression;
  /** Such as `DESC NULLS FIRST`. */
  direction: string;
}

export type SelectItem = { star: string[] } | { value: Expression; name: string };

export interface Select {
  kind: "select";
  distinct: boolean;
  items: SelectItem[];
  from?: Source;
  where?: Expression;
  groupBy: Expression[];
  having?: Expression;
}

export type QueryBody =
  | Select
  | { kind: "values"; rows: Expression[][] }
  | { kind: "set"; operator: string; left: QueryBody; right: QueryBody }
  | Query;

export interface Query {
  kind: "query";
  with: { name: string; query: Query }[];
  body: QueryBody;
  orderBy: SortKey[];
  limit?: number;
  offset?: number;
}

export type Source =
  | { kind: "join"; type: string; left: Source; right: Source; on?: Expression }
  | (SingleSource & { alias?: string; columnNames?: string[] });

export type SingleSource =
  | { kind: "table"; parts: string[]; partitions?: PartitionNames; tablets?: number[] }
  | { kind: "subquery"; query: Query }
  | { kind: "files"; properties: Map<string, string> }
  | { kind: "series"; bounds: Expression[]; column?: string };

export function call(name: string, ...args: Expression[]): Call {
  return { kind: "call", name, args };
}

/** The unqualified column names that an expression reads. */
export function referencedNames(expression: Expression): string[] {
  switch (expression.kind) {
    case "name":
      return expression.parts.slice(0, 1);
    case "call":
      return expression.args.flatMap(referencedNames);
    case "cast":
    case "field":
      return referencedNames(expression.value);
    case "lambda":
      return referencedNames(expression.body).filter((name) => name !== expression.parameter);
    default:
      return [];
  }
}
