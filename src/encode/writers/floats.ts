import type { Data } from "apache-arrow";
import { isValid, type Span, TypeId } from "../arrow-buffers.ts";
import { convert } from "../conversions.ts";
import type { ValueWriter } from "../output.ts";
import { shortestForFloat, writeDouble } from "../text/floats.ts";
import { safeRange } from "./numbers.ts";
import { type Place, quotedIf } from "./place.ts";

/** A writer for floating-point numbers that are all sure to fit their target; otherwise nothing. */
export function floatWriter(span: Span, place: Place): ValueWriter | undefined {
  return span.data.typeId === TypeId.Float && floatsFit(span, place)
    ? shortestWriter(span.data, place)
    : undefined;
}

function floatsFit(span: Span, { field, target }: Place): boolean {
  const values: Float32Array | Float64Array = span.data.values.subarray(span.start, span.end);
  if (target.kind === "integer") return allShort(values, 0, safeRange(target, 0));
  if (target.kind === "decimal") return allShort(values, target.scale, safeRange(target, target.scale));
  if (target.kind !== "float" && target.kind !== "double") return false;
  if (target.finiteOnly && !values.every(Number.isFinite)) return false;
  if (target.kind === "double" || values instanceof Float32Array) return true;
  if (values.some((value) => Number.isFinite(value) && !Number.isFinite(Math.fround(value)))) return false;
  const stored = (value: number): number => shortestForFloat(Math.fround(value));
  const rounded = values.find((value, index) => {
    if (Math.fround(value) === value || stored(value) === value || !isValid(span.data, span.start + index))
      return false;
    const conversion = convert(String(value), target);
    return "text" in conversion && conversion.rounded === true;
  });
  if (rounded !== undefined) field.onRounded(String(rounded), String(stored(rounded)));
  return true;
}

/** Whether each value is a decimal of at most 15 digits, `scale` of them after the point, within the range. */
function allShort(
  values: Float32Array | Float64Array,
  scale: number,
  range?: readonly [number, number],
): boolean {
  if (range === undefined || scale > 15) return false;
  const [unit, least, most] = [Number(`1e${scale}`), Math.max(range[0], -1e14), Math.min(range[1], 1e14)];
  for (let index = 0; index < values.length; index++) {
    const value = values[index] as number;
    const unscaled = Math.round(value * unit);
    if (unscaled / unit !== value || unscaled < least || unscaled > most || Object.is(value, -0))
      return false;
  }
  return true;
}

function shortestWriter(data: Data, { target, syntax }: Place): ValueWriter {
  const values: Float32Array | Float64Array = data.values;
  const write: ValueWriter =
    target.kind === "float"
      ? (output, at, row) =>
          writeDouble(output.view, at, shortestForFloat(Math.fround(values[row] as number)))
      : (output, at, row) => writeDouble(output.view, at, values[row] as number);
  const quoted = quotedIf(true, write);
  if (syntax.quotesNumbers) return quoted;
  if (!syntax.quotesWideNumbers) return write;
  return (output, at, row) => (Number.isFinite(values[row]) ? write : quoted)(output, at, row);
}
