import { duckType } from "../engine/duck-values.ts";
import { ServerError } from "../engine/errors.ts";
import { unionSql } from "../engine/merge.ts";
import * as T from "../engine/types.ts";
import type { SqlFunction } from "./functions.ts";

function aggregate(
  name: string,
  resultType: (input: T.DataType) => T.DataType = (input) => input,
): SqlFunction {
  return ({ arg, distinct, window }) => {
    if (T.isSketch(arg(0).type))
      throw new ServerError(`No matching function with signature: ${name}(${arg(0).type.kind})`);
    const type = resultType(arg(0).type);
    return {
      sql: `(${name}(${distinct ? "DISTINCT " : ""}${arg(0).sql})${window})::${duckType(type)}`,
      type,
    };
  };
}

function sumType(input: T.DataType): T.DataType {
  if (input.kind === "decimal") return { ...input, precision: 38 };
  if (T.isFloating(input)) return T.DOUBLE;
  return input.kind === "largeint" ? input : T.BIGINT;
}

const countMembers = (sketch: string): string => `coalesce(len(${unionSql(sketch)}), 0)`;

export const AGGREGATES: Record<string, SqlFunction> = {
  count: ({ args, distinct, window }) => {
    const [first] = args;
    if (first && distinct && T.isSketch(first.type)) return { sql: countMembers(first.sql), type: T.BIGINT };
    const present = args.map(({ sql }) => `${sql} IS NOT NULL`).join(" AND ");
    const counted =
      args.length > 1 ? `if(${present}, row(${args.map(({ sql }) => sql)}), NULL)` : (first?.sql ?? "*");
    return { sql: `count(${distinct ? "DISTINCT " : ""}${counted})${window}`, type: T.BIGINT };
  },
  sum: aggregate("sum", sumType),
  avg: aggregate("avg", () => T.DOUBLE),
  min: aggregate("min"),
  max: aggregate("max"),
  any_value: aggregate("any_value"),
  array_agg: aggregate("list", (item) => ({ kind: "array", item })),
  row_number: ({ window }) => ({ sql: `row_number()${window}`, type: T.BIGINT }),
  bitmap_union: ({ arg }) => ({ sql: unionSql(arg(0, T.BITMAP).sql), type: T.BITMAP }),
  bitmap_union_count: ({ arg }) => ({ sql: countMembers(arg(0, T.BITMAP).sql), type: T.BIGINT }),
  hll_union: ({ arg }) => ({ sql: unionSql(arg(0, T.HLL).sql), type: T.HLL }),
  hll_union_agg: ({ arg }) => ({ sql: countMembers(arg(0, T.HLL).sql), type: T.BIGINT }),
};
