/** Reads the scalar in `bytes` from `start` to `end`, and throws when it is not one. */
export type TextReader<Value> = (bytes: Buffer, start: number, end: number) => Value;

const ZERO = 0x30;
const MINUS = 0x2d;
const POINT = 0x2e;
const SAFE_DIGITS = 15;

function malformed(bytes: Buffer, start: number, end: number, what: string): never {
  throw new RangeError(`"${bytes.toString("utf8", start, Math.min(end, start + 80))}" is not ${what}`);
}

/** NaN unless all are digits. */
function digits(bytes: Buffer, start: number, end: number): number {
  let value = 0;
  for (let at = start; at < end; at++) {
    const digit = (bytes[at] as number) - ZERO;
    value = digit >= 0 && digit <= 9 ? value * 10 + digit : Number.NaN;
  }
  return value;
}

/** The number times `10^scale`. It is a bigint only when a number might not hold it. */
export function readScaled(bytes: Buffer, start: number, end: number, scale = 0): number | bigint {
  const first = bytes[start] === MINUS ? start + 1 : start;
  let point = first;
  while (point < end && bytes[point] !== POINT) point++;
  const last = Math.min(end, point + 1 + scale);
  const [whole, fraction] = [digits(bytes, first, point), digits(bytes, point + 1, last)];
  if (point === first || Number.isNaN(whole + fraction) || digits(bytes, last, end) !== 0) {
    malformed(bytes, start, end, `a number with at most ${scale} digits after the point`);
  }
  if (point - first + scale > SAFE_DIGITS) {
    return BigInt(
      bytes.toString("latin1", start, point) + bytes.toString("latin1", point + 1, last).padEnd(scale, "0"),
    );
  }
  const unscaled = whole * 10 ** scale + fraction * 10 ** (scale - Math.max(0, last - point - 1));
  return first > start ? -unscaled : unscaled;
}

export const readFloat: TextReader<number> = (bytes, start, end) => {
  const text = bytes.toString("latin1", start, end);
  const value = Number(text);
  if (!Number.isNaN(value) || /^-?nan$/i.test(text)) return value;
  if (!/^[+-]?inf(inity)?$/i.test(text)) malformed(bytes, start, end, "a number");
  return text.startsWith("-") ? -Infinity : Infinity;
};

export const readBoolean: TextReader<boolean> = (bytes, start, end) => {
  const text = bytes.toString("latin1", start, end);
  return (
    text === "1" ||
    text === "true" ||
    (text !== "0" && text !== "false" && malformed(bytes, start, end, "a boolean"))
  );
};

/** Days since 1970, from `YYYY-MM-DD`. */
export const readDate: TextReader<number> = (bytes, start, end) => {
  const month = digits(bytes, start + 5, start + 7);
  const day = digits(bytes, start + 8, start + 10);
  // Years that begin in March have their leap day last.
  const year = digits(bytes, start, start + 4) - (month <= 2 ? 1 : 0);
  if (end - start < 10 || !(month >= 1 && month <= 12 && day >= 1 && year >= -1))
    malformed(bytes, start, end, "a date");
  const leapDays = Math.floor(year / 4) - Math.floor(year / 100) + Math.floor(year / 400);
  return year * 365 + leapDays + Math.floor((153 * ((month + 9) % 12) + 2) / 5) + day - 719_469;
};

/** The whole seconds since 1970, from `YYYY-MM-DD HH:MM:SS[.ffffff]`. */
export const readSeconds: TextReader<number> = (bytes, start, end) => {
  const part = (at: number): number => digits(bytes, start + at, start + at + 2);
  const ofDay = part(11) * 3600 + part(14) * 60 + part(17);
  if (end - start < 19 || Number.isNaN(ofDay)) malformed(bytes, start, end, "a date and time");
  return readDate(bytes, start, end) * 86_400 + ofDay;
};

/** The microseconds that `readSeconds` leaves. */
export const readMicros: TextReader<number> = (bytes, start, end) => {
  const count = Math.max(0, end - start - 20);
  const micros = digits(bytes, start + 20, end) * 10 ** (6 - count);
  return Number.isInteger(micros) ? micros : malformed(bytes, start, end, "a date and time");
};
