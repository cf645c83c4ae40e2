import { UnsupportedError } from "../errors.ts";
import type { DataType } from "../types/data-type.ts";
import { toSchema } from "../types/ddl-parse.ts";
import { formatDecimal, parseDecimal } from "../types/decimal.ts";
import { rowKeys } from "../types/row-keys.ts";
import { dateOf, dateTimeOf, dayTimeDurationOf, durationOf, instantOf, timeOf } from "../types/temporal.ts";
import type { Value } from "../types/values.ts";
import { dataTypeFromProto } from "./data-type-proto.ts";
import type {
  Expression_Literal_Decimal as Decimal,
  Expression_Literal as Literal,
  Expression_Literal_TimestampLTZNanos as NanosTimestamp,
} from "./gen/expressions.ts";

/** The text comes from Java, which may use an exponent. */
function decimalText({ value = "0", scale = 0 }: Decimal, type: DataType | undefined): string {
  const digits = type?.kind === "decimal" ? type.scale : scale;
  const unscaled = parseDecimal(value, digits, Number.POSITIVE_INFINITY);
  return unscaled === undefined ? value : formatDecimal(unscaled, digits);
}

function epochNanos({ epochMicros = 0n, nanosWithinMicro = 0 }: NanosTimestamp): bigint {
  return epochMicros * 1000n + BigInt(nanosWithinMicro);
}

/** Since Spark 4.1, only the outermost literal carries a type. Before that, each nested one does. */
function nestedValue({ array, map, struct }: Literal, type: DataType | undefined): Value {
  if (array) {
    const elementType = type?.kind === "array" ? type.elementType : undefined;
    return (array.elements ?? []).map((element) => fromLiteral(element, elementType));
  }
  if (map) {
    const { keyType, valueType } = type?.kind === "map" ? type : {};
    const values = (map.values ?? []).map((value) => fromLiteral(value, valueType));
    return new Map((map.keys ?? []).map((key, index) => [fromLiteral(key, keyType), values[index] ?? null]));
  }
  if (struct) {
    const schema = toSchema(type ?? dataTypeFromProto(struct.structType));
    const values = schema.fields.map((field, index) =>
      fromLiteral(struct.elements?.[index] ?? {}, field.dataType),
    );
    return Object.fromEntries(rowKeys(schema).map((key, index) => [key, values[index] ?? null]));
  }
  throw new UnsupportedError("Spark sent a constant of a kind that this client does not know.");
}

/** The JS value of a literal from Spark, the same as a row would hold. */
export function fromLiteral(literal: Literal, knownType?: DataType): Value {
  const type = knownType ?? (literal.dataType && dataTypeFromProto(literal.dataType));
  const { boolean, byte, short, integer, long, float, double, string, calendarInterval } = literal;
  const plain = boolean ?? byte ?? short ?? integer ?? long ?? float ?? double ?? string;
  if (plain !== undefined) return plain;
  if (literal.null) return null;
  if (literal.binary) return new Uint8Array(literal.binary);
  if (literal.decimal) return decimalText(literal.decimal, type);
  if (literal.date !== undefined) return dateOf(literal.date);
  if (literal.time) return timeOf(literal.time.nano ?? 0n);
  if (literal.timestamp !== undefined) return instantOf(literal.timestamp * 1000n);
  if (literal.timestampNtz !== undefined) return dateTimeOf(literal.timestampNtz * 1000n);
  if (literal.timestampLtzNanos) return instantOf(epochNanos(literal.timestampLtzNanos));
  if (literal.timestampNtzNanos) return dateTimeOf(epochNanos(literal.timestampNtzNanos));
  if (literal.yearMonthInterval !== undefined) return durationOf(literal.yearMonthInterval, 0, 0n);
  if (literal.dayTimeInterval !== undefined) return dayTimeDurationOf(literal.dayTimeInterval);
  if (calendarInterval) {
    const { months = 0, days = 0, microseconds = 0n } = calendarInterval;
    return durationOf(months, days, microseconds);
  }
  return nestedValue(literal, type);
}
