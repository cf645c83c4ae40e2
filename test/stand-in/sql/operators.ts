import { duckType, stringSql } from "../engine/duck-values.ts";
import { notImplemented, ServerError } from "../engine/errors.ts";
import * as T from "../engine/types.ts";
import { cast, commonType, unify } from "./casts.ts";
import type { FunctionCall, SqlFunction } from "./functions.ts";
import type { Typed } from "./translate-expression.ts";

const boolean = (sql: string): Typed => ({ sql: `(${sql})`, type: T.BOOLEAN });

/** Text is read as the date or number that it is compared with. */
function comparable({ session, arg }: FunctionCall): { type: T.DataType; sqls: string[] } {
  const sides = [arg(0), arg(1)];
  if (sides.some(({ type }) => T.isSketch(type)))
    throw new ServerError("Type percentile/hll/bitmap does not support comparison");
  const other = sides.find(({ type }) => !T.isText(type))?.type ?? T.VARCHAR;
  const asOther = (side: Typed): Typed => {
    if (T.isTemporal(other)) return cast(session, side, T.DATETIME);
    if (!T.isNumeric(other)) return side;
    const [, whole, fraction = ""] = /^-?(\d{1,39})(?:\.(\d+))?$/.exec(side.constant ?? "") ?? [];
    if (whole === undefined || T.isFloating(other)) return cast(session, side, T.DOUBLE);
    const decimal = {
      kind: "decimal",
      precision: Math.min(38, whole.length + fraction.length),
      scale: fraction.length,
    } as const;
    return cast(session, side, fraction ? decimal : T.LARGEINT);
  };
  return unify(
    session,
    sides.map((side) => (T.isText(side.type) ? asOther(side) : side)),
  );
}

function comparison(operator: string): SqlFunction {
  return (call) => {
    const {
      type,
      sqls: [left, right],
    } = comparable(call);
    const plain = `${left} ${operator} ${right}`;
    // DuckDB orders NaN above everything; the servers follow IEEE 754.
    return boolean(
      T.isFloating(type)
        ? `if(isnan(${left} + 0 * sign(${right})) OR isnan(${right} + 0 * sign(${left})), ${operator === "<>"}, ${plain})`
        : plain,
    );
  };
}

function arithmetic(operator: string): SqlFunction {
  return ({ session, arg }) => {
    const sides = [arg(0), arg(1)].map((side) =>
      T.isText(side.type) ? cast(session, side, T.DOUBLE) : side,
    );
    let type = sides.map((side) => side.type).reduce(commonType, T.BIGINT);
    if (!T.isNumeric(type)) throw notImplemented(`arithmetic on ${type.kind}`);
    if (operator === "/") type = T.DOUBLE;
    if (type.kind !== "decimal") {
      const [left, right] = sides.map((side) => cast(session, side, type).sql);
      return { sql: `(${left} ${operator} ${operator === "/" ? `nullif(${right}, 0)` : right})`, type };
    }
    const scales = sides.map((side) => (side.type.kind === "decimal" ? side.type.scale : 0));
    const [left, right] = sides.map((side, i) => `(${side.sql})::DECIMAL(38, ${scales[i]})`);
    type = {
      kind: "decimal",
      precision: 38,
      scale: operator === "*" ? scales.reduce((a, b) => a + b) : type.scale,
    };
    return { sql: `(${left} ${operator} ${right})::${duckType(type)}`, type };
  };
}

function logical(operator: string): SqlFunction {
  return ({ args, arg }) => boolean(args.map((_, index) => arg(index, T.BOOLEAN).sql).join(` ${operator} `));
}

const caseWhen: SqlFunction = ({ session, args, arg }) => {
  const { type, sqls } = unify(
    session,
    args.filter((_, index) => index % 2 === 1 || index === args.length - 1),
  );
  const branches = sqls
    .slice(0, -1)
    .map((result, index) => `WHEN ${arg(index * 2, T.BOOLEAN).sql} THEN ${result}`);
  return { sql: `(CASE ${branches.join(" ")} ELSE ${sqls.at(-1)} END)`, type };
};

const coalesce: SqlFunction = ({ session, args }) => {
  const { type, sqls } = unify(session, args);
  return { sql: `coalesce(${sqls})`, type };
};

function struct(fields: readonly (readonly [string, Typed])[]): Typed {
  return {
    sql: `{${fields.map(([name, value]) => `${stringSql(name)}: ${value.sql}`)}}`,
    type: { kind: "struct", fields: fields.map(([name, { type }]) => ({ name, type })) },
  };
}

const everyOther = (args: Typed[], offset: number): Typed[] =>
  args.filter((_, index) => index % 2 === offset);

/** Operators, conditionals, constants and the constructors of nested values. */
export const OPERATORS: Record<string, SqlFunction> = {
  null: () => ({ sql: "NULL", type: T.NULL_TYPE }),
  true: () => boolean("true"),
  false: () => boolean("false"),
  and: logical("AND"),
  or: logical("OR"),
  not: ({ arg }) => boolean(`NOT ${arg(0, T.BOOLEAN).sql}`),
  "is null": ({ arg }) => boolean(`${arg(0).sql} IS NULL`),
  "is not null": ({ arg }) => boolean(`${arg(0).sql} IS NOT NULL`),
  ...Object.fromEntries(
    ["=", "<>", "<", "<=", ">", ">="].map((operator) => [operator, comparison(operator)]),
  ),
  "!=": comparison("<>"),
  "<=>": (call) => boolean(comparable(call).sqls.join(" IS NOT DISTINCT FROM ")),
  like: ({ arg }) => boolean(`${arg(0, T.VARCHAR).sql} LIKE ${arg(1, T.VARCHAR).sql} ESCAPE '\\'`),
  regexp: ({ arg }) => boolean(`regexp_matches(${arg(0, T.VARCHAR).sql}, ${arg(1, T.VARCHAR).sql})`),
  ...Object.fromEntries(
    ["+", "-", "*", "/", "%", "&", "|"].map((operator) => [operator, arithmetic(operator)]),
  ),
  mod: arithmetic("%"),
  div: arithmetic("//"),
  negative: ({ arg }) => ({ sql: `(- ${arg(0).sql})`, type: arg(0).type }),

  case: caseWhen,
  if: (call) => caseWhen({ ...call, args: [call.arg(0), call.arg(1), call.arg(2)] }),
  coalesce,
  ifnull: coalesce,
  nullif: (call) => ({
    sql: `if(${comparison("=")(call).sql}, NULL, ${call.arg(0).sql})`,
    type: call.arg(0).type,
  }),

  "[]": ({ session, args }) => {
    const { type, sqls } = unify(session, args);
    return { sql: `[${sqls}]`, type: { kind: "array", item: type } };
  },
  map: ({ session, args }) => {
    const [keys, values] = [unify(session, everyOther(args, 0)), unify(session, everyOther(args, 1))];
    return {
      sql: `map([${keys.sqls}], [${values.sqls}])`,
      type: { kind: "map", key: keys.type, value: values.type },
    };
  },
  row: ({ args }) => struct(args.map((value, index) => [`col${index + 1}`, value])),
  struct: ({ args }) => struct(args.map((value, index) => [`col${index + 1}`, value])),
  named_struct: ({ args, arg }) =>
    struct(everyOther(args, 0).map((name, index) => [name.constant ?? "", arg(index * 2 + 1)])),
  element_at: ({ arg }) => {
    const { sql, type } = arg(0);
    if (type.kind === "array")
      return { sql: `list_extract(${sql}, ${arg(1, T.BIGINT).sql})`, type: type.item };
    if (type.kind === "map")
      return { sql: `map_extract_value(${sql}, ${arg(1, type.key).sql})`, type: type.value };
    throw new ServerError(`cannot subscript type ${type.kind} because it is not an array or a map`);
  },
};
