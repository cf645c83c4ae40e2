import { Temporal } from "temporal-polyfill";
import { UnsupportedError } from "../errors.ts";

export const MILLIS_PER_DAY = 86_400_000;
export const NANOS_PER_DAY = 86_400_000_000_000n;
const MICROS_PER_SECOND = 1_000_000n;
/** Temporal reaches this far on either side of 1970. Spark reaches a little further. */
const MAX_DAYS = 100_000_000;
const MAX_NANOS = BigInt(MAX_DAYS) * NANOS_PER_DAY;

function outOfRange(what: string): never {
  throw new UnsupportedError(
    `${what} from 1970 is outside the years that Temporal holds, -271821 to 275760. Cast the column to STRING.`,
  );
}

function calendarDay(epochDays: number): [year: number, month: number, day: number] {
  if (Math.abs(epochDays) > MAX_DAYS) outOfRange(`A date ${epochDays} days`);
  const date = new Date(epochDays * MILLIS_PER_DAY);
  return [date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate()];
}

function clock(nanos: number): [number, number, number, number, number, number] {
  const part = (unit: number, limit: number): number => Math.floor(nanos / unit) % limit;
  return [part(3600e9, 24), part(60e9, 60), part(1e9, 60), part(1e6, 1000), part(1e3, 1000), nanos % 1000];
}

export function dateOf(epochDays: number): Temporal.PlainDate {
  return new Temporal.PlainDate(...calendarDay(epochDays));
}

export function timeOf(nanosOfDay: bigint): Temporal.PlainTime {
  return new Temporal.PlainTime(...clock(Number(nanosOfDay)));
}

export function instantOf(epochNanos: bigint): Temporal.Instant {
  if (epochNanos > MAX_NANOS || epochNanos < -MAX_NANOS) outOfRange(`A timestamp ${epochNanos} ns`);
  return new Temporal.Instant(epochNanos);
}

export function dateTimeOf(epochNanos: bigint): Temporal.PlainDateTime {
  const days = floorDivide(epochNanos, NANOS_PER_DAY);
  const time = clock(Number(epochNanos - days * NANOS_PER_DAY));
  return new Temporal.PlainDateTime(...calendarDay(Number(days)), ...time);
}

export function floorDivide(dividend: bigint, divisor: bigint): bigint {
  return dividend / divisor - (dividend % divisor < 0n ? 1n : 0n);
}

/** An interval whose days are kept apart from its hours, as in Spark's calendar interval. */
export function durationOf(months: number, days: number, micros: bigint): Temporal.Duration {
  if ((months < 0 || days < 0 || micros < 0n) && (months > 0 || days > 0 || micros > 0n)) {
    throw new UnsupportedError(
      `An interval of ${months} months, ${days} days and ${micros} microseconds mixes signs, which a ` +
        "Temporal.Duration cannot hold. Cast the column to STRING.",
    );
  }
  const seconds = Number(micros / MICROS_PER_SECOND);
  const fraction = Number(micros % MICROS_PER_SECOND);
  const split = (amount: number, unit: number): [number, number] => [
    Math.trunc(amount / unit),
    amount % unit,
  ];
  const [hours, rest] = split(seconds, 3600);
  return new Temporal.Duration(
    ...split(months, 12),
    0,
    days,
    hours,
    ...split(rest, 60),
    ...split(fraction, 1000),
  );
}

export function dayTimeDurationOf(micros: bigint): Temporal.Duration {
  const microsPerDay = NANOS_PER_DAY / 1000n;
  return durationOf(0, Number(micros / microsPerDay), micros % microsPerDay);
}

export function epochDaysOf(value: Temporal.PlainDate | Temporal.PlainDateTime): number {
  const { year, month, day } = value.calendarId === "iso8601" ? value : value.withCalendar("iso8601");
  // Date.UTC would read the years 0 to 99 as 1900 to 1999.
  return new Date(0).setUTCFullYear(year, month - 1, day) / MILLIS_PER_DAY;
}

export function nanosOfDay(time: Temporal.PlainTime | Temporal.PlainDateTime): bigint {
  const seconds = time.hour * 3600 + time.minute * 60 + time.second;
  return BigInt(seconds * 1e9 + time.millisecond * 1e6 + time.microsecond * 1e3 + time.nanosecond);
}

/** The hours and smaller units of a duration. */
export function clockNanosOf(duration: Temporal.Duration): bigint {
  const seconds = (BigInt(duration.hours) * 60n + BigInt(duration.minutes)) * 60n + BigInt(duration.seconds);
  const micros = (seconds * 1000n + BigInt(duration.milliseconds)) * 1000n + BigInt(duration.microseconds);
  return micros * 1000n + BigInt(duration.nanoseconds);
}

interface TemporalValues {
  Instant: Temporal.Instant;
  ZonedDateTime: Temporal.ZonedDateTime;
  PlainDate: Temporal.PlainDate;
  PlainTime: Temporal.PlainTime;
  PlainDateTime: Temporal.PlainDateTime;
  Duration: Temporal.Duration;
}

/** Goes by the tag, so that values of any Temporal implementation are recognised. */
export function isTemporal<Name extends keyof TemporalValues>(
  value: unknown,
  name: Name,
): value is TemporalValues[Name] {
  return (value as { [Symbol.toStringTag]?: unknown } | null)?.[Symbol.toStringTag] === `Temporal.${name}`;
}
