import type { Data } from "apache-arrow";
import { bytesOf, isBitSet, isText, offsetsOf, TypeId } from "../arrow-buffers.ts";
import { convert } from "../conversions.ts";
import { quoteValue, type Target, unfitValue } from "../field.ts";
import { Output, type ValueWriter } from "../output.ts";
import { dateText, dateTimeText } from "../text/calendar.ts";
import { writeAscii } from "../text/digits.ts";
import { shortestForFloat } from "../text/floats.ts";
import { sourceOf, writeQuoted, writeUtf8 } from "../text/strings.ts";
import { writeWide } from "../text/wide-integers.ts";
import { unscaledOf } from "./numbers.ts";
import type { Place } from "./place.ts";

/** The careful way, for values that may not fit: each one becomes text, is checked and is written. */
export function convertedWriter(data: Data, { field, target, syntax, lenient }: Place): ValueWriter {
  const read = textReader(data, target);
  const isTime = target.kind === "date" || target.kind === "datetime";
  const quoted = isTime ? syntax.escapes !== undefined : syntax.quotesWideNumbers;
  return (output, at, row) => {
    const value = read(row);
    const result = convert(value, target);
    if ("text" in result) {
      if (result.rounded) field.onRounded(value, result.text);
      const bare = !quoted || (!syntax.quotesNumbers && result.text.length === 1);
      return writeAscii(output.view, at, bare ? result.text : `"${result.text}"`);
    }
    if (!lenient) throw unfitValue(field, isText(data) ? quoteValue(value) : value, result.problem);
    // The mark keeps the server from reading what it can and dropping the rest, as it would with 1.9 for an INT.
    const marked = sourceOf(Buffer.from(`?${value}`));
    return syntax.escapes === undefined
      ? writeUtf8(output, at, marked, 0, marked.length)
      : writeQuoted(output, at, marked, 0, marked.length, syntax.escapes);
  };
}

const digits = new Output();

export function textReader(data: Data, target: Target): (row: number) => string {
  switch (data.typeId) {
    case TypeId.Bool:
      return (row) => String(isBitSet(data.values, data.offset + row));
    case TypeId.Int:
    case TypeId.Decimal: {
      const { words, count, scale } = unscaledOf(data);
      return (row) =>
        digits.bytes.toString("latin1", 0, writeWide(digits.view, 0, words, row * count, count, scale));
    }
    case TypeId.Float:
      // The float 1.1 is the decimal 1.1, although as a double it is 1.10000002.
      if (data.values instanceof Float32Array && target.kind === "decimal") {
        return (row) => floatText(shortestForFloat(data.values[row]));
      }
      // The shortest text of 2^60 ends in zeros that the integer does not have.
      if (target.kind === "integer") return (row) => wholeText(data.values[row]);
      return (row) => floatText(data.values[row]);
    case TypeId.Date:
      return (row) => dateText(data.values[row]);
    case TypeId.Timestamp:
      return (row) => dateTimeText(data.values[row]);
    default: {
      const [bytes, offsets] = [bytesOf(data), offsetsOf(data)];
      return (row) => bytes.toString("utf8", offsets[row], offsets[row + 1]);
    }
  }
}

function wholeText(value: number): string {
  return String(Number.isInteger(value) ? BigInt(value) : value);
}

function floatText(value: number): string {
  return Object.is(value, -0) ? "-0.0" : String(value);
}
