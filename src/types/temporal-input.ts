import { isDate } from "node:util/types";
import { Temporal } from "temporal-polyfill";
import {
  clockNanosOf,
  epochDaysOf,
  isTemporal,
  MILLIS_PER_DAY,
  NANOS_PER_DAY,
  nanosOfDay,
} from "./temporal.ts";

// Each function gives Spark's number for a value, or undefined if the value is of another kind or would lose something.

/** Temporal's parsers drop what their type has no room for, so `shape` admits only text that is kept whole. */
function parsed(value: unknown, shape: RegExp, parser: { from(text: string): unknown }): unknown {
  if (typeof value !== "string" || !shape.test(value) || /:60\b/.test(value)) return value;
  try {
    return parser.from(value);
  } catch {
    return value;
  }
}

export function toEpochDays(input: unknown): number | undefined {
  if (isDate(input))
    return input.getTime() % MILLIS_PER_DAY === 0 ? input.getTime() / MILLIS_PER_DAY : undefined;
  const value = parsed(input, /^[+-]?\d+-\d\d-\d\d$/, Temporal.PlainDate);
  return isTemporal(value, "PlainDate") ? epochDaysOf(value) : undefined;
}

export function toNanosOfDay(input: unknown): bigint | undefined {
  const value = parsed(input, /^\d\d:[\d:.]+$/, Temporal.PlainTime);
  return isTemporal(value, "PlainTime") ? nanosOfDay(value) : undefined;
}

export function toEpochNanos(input: unknown): bigint | undefined {
  if (isDate(input)) return Number.isNaN(input.getTime()) ? undefined : BigInt(input.getTime()) * 1_000_000n;
  const value = parsed(input, /^[+-]?\d/, Temporal.Instant);
  return isTemporal(value, "Instant") || isTemporal(value, "ZonedDateTime")
    ? value.epochNanoseconds
    : undefined;
}

export function toWallClockNanos(input: unknown): bigint | undefined {
  const value = parsed(input, /^[+-]?\d+-\d\d-\d\d([T ][\d:.]+)?$/, Temporal.PlainDateTime);
  if (!isTemporal(value, "PlainDateTime")) return undefined;
  return BigInt(epochDaysOf(value)) * NANOS_PER_DAY + nanosOfDay(value);
}

export interface IntervalParts {
  readonly months: number;
  readonly days: number;
  readonly nanos: bigint;
}

export function toIntervalParts(input: unknown): IntervalParts | undefined {
  const value = parsed(input, /^[+-]?P/i, Temporal.Duration);
  if (!isTemporal(value, "Duration")) return undefined;
  return {
    months: value.years * 12 + value.months,
    days: value.weeks * 7 + value.days,
    nanos: clockNanosOf(value),
  };
}
