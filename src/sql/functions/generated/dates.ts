// Generated from scripts/functions/signatures.txt. Do not edit.
import type { Temporal } from "temporal-polyfill";
import type { Column } from "../../column.ts";
import type { ColumnOrName } from "../../column-types.ts";
import type { ColumnOr, ColumnOrNameOrNumber } from "../argument-types.ts";
import { Call } from "../call.ts";
import { zeroSeconds } from "../defaults.ts";

/** The date some months later, held within the month. @since Spark 1.5 */
export function add_months<R extends string = never>(
  date: ColumnOrName<R>,
  months: ColumnOrNameOrNumber<R>,
): Column<Temporal.PlainDate | null, string, R> {
  return new Call("add_months").add("date", "column", date).add("months", "numeric", months).build();
}

/** Today in the session's time zone, as of the query's start. @since Spark 1.5 */
export function current_date(): Column<Temporal.PlainDate, string, never> {
  return new Call("current_date").build();
}

/** Today, like `current_date`. @since Spark 3.5 */
export function curdate(): Column<Temporal.PlainDate, string, never> {
  return new Call("curdate").build();
}

/** The time of day at the query's start. @since Spark 4.1 */
export function current_time<R extends string = never>(
  precision?: ColumnOr<number | bigint, R>,
): Column<Temporal.PlainTime, string, R> {
  return new Call("current_time").optional("precision", "number", precision).build({ since: "4.1" });
}

/** The instant at which the query started. @since Spark 1.5 */
export function current_timestamp(): Column<Temporal.Instant, string, never> {
  return new Call("current_timestamp").build();
}

/** The query's start, like `current_timestamp`. @since Spark 3.5 */
export function now(): Column<Temporal.Instant, string, never> {
  return new Call("now").build();
}

/** The query's start on the session's wall clock. @since Spark 3.4 */
export function localtimestamp(): Column<Temporal.PlainDateTime, string, never> {
  return new Call("localtimestamp").build();
}

/** The session's time zone. @since Spark 3.5 */
export function current_timezone(): Column<string, string, never> {
  return new Call("current_timezone").build();
}

/** The date some days later. @since Spark 1.5 */
export function date_add<R extends string = never>(
  date: ColumnOrName<R>,
  days: ColumnOrNameOrNumber<R>,
): Column<Temporal.PlainDate | null, string, R> {
  return new Call("date_add").add("date", "column", date).add("days", "numeric", days).build();
}

/** The date some days later, like `date_add`. @since Spark 3.5 */
export function dateadd<R extends string = never>(
  date: ColumnOrName<R>,
  days: ColumnOrNameOrNumber<R>,
): Column<Temporal.PlainDate | null, string, R> {
  return new Call("dateadd").add("date", "column", date).add("days", "numeric", days).build();
}

/** The date some days earlier. @since Spark 1.5 */
export function date_sub<R extends string = never>(
  date: ColumnOrName<R>,
  days: ColumnOrNameOrNumber<R>,
): Column<Temporal.PlainDate | null, string, R> {
  return new Call("date_sub").add("date", "column", date).add("days", "numeric", days).build();
}

/** `end` minus `start`, in days. @since Spark 3.5 */
export function date_diff<R extends string = never>(
  end: ColumnOrName<R>,
  start: ColumnOrName<R>,
): Column<number | null, string, R> {
  return new Call("date_diff").add("end", "column", end).add("start", "column", start).build();
}

/** `end` minus `start`, like `date_diff`. @since Spark 1.5 */
export function datediff<R extends string = never>(
  end: ColumnOrName<R>,
  start: ColumnOrName<R>,
): Column<number | null, string, R> {
  return new Call("datediff").add("end", "column", end).add("start", "column", start).build();
}

/** Writes a date or timestamp by a pattern, such as `yyyy-MM-dd`. @since Spark 1.5 */
export function date_format<R extends string = never>(
  col: ColumnOrName<R>,
  format: ColumnOr<string, R>,
): Column<string | null, string, R> {
  return new Call("date_format").add("col", "column", col).add("format", "text", format).build();
}

/** The date so many days after 1970-01-01. @since Spark 3.5 */
export function date_from_unix_date<R extends string = never>(
  days: ColumnOrName<R>,
): Column<Temporal.PlainDate | null, string, R> {
  return new Call("date_from_unix_date").add("days", "column", days).build();
}

/** One field, such as `lit("YEAR")`, of a date, timestamp or interval. @since Spark 3.5 */
export function date_part<R extends string = never>(
  field: ColumnOrName<R>,
  source: ColumnOrName<R>,
): Column<unknown, string, R> {
  return new Call("date_part").add("field", "column", field).add("source", "column", source).build();
}

/** One field, like `date_part`. @since Spark 3.5 */
export function datepart<R extends string = never>(
  field: ColumnOrName<R>,
  source: ColumnOrName<R>,
): Column<unknown, string, R> {
  return new Call("datepart").add("field", "column", field).add("source", "column", source).build();
}

/** One field, like `date_part`. @since Spark 3.5 */
export function extract<R extends string = never>(
  field: ColumnOrName<R>,
  source: ColumnOrName<R>,
): Column<unknown, string, R> {
  return new Call("extract").add("field", "column", field).add("source", "column", source).build();
}

/** The start of the year, hour or other unit that holds a timestamp. @since Spark 2.3 */
export function date_trunc<R extends string = never>(
  unit: ColumnOr<string, R>,
  timestamp: ColumnOrName<R>,
): Column<Temporal.Instant | null, string, R> {
  return new Call("date_trunc").add("unit", "text", unit).add("timestamp", "column", timestamp).build();
}

/** The first day of the year, quarter, month or week that holds a date. @since Spark 1.5 */
export function trunc<R extends string = never>(
  date: ColumnOrName<R>,
  unit: ColumnOr<string, R>,
): Column<Temporal.PlainDate | null, string, R> {
  return new Call("trunc").add("date", "column", date).add("unit", "text", unit).build();
}

/** The year. @since Spark 1.5 */
export function year<R extends string = never>(col: ColumnOrName<R>): Column<number | null, string, R> {
  return new Call("year").add("col", "column", col).build();
}

/** The quarter, 1 to 4. @since Spark 1.5 */
export function quarter<R extends string = never>(col: ColumnOrName<R>): Column<number | null, string, R> {
  return new Call("quarter").add("col", "column", col).build();
}

/** The month, 1 to 12. @since Spark 1.5 */
export function month<R extends string = never>(col: ColumnOrName<R>): Column<number | null, string, R> {
  return new Call("month").add("col", "column", col).build();
}

/** The month as three English letters. @since Spark 4.0 */
export function monthname<R extends string = never>(col: ColumnOrName<R>): Column<string | null, string, R> {
  return new Call("monthname").add("col", "column", col).build({ since: "4.0" });
}

/** The ISO 8601 week number. @since Spark 1.5 */
export function weekofyear<R extends string = never>(col: ColumnOrName<R>): Column<number | null, string, R> {
  return new Call("weekofyear").add("col", "column", col).build();
}

/** The day within the month, like `dayofmonth`. @since Spark 3.5 */
export function day<R extends string = never>(col: ColumnOrName<R>): Column<number | null, string, R> {
  return new Call("day").add("col", "column", col).build();
}

/** The day within the month, 1 to 31. @since Spark 1.5 */
export function dayofmonth<R extends string = never>(col: ColumnOrName<R>): Column<number | null, string, R> {
  return new Call("dayofmonth").add("col", "column", col).build();
}

/** The weekday, where Sunday is 1 and Saturday 7. @since Spark 2.3 */
export function dayofweek<R extends string = never>(col: ColumnOrName<R>): Column<number | null, string, R> {
  return new Call("dayofweek").add("col", "column", col).build();
}

/** The weekday, where Monday is 0 and Sunday 6. @since Spark 3.5 */
export function weekday<R extends string = never>(col: ColumnOrName<R>): Column<number | null, string, R> {
  return new Call("weekday").add("col", "column", col).build();
}

/** The weekday as three English letters. @since Spark 4.0 */
export function dayname<R extends string = never>(col: ColumnOrName<R>): Column<string | null, string, R> {
  return new Call("dayname").add("col", "column", col).build({ since: "4.0" });
}

/** The day within the year, 1 to 366. @since Spark 1.5 */
export function dayofyear<R extends string = never>(col: ColumnOrName<R>): Column<number | null, string, R> {
  return new Call("dayofyear").add("col", "column", col).build();
}

/** The hour, 0 to 23. @since Spark 1.5 */
export function hour<R extends string = never>(col: ColumnOrName<R>): Column<number | null, string, R> {
  return new Call("hour").add("col", "column", col).build();
}

/** The minute, 0 to 59. @since Spark 1.5 */
export function minute<R extends string = never>(col: ColumnOrName<R>): Column<number | null, string, R> {
  return new Call("minute").add("col", "column", col).build();
}

/** The whole seconds, 0 to 59. @since Spark 1.5 */
export function second<R extends string = never>(col: ColumnOrName<R>): Column<number | null, string, R> {
  return new Call("second").add("col", "column", col).build();
}

/**
 * Seconds since 1970 as text, in the session's time zone.
 * @param format Default: "yyyy-MM-dd HH:mm:ss".
 * @since Spark 1.5
 */
export function from_unixtime<R extends string = never>(
  seconds: ColumnOrName<R>,
  format?: ColumnOr<string, R>,
): Column<string | null, string, R> {
  return new Call("from_unixtime")
    .add("seconds", "column", seconds)
    .add("format", "text", format ?? "yyyy-MM-dd HH:mm:ss")
    .build();
}

/** Shifts a UTC clock reading to what a clock in `zone` shows. @since Spark 1.5 */
export function from_utc_timestamp<R extends string = never>(
  timestamp: ColumnOrName<R>,
  zone: ColumnOr<string, R>,
): Column<Temporal.Instant | null, string, R> {
  return new Call("from_utc_timestamp")
    .add("timestamp", "column", timestamp)
    .add("zone", "text", zone)
    .build();
}

/** Shifts a clock reading in `zone` to what a UTC clock shows. @since Spark 1.5 */
export function to_utc_timestamp<R extends string = never>(
  timestamp: ColumnOrName<R>,
  zone: ColumnOr<string, R>,
): Column<Temporal.Instant | null, string, R> {
  return new Call("to_utc_timestamp").add("timestamp", "column", timestamp).add("zone", "text", zone).build();
}

/** The date on which the month ends. @since Spark 1.5 */
export function last_day<R extends string = never>(
  date: ColumnOrName<R>,
): Column<Temporal.PlainDate | null, string, R> {
  return new Call("last_day").add("date", "column", date).build();
}

/** The first later date that falls on a weekday, such as `Mon`. @since Spark 1.5 */
export function next_day<R extends string = never>(
  date: ColumnOrName<R>,
  weekday: ColumnOr<string, R>,
): Column<Temporal.PlainDate | null, string, R> {
  return new Call("next_day").add("date", "column", date).add("weekday", "text", weekday).build();
}

/**
 * `end` minus `start` in months, to 8 decimal places unless `roundOff` is false.
 * @param roundOff Default: true.
 * @since Spark 1.5
 */
export function months_between<R extends string = never>(
  end: ColumnOrName<R>,
  start: ColumnOrName<R>,
  roundOff?: ColumnOr<boolean, R>,
): Column<number | null, string, R> {
  return new Call("months_between")
    .add("end", "column", end)
    .add("start", "column", start)
    .add("roundOff", "boolean", roundOff ?? true)
    .build();
}

/** A date from its fields. @since Spark 3.3 */
export function make_date<R extends string = never>(
  year: ColumnOrNameOrNumber<R>,
  month: ColumnOrNameOrNumber<R>,
  day: ColumnOrNameOrNumber<R>,
): Column<Temporal.PlainDate | null, string, R> {
  return new Call("make_date")
    .add("year", "numeric", year)
    .add("month", "numeric", month)
    .add("day", "numeric", day)
    .build();
}

/** A time of day from its fields. @since Spark 4.1 */
export function make_time<R extends string = never>(
  hour: ColumnOrNameOrNumber<R>,
  minute: ColumnOrNameOrNumber<R>,
  second: ColumnOrNameOrNumber<R>,
): Column<Temporal.PlainTime | null, string, R> {
  return new Call("make_time")
    .add("hour", "numeric", hour)
    .add("minute", "numeric", minute)
    .add("second", "numeric", second)
    .build({ since: "4.1" });
}

/** An instant from clock fields in `zone`, by default the session's. @since Spark 3.5 */
export function make_timestamp_ltz<R extends string = never>(
  year: ColumnOrNameOrNumber<R>,
  month: ColumnOrNameOrNumber<R>,
  day: ColumnOrNameOrNumber<R>,
  hour: ColumnOrNameOrNumber<R>,
  minute: ColumnOrNameOrNumber<R>,
  second: ColumnOrNameOrNumber<R>,
  zone?: ColumnOrName<R>,
): Column<Temporal.Instant | null, string, R> {
  return new Call("make_timestamp_ltz")
    .add("year", "numeric", year)
    .add("month", "numeric", month)
    .add("day", "numeric", day)
    .add("hour", "numeric", hour)
    .add("minute", "numeric", minute)
    .add("second", "numeric", second)
    .optional("zone", "column", zone)
    .build();
}

/** `make_timestamp_ltz`, with NULL for fields out of range. @since Spark 4.0 */
export function try_make_timestamp_ltz<R extends string = never>(
  year: ColumnOrNameOrNumber<R>,
  month: ColumnOrNameOrNumber<R>,
  day: ColumnOrNameOrNumber<R>,
  hour: ColumnOrNameOrNumber<R>,
  minute: ColumnOrNameOrNumber<R>,
  second: ColumnOrNameOrNumber<R>,
  zone?: ColumnOrName<R>,
): Column<Temporal.Instant | null, string, R> {
  return new Call("try_make_timestamp_ltz")
    .add("year", "numeric", year)
    .add("month", "numeric", month)
    .add("day", "numeric", day)
    .add("hour", "numeric", hour)
    .add("minute", "numeric", minute)
    .add("second", "numeric", second)
    .optional("zone", "column", zone)
    .build({ since: "4.0" });
}

/**
 * A day-time interval from its fields.
 * @param days Default: 0.
 * @param hours Default: 0.
 * @param minutes Default: 0.
 * @param seconds Default: 0.
 * @since Spark 3.5
 */
export function make_dt_interval<R extends string = never>(
  days?: ColumnOrNameOrNumber<R>,
  hours?: ColumnOrNameOrNumber<R>,
  minutes?: ColumnOrNameOrNumber<R>,
  seconds?: ColumnOrNameOrNumber<R>,
): Column<Temporal.Duration | null, string, R> {
  return new Call("make_dt_interval")
    .add("days", "numeric", days ?? 0)
    .add("hours", "numeric", hours ?? 0)
    .add("minutes", "numeric", minutes ?? 0)
    .add("seconds", "numeric", seconds ?? zeroSeconds())
    .build();
}

/**
 * A year-month interval from its fields.
 * @param years Default: 0.
 * @param months Default: 0.
 * @since Spark 3.5
 */
export function make_ym_interval<R extends string = never>(
  years?: ColumnOrNameOrNumber<R>,
  months?: ColumnOrNameOrNumber<R>,
): Column<unknown, string, R> {
  return new Call("make_ym_interval")
    .add("years", "numeric", years ?? 0)
    .add("months", "numeric", months ?? 0)
    .build();
}

/**
 * A calendar interval from its fields.
 * @param years Default: 0.
 * @param months Default: 0.
 * @param weeks Default: 0.
 * @param days Default: 0.
 * @param hours Default: 0.
 * @param minutes Default: 0.
 * @param seconds Default: 0.
 * @since Spark 3.5
 */
export function make_interval<R extends string = never>(
  years?: ColumnOrNameOrNumber<R>,
  months?: ColumnOrNameOrNumber<R>,
  weeks?: ColumnOrNameOrNumber<R>,
  days?: ColumnOrNameOrNumber<R>,
  hours?: ColumnOrNameOrNumber<R>,
  minutes?: ColumnOrNameOrNumber<R>,
  seconds?: ColumnOrNameOrNumber<R>,
): Column<unknown, string, R> {
  return new Call("make_interval")
    .add("years", "numeric", years ?? 0)
    .add("months", "numeric", months ?? 0)
    .add("weeks", "numeric", weeks ?? 0)
    .add("days", "numeric", days ?? 0)
    .add("hours", "numeric", hours ?? 0)
    .add("minutes", "numeric", minutes ?? 0)
    .add("seconds", "numeric", seconds ?? zeroSeconds())
    .build();
}

/**
 * `make_interval`, with NULL on overflow.
 * @param years Default: 0.
 * @param months Default: 0.
 * @param weeks Default: 0.
 * @param days Default: 0.
 * @param hours Default: 0.
 * @param minutes Default: 0.
 * @param seconds Default: 0.
 * @since Spark 4.0
 */
export function try_make_interval<R extends string = never>(
  years?: ColumnOrNameOrNumber<R>,
  months?: ColumnOrNameOrNumber<R>,
  weeks?: ColumnOrNameOrNumber<R>,
  days?: ColumnOrNameOrNumber<R>,
  hours?: ColumnOrNameOrNumber<R>,
  minutes?: ColumnOrNameOrNumber<R>,
  seconds?: ColumnOrNameOrNumber<R>,
): Column<unknown, string, R> {
  return new Call("try_make_interval")
    .add("years", "numeric", years ?? 0)
    .add("months", "numeric", months ?? 0)
    .add("weeks", "numeric", weeks ?? 0)
    .add("days", "numeric", days ?? 0)
    .add("hours", "numeric", hours ?? 0)
    .add("minutes", "numeric", minutes ?? 0)
    .add("seconds", "numeric", seconds ?? zeroSeconds())
    .build({ since: "4.0" });
}

/** The start of the slot that holds a timestamp, for slots of an interval's size. @since Spark 4.2 */
export function time_bucket<R extends string = never>(
  size: ColumnOrName<R>,
  timestamp: ColumnOrName<R>,
  origin?: ColumnOrName<R>,
): Column<unknown, string, R> {
  return new Call("time_bucket")
    .add("size", "column", size)
    .add("timestamp", "column", timestamp)
    .optional("origin", "column", origin)
    .build({ since: "4.2" });
}

/** Whole units from one time of day to another. @since Spark 4.1 */
export function time_diff<R extends string = never>(
  unit: ColumnOrName<R>,
  start: ColumnOrName<R>,
  end: ColumnOrName<R>,
): Column<bigint | null, string, R> {
  return new Call("time_diff")
    .add("unit", "column", unit)
    .add("start", "column", start)
    .add("end", "column", end)
    .build({ since: "4.1" });
}

/** A time of day with everything finer than `unit` set to zero. @since Spark 4.1 */
export function time_trunc<R extends string = never>(
  unit: ColumnOrName<R>,
  time: ColumnOrName<R>,
): Column<Temporal.PlainTime | null, string, R> {
  return new Call("time_trunc")
    .add("unit", "column", unit)
    .add("time", "column", time)
    .build({ since: "4.1" });
}

/** The time of day so many seconds after midnight. @since Spark 4.2 */
export function time_from_seconds<R extends string = never>(
  col: ColumnOrName<R>,
): Column<Temporal.PlainTime | null, string, R> {
  return new Call("time_from_seconds").add("col", "column", col).build({ since: "4.2" });
}

/** The time of day so many milliseconds after midnight. @since Spark 4.2 */
export function time_from_millis<R extends string = never>(
  col: ColumnOrName<R>,
): Column<Temporal.PlainTime | null, string, R> {
  return new Call("time_from_millis").add("col", "column", col).build({ since: "4.2" });
}

/** The time of day so many microseconds after midnight. @since Spark 4.2 */
export function time_from_micros<R extends string = never>(
  col: ColumnOrName<R>,
): Column<Temporal.PlainTime | null, string, R> {
  return new Call("time_from_micros").add("col", "column", col).build({ since: "4.2" });
}

/** Seconds since midnight, with their fraction. @since Spark 4.2 */
export function time_to_seconds<R extends string = never>(
  col: ColumnOrName<R>,
): Column<string | null, string, R> {
  return new Call("time_to_seconds").add("col", "column", col).build({ since: "4.2" });
}

/** Milliseconds since midnight. @since Spark 4.2 */
export function time_to_millis<R extends string = never>(
  col: ColumnOrName<R>,
): Column<bigint | null, string, R> {
  return new Call("time_to_millis").add("col", "column", col).build({ since: "4.2" });
}

/** Microseconds since midnight. @since Spark 4.2 */
export function time_to_micros<R extends string = never>(
  col: ColumnOrName<R>,
): Column<bigint | null, string, R> {
  return new Call("time_to_micros").add("col", "column", col).build({ since: "4.2" });
}

/** A timestamp moved by so many units, such as `HOUR`. @since Spark 4.0 */
export function timestamp_add<R extends string = never>(
  unit: ColumnOr<string, R>,
  quantity: ColumnOrNameOrNumber<R>,
  timestamp: ColumnOrName<R>,
): Column<unknown, string, R> {
  return new Call("timestamp_add")
    .add("unit", "text", unit)
    .add("quantity", "numeric", quantity)
    .add("timestamp", "column", timestamp)
    .build({ sql: "timestampadd", since: "4.0" });
}

/** Whole units, such as `HOUR`, from one timestamp to another. @since Spark 4.0 */
export function timestamp_diff<R extends string = never>(
  unit: ColumnOr<string, R>,
  start: ColumnOrName<R>,
  end: ColumnOrName<R>,
): Column<bigint | null, string, R> {
  return new Call("timestamp_diff")
    .add("unit", "text", unit)
    .add("start", "column", start)
    .add("end", "column", end)
    .build({ sql: "timestampdiff", since: "4.0" });
}

/** The instant so many seconds after 1970 began in UTC. @since Spark 3.1 */
export function timestamp_seconds<R extends string = never>(
  col: ColumnOrName<R>,
): Column<Temporal.Instant | null, string, R> {
  return new Call("timestamp_seconds").add("col", "column", col).build();
}

/** The instant so many milliseconds after 1970 began in UTC. @since Spark 3.5 */
export function timestamp_millis<R extends string = never>(
  col: ColumnOrName<R>,
): Column<Temporal.Instant | null, string, R> {
  return new Call("timestamp_millis").add("col", "column", col).build();
}

/** The instant so many microseconds after 1970 began in UTC. @since Spark 3.5 */
export function timestamp_micros<R extends string = never>(
  col: ColumnOrName<R>,
): Column<Temporal.Instant | null, string, R> {
  return new Call("timestamp_micros").add("col", "column", col).build();
}

/** The instant so many nanoseconds after 1970 began in UTC. @since Spark 4.3 */
export function timestamp_nanos<R extends string = never>(col: ColumnOrName<R>): Column<unknown, string, R> {
  return new Call("timestamp_nanos").add("col", "column", col).build({ since: "4.3" });
}

/** Reads a date, as a cast does or by a pattern. @since Spark 2.2 */
export function to_date<R extends string = never>(
  col: ColumnOrName<R>,
  format?: ColumnOr<string, R>,
): Column<Temporal.PlainDate | null, string, R> {
  return new Call("to_date").add("col", "column", col).optional("format", "text", format).build();
}

/** `to_date`, with NULL for text that does not parse. @since Spark 4.1 */
export function try_to_date<R extends string = never>(
  col: ColumnOrName<R>,
  format?: ColumnOr<string, R>,
): Column<Temporal.PlainDate | null, string, R> {
  return new Call("try_to_date")
    .add("col", "column", col)
    .optional("format", "text", format)
    .build({ since: "4.1" });
}

/** Reads a time of day, as a cast does or by a pattern. @since Spark 4.1 */
export function to_time<R extends string = never>(
  col: ColumnOrName<R>,
  format?: ColumnOrName<R>,
): Column<Temporal.PlainTime | null, string, R> {
  return new Call("to_time")
    .add("col", "column", col)
    .optional("format", "column", format)
    .build({ since: "4.1" });
}

/** `to_time`, with NULL for text that does not parse. @since Spark 4.1 */
export function try_to_time<R extends string = never>(
  col: ColumnOrName<R>,
  format?: ColumnOrName<R>,
): Column<Temporal.PlainTime | null, string, R> {
  return new Call("try_to_time")
    .add("col", "column", col)
    .optional("format", "column", format)
    .build({ since: "4.1" });
}

/** Reads a timestamp, as a cast does or by a pattern. @since Spark 2.2 */
export function to_timestamp<R extends string = never>(
  col: ColumnOrName<R>,
  format?: ColumnOr<string, R>,
): Column<unknown, string, R> {
  return new Call("to_timestamp").add("col", "column", col).optional("format", "text", format).build();
}

/** `to_timestamp`, with NULL for text that does not parse. @since Spark 3.5 */
export function try_to_timestamp<R extends string = never>(
  col: ColumnOrName<R>,
  format?: ColumnOrName<R>,
): Column<unknown, string, R> {
  return new Call("try_to_timestamp").add("col", "column", col).optional("format", "column", format).build();
}

/** Reads an instant, as a cast does or by a pattern. @since Spark 3.5 */
export function to_timestamp_ltz<R extends string = never>(
  col: ColumnOrName<R>,
  format?: ColumnOrName<R>,
): Column<Temporal.Instant | null, string, R> {
  return new Call("to_timestamp_ltz").add("col", "column", col).optional("format", "column", format).build();
}

/** Reads a timestamp without a zone, as a cast does or by a pattern. @since Spark 3.5 */
export function to_timestamp_ntz<R extends string = never>(
  col: ColumnOrName<R>,
  format?: ColumnOrName<R>,
): Column<Temporal.PlainDateTime | null, string, R> {
  return new Call("to_timestamp_ntz").add("col", "column", col).optional("format", "column", format).build();
}

/** Seconds since 1970 of a timestamp, or of text read by a pattern. @since Spark 3.5 */
export function to_unix_timestamp<R extends string = never>(
  col: ColumnOrName<R>,
  format?: ColumnOrName<R>,
): Column<bigint | null, string, R> {
  return new Call("to_unix_timestamp").add("col", "column", col).optional("format", "column", format).build();
}

/** Days since 1970-01-01. @since Spark 3.5 */
export function unix_date<R extends string = never>(date: ColumnOrName<R>): Column<number | null, string, R> {
  return new Call("unix_date").add("date", "column", date).build();
}

/** Whole seconds since 1970 began in UTC. @since Spark 3.5 */
export function unix_seconds<R extends string = never>(
  timestamp: ColumnOrName<R>,
): Column<bigint | null, string, R> {
  return new Call("unix_seconds").add("timestamp", "column", timestamp).build();
}

/** Whole milliseconds since 1970 began in UTC. @since Spark 3.5 */
export function unix_millis<R extends string = never>(
  timestamp: ColumnOrName<R>,
): Column<bigint | null, string, R> {
  return new Call("unix_millis").add("timestamp", "column", timestamp).build();
}

/** Microseconds since 1970 began in UTC. @since Spark 3.5 */
export function unix_micros<R extends string = never>(
  timestamp: ColumnOrName<R>,
): Column<bigint | null, string, R> {
  return new Call("unix_micros").add("timestamp", "column", timestamp).build();
}

/** Nanoseconds since 1970 began in UTC. @since Spark 4.3 */
export function unix_nanos<R extends string = never>(
  timestamp: ColumnOrName<R>,
): Column<string | null, string, R> {
  return new Call("unix_nanos").add("timestamp", "column", timestamp).build({ since: "4.3" });
}

/** Groups rows into sessions that end after a pause, such as `5 minutes`. @since Spark 3.2 */
export function session_window<R extends string = never>(
  time: ColumnOrName<R>,
  gap: ColumnOr<string, R>,
): Column<unknown, string, R> {
  return new Call("session_window").add("time", "column", time).add("gap", "text", gap).build();
}

/** The last microsecond of a time window, as its event time. @since Spark 3.4 */
export function window_time<R extends string = never>(window: ColumnOrName<R>): Column<unknown, string, R> {
  return new Call("window_time").add("window", "column", window).build();
}
