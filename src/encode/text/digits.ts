// V8 folds a module's private constants into compiled code but not its exports, so hot files keep their own.
const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;

const UNITS = Int32Array.of(1, 10, 100, 1000, 10_000);

/** The four ASCII digits of 0 to 9999, as one little-endian word each. */
const QUADS = new Int32Array(10_000).map(
  (_, n) => 0x30303030 | (n / 1000) | (((n / 100) % 10) << 8) | (((n / 10) % 10) << 16) | ((n % 10) << 24),
);

/** The two ASCII digits of 0 to 99, as a little-endian half word. */
export function twoDigits(value: number): number {
  return (QUADS[value] as number) >> 16;
}

/** Exactly six digits, with leading zeros. */
export function writeSix(view: DataView, at: number, value: number): number {
  const high = (value / 10_000) | 0;
  view.setInt16(at, twoDigits(high), true);
  view.setInt32(at + 2, QUADS[(value - Math.imul(high, 10_000)) | 0] as number, true);
  return at + 6;
}

function writeUpToFour(view: DataView, at: number, value: number): number {
  const length = value < 100 ? (value < 10 ? 1 : 2) : value < 1000 ? 3 : 4;
  view.setInt32(at, (QUADS[value] as number) >> (32 - length * 8), true);
  return at + length;
}

/** Exactly eight digits, with leading zeros. */
export function writeEight(view: DataView, at: number, value: number): number {
  const high = (value / 10_000) | 0;
  view.setInt32(at, QUADS[high] as number, true);
  view.setInt32(at + 4, QUADS[(value - Math.imul(high, 10_000)) | 0] as number, true);
  return at + 8;
}

/** A whole number from 0 to 2^31 - 1. */
export function writeSmall(view: DataView, at: number, value: number): number {
  if (value < 10_000) return writeUpToFour(view, at, value);
  if (value >= 100_000_000) return writeLarge(view, at, value);
  const high = (value / 10_000) | 0;
  const next = writeUpToFour(view, at, high);
  view.setInt32(next, QUADS[(value - Math.imul(high, 10_000)) | 0] as number, true);
  return next + 4;
}

/** A whole number from 10^8 to 2^53. */
function writeLarge(view: DataView, at: number, value: number): number {
  const high = Math.floor(value / 1e8);
  return writeEight(view, writeSmall(view, at, high | 0), (value - high * 1e8) | 0);
}

export function writeInt32(view: DataView, at: number, value: number): number {
  if (value >= 0) return writeSmall(view, at, value);
  view.setUint8(at, MINUS);
  return value > -100_000_000 ? writeSmall(view, at + 1, -value | 0) : writeLarge(view, at + 1, -value);
}

/** A whole number from 0 to 2^53. */
export function writeWhole(view: DataView, at: number, value: number): number {
  return value < 1e8 ? writeSmall(view, at, value | 0) : writeLarge(view, at, value);
}

/** `unscaled / 10^scale`, for an `unscaled` from 0 to 2^31 - 1 and a `scale` from 1 to 4. */
export function writeSmallDecimal(view: DataView, at: number, unscaled: number, scale: number): number {
  // Dividing by a constant compiles to a multiplication.
  const whole = scale === 2 ? (unscaled / 100) | 0 : (unscaled / (UNITS[scale] as number)) | 0;
  const fraction = unscaled - Math.imul(whole, UNITS[scale] as number);
  const point = writeSmall(view, at, whole);
  view.setUint8(point, POINT);
  view.setInt32(point + 1, (QUADS[fraction] as number) >> (32 - scale * 8), true);
  return point + 1 + scale;
}

/** Puts a point before the last `scale` of the digits from `start` to `end`, adding zeros as needed. */
export function insertPoint(view: DataView, start: number, end: number, scale: number): number {
  const zeros = Math.max(0, scale + 1 - (end - start));
  const moved = zeros > 0 ? start : end - scale;
  for (let from = end - 1; from >= moved; from--) view.setUint8(from + zeros + 1, view.getUint8(from));
  for (let index = 0; zeros > 0 && index <= zeros; index++) view.setUint8(start + index, ZERO);
  view.setUint8(end + zeros - scale, POINT);
  return end + zeros + 1;
}

export function writeAscii(view: DataView, at: number, text: string): number {
  for (let index = 0; index < text.length; index++) view.setUint8(at + index, text.charCodeAt(index));
  return at + text.length;
}
