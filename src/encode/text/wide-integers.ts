import { insertPoint, writeSix, writeWhole } from "./digits.ts";

const MINUS = 0x2d;
const WORD = 2 ** 32;
/** A remainder below this, followed by one more word, is still exact in a double. */
const GROUP = 1_000_000;

const magnitude = new Uint32Array(8);
const groups = new Int32Array(14);

/** The two's-complement integer of `count` words at `first`, rounded to a double. */
export function approximate(words: Int32Array, first: number, count: number): number {
  let value = words[first + count - 1] as number;
  for (let index = first + count - 2; index >= first; index--)
    value = value * WORD + ((words[index] as number) >>> 0);
  return value;
}

/** The two's-complement integer of `count` words at `first`, divided by `10^scale`, with every digit. */
export function writeWide(
  view: DataView,
  at: number,
  words: Int32Array,
  first: number,
  count: number,
  scale: number,
): number {
  const value = approximate(words, first, count);
  view.setUint8(at, MINUS);
  const start = value < 0 ? at + 1 : at;
  const end =
    Math.abs(value) <= Number.MAX_SAFE_INTEGER
      ? writeWhole(view, start, Math.abs(value))
      : writeByLongDivision(view, start, words, first, count);
  return scale === 0 ? end : insertPoint(view, start, end, scale);
}

function writeByLongDivision(
  view: DataView,
  at: number,
  words: Int32Array,
  first: number,
  count: number,
): number {
  const sign = (words[first + count - 1] as number) >> 31;
  let carry = sign & 1;
  for (let index = 0; index < count; index++) {
    const sum = (((words[first + index] as number) ^ sign) >>> 0) + carry;
    magnitude[index] = sum;
    carry = sum === WORD ? 1 : 0;
  }
  let top = count - 1;
  let groupCount = 0;
  for (;;) {
    while (top > 0 && magnitude[top] === 0) top--;
    if (top === 0) break;
    let remainder = 0;
    for (let index = top; index >= 0; index--) {
      const dividend = remainder * WORD + (magnitude[index] as number);
      const quotient = Math.floor(dividend / GROUP);
      magnitude[index] = quotient;
      remainder = dividend - quotient * GROUP;
    }
    groups[groupCount++] = remainder;
  }
  let next = writeWhole(view, at, magnitude[0] as number);
  while (groupCount > 0) next = writeSix(view, next, groups[--groupCount] as number);
  return next;
}
