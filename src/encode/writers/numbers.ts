import type { Data, Decimal } from "apache-arrow";
import { isBitSet, type Span, TypeId, wordsOf } from "../arrow-buffers.ts";
import type { Target } from "../field.ts";
import type { ValueWriter } from "../output.ts";
import { writeInt32, writeSmallDecimal } from "../text/digits.ts";
import { approximate, writeWide } from "../text/wide-integers.ts";
import { type Place, quotedIf } from "./place.ts";

/** A writer for booleans, integers or decimals that are all sure to fit their target; otherwise nothing. */
export function numberWriter(span: Span, place: Place): ValueWriter | undefined {
  switch (span.data.typeId) {
    case TypeId.Bool:
      return (safeRange(place.target, 0)?.[1] ?? 0) >= 1 ? booleanWriter(span.data, place) : undefined;
    case TypeId.Int:
    case TypeId.Decimal:
      return fits(span, place.target) ? exactWriter(span.data, place) : undefined;
    default:
      return undefined;
  }
}

function booleanWriter({ values, offset }: Data, { syntax }: Place): ValueWriter {
  return quotedIf(syntax.quotesNumbers, (output, at, row) => {
    output.view.setUint8(at, isBitSet(values, offset + row) ? 0x31 : 0x30);
    return at + 1;
  });
}

/** The values of an integer or decimal column as `count` words each, to be divided by `10^scale`. */
export function unscaledOf(data: Data): { words: Int32Array; count: number; scale: number } {
  const { bitWidth, scale = 0 } = data.type as Decimal;
  if (bitWidth < 32) return { words: Int32Array.from(data.values), count: 1, scale };
  return { words: wordsOf(data.values), count: bitWidth / 32, scale };
}

/** The range, before dividing by `10^scale`, in which `target` holds every number that has `scale` digits after the point. */
export function safeRange(target: Target, scale: number): readonly [number, number] | undefined {
  switch (target.kind) {
    case "boolean":
      return scale === 0 ? [0, 1] : undefined;
    case "integer":
      return scale === 0 ? [Number(target.min), Number(target.max)] : undefined;
    case "decimal": {
      const limit = 10 ** (target.precision - target.scale + scale) - 1;
      return scale <= target.scale ? [-limit, limit] : undefined;
    }
    case "float":
      return scale === 0 ? [-(2 ** 24), 2 ** 24] : [-1e6, 1e6];
    case "double":
      return [-1e15, 1e15];
    default:
      return undefined;
  }
}

function fits({ data, start, end }: Span, target: Target): boolean {
  const { bitWidth, precision, scale = 0 } = data.type as Decimal;
  const range = safeRange(target, scale);
  if (range === undefined) return false;
  const [min, max] = range;
  if (data.typeId === TypeId.Int && target.kind === "integer" && min <= -(2 ** (bitWidth - 1))) return true;
  if (data.typeId === TypeId.Decimal && target.kind === "decimal") {
    if (precision - scale <= target.precision - target.scale) return true;
  }
  // Beyond 2^53 the comparison is rounded, so values near the limit are left to the exact check.
  const inward = (limit: number): number => (Math.abs(limit) < 2 ** 53 ? limit : limit * (1 - 1e-12));
  const [least, most] = [inward(min), inward(max)];
  const { words, count } = unscaledOf(data);
  for (let row = start; row < end; row++) {
    const value = approximate(words, row * count, count);
    if (value < least || value > most) return false;
  }
  return true;
}

function exactWriter(data: Data, { syntax }: Place): ValueWriter {
  const { words, count, scale } = unscaledOf(data);
  if (count === 1) {
    return quotedIf(syntax.quotesNumbers, (output, at, row) =>
      writeInt32(output.view, at, words[row] as number),
    );
  }
  const wide = quotedIf(syntax.quotesWideNumbers && !syntax.quotesNumbers, (output, at, row) =>
    writeWide(output.view, at, words, row * count, count, scale),
  );
  if (count === 2) {
    return quotedIf(syntax.quotesNumbers, (output, at, row) => {
      const low = words[row * 2] as number;
      return words[row * 2 + 1] === low >> 31 ? writeInt32(output.view, at, low) : wide(output, at, row);
    });
  }
  if (count !== 4 || scale < 1 || scale > 4) return quotedIf(syntax.quotesNumbers, wide);
  return quotedIf(syntax.quotesNumbers, (output, at, row) => {
    const first = row * 4;
    const low = words[first] as number;
    const rest = (words[first + 1] as number) | (words[first + 2] as number) | (words[first + 3] as number);
    return low >= 0 && rest === 0 ? writeSmallDecimal(output.view, at, low, scale) : wide(output, at, row);
  });
}
