import type { DataType } from "../types/data-type.ts";
import { DataTypes } from "../types/data-types.ts";
import { formatDecimal } from "../types/decimal.ts";
import { TypeInference } from "../types/infer-type.ts";
import { Mismatch } from "../types/mismatch.ts";
import type { Fields } from "../types/nested-input.ts";
import { scalarInput } from "../types/scalar-input.ts";
import { dataTypeToProto } from "./data-type-proto.ts";
import type { Expression, Expression_Literal as Literal } from "./gen/expressions.ts";

/** 16 October 1582. Spark reads an earlier literal in a calendar that lacks ten days, so those go as numbers. */
const GREGORIAN_DAY = -141_426;
const GREGORIAN_MICROS = BigInt(GREGORIAN_DAY) * 86_400_000_000n;

/** As in SQL text, a whole number too large for INT is a BIGINT. */
function typeOf(value: unknown): DataType {
  const inference = new TypeInference(DataTypes.bigint);
  inference.add(value);
  return inference.type;
}

function scalarLiteral(value: unknown, type: DataType): Literal {
  if (value === null || value === undefined) return { null: dataTypeToProto(type) };
  switch (type.kind) {
    case "boolean":
      return { boolean: scalarInput(type)(value) };
    case "int":
      return { integer: scalarInput(type)(value) };
    case "bigint":
      return { long: scalarInput(type)(value) };
    case "double":
      return { double: scalarInput(type)(value) };
    case "decimal": {
      const { precision, scale } = type;
      return { decimal: { value: formatDecimal(scalarInput(type)(value), scale), precision, scale } };
    }
    case "string":
      return { string: scalarInput(type)(value) };
    case "binary":
      return { binary: new Uint8Array(scalarInput(type)(value)) };
    case "date":
      return { date: scalarInput(type)(value) };
    case "time":
      return { time: { nano: scalarInput(type)(value), precision: type.precision } };
    case "timestamp":
      return { timestamp: scalarInput(type)(value) };
    case "timestamp_ntz":
      return { timestampNtz: scalarInput(type)(value) };
    case "year_month_interval":
      return { yearMonthInterval: scalarInput(type)(value) };
    case "day_time_interval":
      return { dayTimeInterval: scalarInput(type)(value) };
    case "calendar_interval":
      return { calendarInterval: scalarInput(type)(value) };
    case "variant":
      throw new Mismatch(value, "cannot be a constant in Spark. Use parse_json(lit(variant.toString()))");
    default:
      throw new Mismatch(value, "cannot be a constant here, where Spark takes no array, map or struct");
  }
}

function constant(value: unknown, type: DataType): Expression {
  const call = (functionName: string, args: Expression[]): Expression => {
    const expr = { unresolvedFunction: { functionName, arguments: args } };
    return args.length > 0 ? expr : { cast: { expr, type: dataTypeToProto(type) } };
  };
  if (value === null || value === undefined) return { literal: scalarLiteral(value, type) };
  switch (type.kind) {
    case "array":
      return call(
        "array",
        Array.from(value as unknown[], (item) => constant(item, type.elementType)),
      );
    case "map":
      return call(
        "map",
        [...(value as Map<unknown, unknown>)].flatMap(([key, item]) => [
          constant(key, type.keyType),
          constant(item, type.valueType),
        ]),
      );
    case "struct":
      return call(
        "named_struct",
        type.fields.flatMap(({ name, dataType }) => [
          constant(name, DataTypes.string),
          constant(Object.hasOwn(value, name) ? (value as Fields)[name] : null, dataType),
        ]),
      );
    default: {
      const literal = scalarLiteral(value, type);
      if ((literal.date ?? 0) < GREGORIAN_DAY)
        return call("date_from_unix_date", [{ literal: { integer: literal.date } }]);
      if ((literal.timestamp ?? 0n) < GREGORIAN_MICROS)
        return call("timestamp_micros", [{ literal: { long: literal.timestamp } }]);
      return { literal };
    }
  }
}

/** A scalar JS value as a literal, for the places in the protocol that take no other expression. */
export function toLiteral(value: unknown): Literal {
  return scalarLiteral(value, typeOf(value));
}

/**
 * Any JS value as a constant. Nested values become calls of `array`, `map` and `named_struct`, because the
 * nested literals of Spark 3.5 and 4.0 read a NULL element as zero.
 */
export function toLiteralExpression(value: unknown): Expression {
  return constant(value, typeOf(value));
}
