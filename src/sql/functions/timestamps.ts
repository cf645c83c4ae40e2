import type { Temporal } from "temporal-polyfill";
import { InvalidInputError } from "../../errors.ts";
import type { Column } from "../column.ts";
import type { ColumnOrName } from "../column-types.ts";
import type { ColumnOrNameOrNumber } from "./argument-types.ts";
import { Call } from "./call.ts";

type Field<R extends string> = ColumnOrNameOrNumber<R>;
type ClockFields<R extends string> =
  | [year: Field<R>, month: Field<R>, day: Field<R>, hour: Field<R>, minute: Field<R>, second: Field<R>]
  | [date: ColumnOrName<R>, time: ColumnOrName<R>];
type ZonedClockFields<R extends string> = ClockFields<R> | [...fields: ClockFields<R>, zone: ColumnOrName<R>];

const CLOCK_FIELDS = ["year", "month", "day", "hour", "minute", "second"];

/** A timestamp from six fields, or (Spark 4.1) from a date and a time, and then perhaps a zone. */
export function make_timestamp<R extends string = never>(
  ...fields: ZonedClockFields<R>
): Column<unknown, string, R> {
  return fromFields("make_timestamp", fields, true).build();
}

/** `make_timestamp`, with NULL for fields out of range. Needs Spark 4.0. */
export function try_make_timestamp<R extends string = never>(
  ...fields: ZonedClockFields<R>
): Column<unknown, string, R> {
  return fromFields("try_make_timestamp", fields, true).build({ since: "4.0" });
}

/** A timestamp without a zone from six fields, or (Spark 4.1) from a date and a time. */
export function make_timestamp_ntz<R extends string = never>(
  ...fields: ClockFields<R>
): Column<Temporal.PlainDateTime | null, string, R> {
  return fromFields("make_timestamp_ntz", fields, false).build();
}

/** `make_timestamp_ntz`, with NULL for fields out of range. Needs Spark 4.0. */
export function try_make_timestamp_ntz<R extends string = never>(
  ...fields: ClockFields<R>
): Column<Temporal.PlainDateTime | null, string, R> {
  return fromFields("try_make_timestamp_ntz", fields, false).build({ since: "4.0" });
}

function fromFields(name: string, fields: readonly unknown[], takesZone: boolean): Call {
  const call = new Call(name);
  const count = fields.length >= CLOCK_FIELDS.length ? CLOCK_FIELDS.length : 2;
  if (fields.length !== count && !(takesZone && fields.length === count + 1)) {
    throw new InvalidInputError(
      `${name}() needs ${CLOCK_FIELDS.join(", ")}, or a date and a time` +
        `${takesZone ? ", and then perhaps a zone" : ""}. It got ${fields.length} arguments.`,
    );
  }
  if (count === 2) call.add("date", "column", fields[0]).add("time", "column", fields[1], "4.1");
  else for (const [index, field] of CLOCK_FIELDS.entries()) call.add(field, "numeric", fields[index]);
  return call.optional("zone", "column", fields[count]);
}

/** What a clock in `targetZone` shows when one in `sourceZone` (`null`: the session's) shows `timestamp`. */
export function convert_timezone<R extends string = never>(
  sourceZone: ColumnOrName<R> | null | undefined,
  targetZone: ColumnOrName<R>,
  timestamp: ColumnOrName<R>,
): Column<Temporal.PlainDateTime | null, string, R> {
  const call = new Call("convert_timezone");
  if (sourceZone !== undefined && sourceZone !== null) call.add("sourceZone", "column", sourceZone);
  return call.add("targetZone", "column", targetZone).add("timestamp", "column", timestamp).build();
}

/** Seconds since 1970 of a timestamp, or of text read by a pattern. With no argument, of the query's start. */
export function unix_timestamp<R extends string = never>(
  col?: ColumnOrName<R>,
  format = "yyyy-MM-dd HH:mm:ss",
): Column<bigint | null, string, R> {
  const call = new Call("unix_timestamp");
  if (col !== undefined && col !== null) call.add("col", "column", col).add("format", "text", format);
  return call.build();
}
