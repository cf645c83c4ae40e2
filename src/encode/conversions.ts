import { formatDecimal } from "../types/decimal.ts";
import type { Target } from "./field.ts";
import { shortestForFloat } from "./text/floats.ts";

/** The text that the server stores as it stands, or why there is none. */
export type Conversion = { readonly text: string; readonly rounded?: boolean } | { readonly problem: string };

/** Checks the text of a number, time or word against the type that is to hold it. */
export function convert(input: string, target: Target): Conversion {
  const text = input.trim();
  switch (target.kind) {
    case "boolean":
      return choose(text, /^(false|0(\.0*)?)$/i, /^(true|1(\.0*)?)$/i, "it is not true, false, 1 or 0");
    case "operation":
      return choose(text, /^upsert$/i, /^delete$/i, 'it is neither "upsert" nor "delete"');
    case "integer":
      return toInteger(text, target.min, target.max);
    case "decimal":
      return toDecimal(text, target.precision, target.scale);
    case "float":
    case "double":
      return toFloatingPoint(text, target.kind, target.finiteOnly);
    case "date":
    case "datetime":
      return toTime(text, target.kind === "date" ? undefined : target.scale);
    default:
      return { problem: `it is not ${target.kind} data` };
  }
}

function choose(text: string, zero: RegExp, one: RegExp, problem: string): Conversion {
  if (zero.test(text)) return { text: "0" };
  return one.test(text) ? { text: "1" } : { problem };
}

const NUMBER = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i;
const NOT_A_NUMBER = { problem: "it is not a finite number" };
/** More digits than any column has, which keeps a huge exponent from making a huge BigInt. */
const MOST_DIGITS = 400;

/** The number times `10^scale`, rounded half away from zero. */
function scaled(text: string, scale: number): { value: bigint; rounded: boolean } | undefined {
  const match = NUMBER.exec(text);
  if (match === null) return undefined;
  const [, sign, whole = "", fraction = "", exponent = "0"] = match;
  const digits = (whole + fraction).replace(/^0+/, "");
  const kept = Math.min(digits.length - fraction.length + Number(exponent) + scale, MOST_DIGITS);
  if (kept < 0) return { value: 0n, rounded: digits !== "" };
  const dropped = digits.slice(kept);
  const size = BigInt(digits.slice(0, kept).padEnd(kept, "0")) + (dropped >= "5" ? 1n : 0n);
  return { value: sign === "-" ? -size : size, rounded: /[1-9]/.test(dropped) };
}

function toInteger(text: string, min: bigint, max: bigint): Conversion {
  const number = scaled(text, 0);
  if (number === undefined) return NOT_A_NUMBER;
  if (number.value < min || number.value > max)
    return { problem: `it is outside the range ${min} to ${max}` };
  return number.rounded
    ? { problem: "it is not a whole number; round it first" }
    : { text: `${number.value}` };
}

function toDecimal(text: string, precision: number, scale: number): Conversion {
  const number = scaled(text, scale);
  if (number === undefined) return NOT_A_NUMBER;
  const limit = 10n ** BigInt(precision);
  if (number.value <= -limit || number.value >= limit) {
    return { problem: `it has more than ${precision - scale} digits before the point` };
  }
  return { text: formatDecimal(number.value, scale), rounded: number.rounded };
}

function toFloatingPoint(text: string, kind: "float" | "double", finiteOnly: boolean): Conversion {
  if (/^[+-]?(nan|inf|infinity)$/i.test(text)) {
    if (finiteOnly) return { problem: "the database stores only finite numbers" };
    return { text: /nan/i.test(text) ? "NaN" : text.startsWith("-") ? "-Infinity" : "Infinity" };
  }
  if (!NUMBER.test(text)) return { problem: "it is not a number" };
  const value = kind === "float" ? Math.fround(Number(text)) : Number(text);
  if (!Number.isFinite(value)) return { problem: `it is too large for a ${kind.toUpperCase()}` };
  if (Object.is(value, -0)) return { text: "-0.0" };
  const stored = (kind === "float" ? shortestForFloat(value) : value).toExponential();
  const given = significantDigits(text);
  // The value counts as kept if it prints as it was given, at the length that it was given.
  const kept =
    given === "" || significantDigits(value.toExponential(Math.min(given.length, 100) - 1)) === given;
  return { text: stored, rounded: !kept && significantDigits(stored) !== given };
}

function significantDigits(number: string): string {
  const digits = number.replace(/e.*|\D/gi, "");
  let end = digits.length;
  while (digits[end - 1] === "0") end--;
  return digits.slice(0, end).replace(/^0+/, "");
}

const TIME = /^([+-]?\d{4,})[-/](\d\d?)[-/](\d\d?)(?:[ T](\d\d?):(\d\d)(?::(\d\d)(?:\.(\d+))?)?)?(.*)$/s;
const COMPACT_DATE = /^(\d{4})(\d\d)(\d\d)$/;

/** `scale` is absent for a date. */
function toTime(text: string, scale: number | undefined): Conversion {
  const match = TIME.exec(text) ?? COMPACT_DATE.exec(text);
  const [
    ,
    year = "",
    month = "",
    day = "",
    hour = "0",
    minute = "00",
    second = "00",
    fraction = "",
    rest = "",
  ] = match ?? [];
  if (/^ ?(Z|UTC|[+-]\d\d(:?\d\d)?)$/.test(rest)) {
    return { problem: "the server would ignore its time zone; cast the column to TIMESTAMP first" };
  }
  if (match === null || rest !== "")
    return { problem: "it is not of the form YYYY-MM-DD[ HH:MM:SS[.ffffff]]" };
  if (!/^\d{4}$/.test(year)) return { problem: "its year is outside 0000 to 9999" };
  const date = `${year}-${month.padStart(2, "0")}-${day.padStart(2, "0")}`;
  const clock = `${hour.padStart(2, "0")}:${minute}:${second}`;
  if (new Date(`${date}T${clock}Z`).getUTCDate() !== Number(day))
    return { problem: "there is no such date or time" };
  if (scale === undefined) {
    if (/[1-9]/.test(clock + fraction))
      return { problem: "it has a time of day; cast the column to DATE first" };
    return { text: date };
  }
  const kept = fraction.slice(0, scale);
  return {
    text: `${date} ${clock}${kept === "" ? "" : `.${kept}`}`,
    rounded: /[1-9]/.test(fraction.slice(scale)),
  };
}
