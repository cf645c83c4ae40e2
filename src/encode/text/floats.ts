import { writeAscii, writeEight, writeSmall, writeSmallDecimal, writeWhole } from "./digits.ts";

const [MINUS, POINT, ZERO] = [0x2d, 0x2e, 0x30];
/** Every power of ten that a double holds exactly. */
const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, n) => Number(`1e${n}`));
/** Between these, 17 digits are reached by multiplying with a power of ten that a double holds exactly. */
const SMALLEST_PLAIN = 1e-5;
const LARGEST_PLAIN = 1e15;
/** Splits a double into two halves whose products are exact (Veltkamp). */
const SPLITTER = 2 ** 27 + 1;

const double = new Float64Array(1);
const doubleWords = new Int32Array(double.buffer);

/** The shortest text that reads back as `value`. It is a JSON number whenever `value` is finite. */
export function writeDouble(view: DataView, at: number, value: number): number {
  const size = Math.abs(value);
  if (!(size >= SMALLEST_PLAIN && size < LARGEST_PLAIN)) return writeAscii(view, at, extremeText(value));
  view.setUint8(at, MINUS);
  const start = value < 0 ? at + 1 : at;
  if (Math.floor(size) === size) return writeWhole(view, start, size);
  const cents = Math.floor(size * 100 + 0.5);
  if (cents < 2 ** 31 && cents / 100 === size) {
    const end = writeSmallDecimal(view, start, cents | 0, 2);
    return (cents | 0) % 10 === 0 ? end - 1 : end;
  }
  double[0] = size;
  return writeFraction(view, start);
}

function extremeText(value: number): string {
  // Without the point, a JSON parser reads -0 as an integer and drops the sign.
  if (value === 0) return 1 / value < 0 ? "-0.0" : "0";
  return value.toExponential();
}

/** The power of ten that gives `double[0]` 17 digits before the point. */
function scaleOfDouble(): number {
  const exponent = (((doubleWords[1] as number) >> 20) & 0x7ff) - 1023;
  const scale = 16 - ((exponent * 78_913) >> 18);
  return Math.abs(double[0] as number) * (POWERS_OF_TEN[scale] as number) >= 1e17 ? scale - 1 : scale;
}

/**
 * Writes `double[0]`, which is positive and not whole; as an argument it would be boxed. The value is scaled
 * to 17 digits without error (Dekker's product), then rounded to 15, 16 or 17: the first that stays nearer
 * to it than to the next double.
 */
function writeFraction(view: DataView, at: number): number {
  const value = double[0] as number;
  const scale = scaleOfDouble();
  const power = POWERS_OF_TEN[scale] as number;
  const product = value * power;
  const valueHigh = value * SPLITTER - (value * SPLITTER - value);
  const powerHigh = power * SPLITTER - (power * SPLITTER - power);
  const valueLow = value - valueHigh;
  const powerLow = power - powerHigh;
  const error =
    valueHigh * powerHigh - product + valueHigh * powerLow + valueLow * powerHigh + valueLow * powerLow;

  doubleWords[0] = 0;
  doubleWords[1] = (doubleWords[1] as number) & 0x7ff00000;
  const binade = double[0] as number;
  // The double below a power of two is half as far away. The last factor covers the rounding of `rest`.
  const reach = binade * power * (binade === value ? 2 ** -54 : 2 ** -53) * (1 - 1e-7);

  let high = Math.floor(product / 1e8);
  const rest = product - high * 1e8 + error;
  let low = Math.floor(rest * 0.01 + 0.5) * 100;
  if (Math.abs(low - rest) >= reach) low = Math.floor(rest * 0.1 + 0.5) * 10;
  if (Math.abs(low - rest) >= reach) low = Math.floor(rest + 0.5);
  const carry = low < 0 ? -1 : low >= 1e8 ? 1 : 0;
  high += carry;
  low -= carry * 1e8;

  const length = high >= 1e9 ? 18 : high >= 1e8 ? 17 : 16;
  const wholeDigits = length - scale;
  if (wholeDigits <= 0) writeEight(view, at, 0);
  let end = writeEight(
    view,
    writeSmall(view, at + (wholeDigits > 0 ? 1 : 2 - wholeDigits), high | 0),
    low | 0,
  );
  for (let index = at; index < at + wholeDigits; index++) view.setUint8(index, view.getUint8(index + 1));
  view.setUint8(at + Math.max(wholeDigits, 1), POINT);
  while (view.getUint8(end - 1) === ZERO) end--;
  return end;
}

/** The double with the fewest digits that rounds to the 32-bit `value`; extreme values stay as they are. */
export function shortestForFloat(value: number): number {
  const size = Math.abs(value);
  if (!(size >= SMALLEST_PLAIN && size < LARGEST_PLAIN)) return value;
  double[0] = size;
  const seventeen = scaleOfDouble();
  for (let scale = Math.max(0, seventeen - 11); scale <= seventeen - 8; scale++) {
    const power = POWERS_OF_TEN[scale] as number;
    const candidate = Math.floor(value * power + 0.5) / power;
    if (Math.fround(candidate) === value) return candidate;
  }
  return value;
}
