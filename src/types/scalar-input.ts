import { isAnyArrayBuffer, isUint8Array } from "node:util/types";
import type { DataType, DayTimeField, DecimalType } from "./data-type.ts";
import { typeToDdl } from "./ddl-print.ts";
import { parseDecimal } from "./decimal.ts";
import { Mismatch } from "./mismatch.ts";
import { NANOS_PER_DAY } from "./temporal.ts";
import {
  toEpochDays,
  toEpochNanos,
  toIntervalParts,
  toNanosOfDay,
  toWallClockNanos,
} from "./temporal-input.ts";

export interface CalendarInterval {
  readonly months: number;
  readonly days: number;
  readonly microseconds: bigint;
}

/** How Spark stores a value of each scalar type. */
export interface Stored {
  boolean: boolean;
  tinyint: number;
  smallint: number;
  int: number;
  bigint: bigint;
  float: number;
  double: number;
  /** Unscaled. */
  decimal: bigint;
  string: string;
  char: string;
  varchar: string;
  binary: Uint8Array;
  date: number;
  time: bigint;
  timestamp: bigint;
  timestamp_ntz: bigint;
  timestamp_nanos: bigint;
  timestamp_ntz_nanos: bigint;
  year_month_interval: number;
  day_time_interval: bigint;
  calendar_interval: CalendarInterval;
}

export type ScalarType = Extract<DataType, { kind: keyof Stored }>;

export function isScalar(type: DataType): type is ScalarType {
  return !["void", "array", "map", "struct", "variant", "geometry", "geography"].includes(type.kind);
}

/** A conversion that gives undefined for what does not fit, and the words for what does. */
type Rule = readonly [convert: (value: unknown) => unknown, accepted: string];

const NANOS_PER_UNIT: Record<DayTimeField, bigint> = {
  day: NANOS_PER_DAY,
  hour: 3_600_000_000_000n,
  minute: 60_000_000_000n,
  second: 1000n,
};

export function isInt32(value: number): boolean {
  return (value | 0) === value;
}

export function isInt64(value: bigint): boolean {
  return BigInt.asIntN(64, value) === value;
}

function integerRule(bits: number): Rule {
  const limit = 2 ** (bits - 1);
  const convert = (value: unknown): number | undefined => {
    const number = typeof value === "bigint" ? Number(value) : value;
    return typeof number === "number" && isInt32(number) && number >= -limit && number < limit
      ? number
      : undefined;
  };
  return [convert, `a whole number from ${-limit} to ${limit - 1}`];
}

function toLong(value: unknown): bigint | undefined {
  if (typeof value === "bigint") return isInt64(value) ? value : undefined;
  return Number.isSafeInteger(value) ? BigInt(value as number) : undefined;
}

function floatRule(round: (value: number) => number): Rule {
  const convert = (value: unknown): number | undefined => {
    if (typeof value !== "number" && typeof value !== "bigint") return undefined;
    const rounded = round(Number(value));
    if (typeof value === "bigint")
      return Number.isFinite(rounded) && BigInt(rounded) === value ? rounded : undefined;
    return Number.isFinite(rounded) === Number.isFinite(value) ? rounded : undefined;
  };
  return [convert, "a number within its range, or a bigint that it holds exactly"];
}

function decimalRule({ precision, scale }: DecimalType): Rule {
  const convert = (value: unknown): bigint | undefined => {
    const isSafeNumber = typeof value === "number" && Math.abs(value) <= Number.MAX_SAFE_INTEGER;
    const isExact = isSafeNumber || typeof value === "string" || typeof value === "bigint";
    return isExact ? parseDecimal(String(value), scale, precision) : undefined;
  };
  const digits = `at most ${precision - scale} digits before the point and ${scale} after it`;
  return [convert, `a string, a bigint or a number below 2^53, with ${digits}`];
}

function textRule(maxLength = Number.POSITIVE_INFINITY): Rule {
  const convert = (value: unknown): string | undefined => {
    if (typeof value !== "string") return undefined;
    return value.length <= maxLength || [...value].length <= maxLength ? wellFormed(value) : undefined;
  };
  return [convert, Number.isFinite(maxLength) ? `a string of at most ${maxLength} characters` : "a string"];
}

/** Refuses text that UTF-8 cannot hold, which would otherwise turn into U+FFFD unnoticed. */
export function wellFormed(text: string): string {
  if (!/\p{Surrogate}/u.test(text)) return text;
  throw new Mismatch(
    text,
    "holds half of a surrogate pair, which UTF-8 cannot store. Mend it, or call toWellFormed()",
  );
}

export function toBytes(value: unknown): Uint8Array | undefined {
  if (isUint8Array(value)) return value;
  return isAnyArrayBuffer(value) ? new Uint8Array(value) : undefined;
}

/** `nanos` in units of `unit` nanoseconds, if it is a multiple of `step`. */
function exactly(nanos: bigint | undefined, step: bigint, unit: bigint): bigint | undefined {
  return nanos !== undefined && nanos % step === 0n && isInt64(nanos / unit) ? nanos / unit : undefined;
}

function clockRule(
  [toNanos, accepted]: readonly [typeof toEpochNanos, string],
  digits: number,
  unit: bigint,
): Rule {
  const step = 10n ** BigInt(9 - digits);
  return [
    (value) => exactly(toNanos(value), step, unit),
    `${accepted}, with at most ${digits} digits after the seconds`,
  ];
}

const TIME = [toNanosOfDay, "a Temporal.PlainTime or its ISO text"] as const;
const INSTANT = [
  toEpochNanos,
  "a Date, a Temporal.Instant or ZonedDateTime, or ISO text with an offset",
] as const;
const WALL_CLOCK = [toWallClockNanos, "a Temporal.PlainDateTime, or ISO text with no offset"] as const;

function toMonths(value: unknown, step: number): number | undefined {
  const parts = toIntervalParts(value);
  if (parts === undefined || parts.days !== 0 || parts.nanos !== 0n) return undefined;
  return parts.months % step === 0 && isInt32(parts.months) ? parts.months : undefined;
}

function toDayTimeMicros(value: unknown, step: bigint): bigint | undefined {
  const parts = toIntervalParts(value);
  return parts?.months === 0
    ? exactly(BigInt(parts.days) * NANOS_PER_DAY + parts.nanos, step, 1000n)
    : undefined;
}

function toCalendarInterval(value: unknown): CalendarInterval | undefined {
  const parts = toIntervalParts(value);
  if (parts === undefined || !isInt32(parts.months) || !isInt32(parts.days)) return undefined;
  // Arrow carries the time part in 64 bits of nanoseconds.
  if (!isInt64(parts.nanos) || parts.nanos % 1000n !== 0n) return undefined;
  return { months: parts.months, days: parts.days, microseconds: parts.nanos / 1000n };
}

function ruleOf(type: ScalarType): Rule {
  switch (type.kind) {
    case "boolean":
      return [(value) => (typeof value === "boolean" ? value : undefined), "true or false"];
    case "tinyint":
      return integerRule(8);
    case "smallint":
      return integerRule(16);
    case "int":
      return integerRule(32);
    case "bigint":
      return [toLong, "a bigint of at most 64 bits, or a whole number below 2^53"];
    case "float":
      return floatRule(Math.fround);
    case "double":
      return floatRule(Number);
    case "decimal":
      return decimalRule(type);
    case "string":
      return textRule();
    case "char":
    case "varchar":
      return textRule(type.length);
    case "binary":
      return [toBytes, "a Uint8Array or an ArrayBuffer"];
    case "date":
      return [toEpochDays, "a Temporal.PlainDate, its ISO text, or a Date at midnight UTC"];
    case "time":
      return clockRule(TIME, type.precision, 1n);
    case "timestamp":
      return clockRule(INSTANT, 6, 1000n);
    case "timestamp_ntz":
      return clockRule(WALL_CLOCK, 6, 1000n);
    case "timestamp_nanos":
      return clockRule(INSTANT, type.precision, 1n);
    case "timestamp_ntz_nanos":
      return clockRule(WALL_CLOCK, type.precision, 1n);
    case "year_month_interval":
      return [
        (value) => toMonths(value, type.endField === "year" ? 12 : 1),
        `a Temporal.Duration of whole ${type.endField}s, with no days or smaller units`,
      ];
    case "day_time_interval":
      return [
        (value) => toDayTimeMicros(value, NANOS_PER_UNIT[type.endField]),
        `a Temporal.Duration of whole ${type.endField.replace("second", "microsecond")}s, with no months or years`,
      ];
    case "calendar_interval":
      return [toCalendarInterval, "a Temporal.Duration of whole microseconds"];
  }
}

export function misfit(value: unknown, type: DataType, accepted: string): never {
  throw new Mismatch(value, `does not fit ${typeToDdl(type)}, which takes ${accepted}`);
}

/** Makes the function that turns a JS value into what Spark stores for `type`, or throws if it does not fit. */
export function scalarInput<Type extends ScalarType>(type: Type): (value: unknown) => Stored[Type["kind"]] {
  const [convert, accepted] = ruleOf(type);
  return (value) => (convert(value) ?? misfit(value, type, accepted)) as Stored[Type["kind"]];
}
