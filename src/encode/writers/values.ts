import { childSpans, isBitSet, offsetsOf, type Span, TypeId } from "../arrow-buffers.ts";
import { holds, type Target } from "../field.ts";
import type { ValueWriter } from "../output.ts";
import { JSON_ESCAPES } from "../syntax.ts";
import { sourceOf, writeQuoted } from "../text/strings.ts";
import { convertedWriter } from "./converted.ts";
import { floatWriter } from "./floats.ts";
import { numberWriter } from "./numbers.ts";
import { nullWriter, type Place } from "./place.ts";
import { stringWriter } from "./strings.ts";
import { timeWriter } from "./times.ts";

const [COMMA, COLON, OPEN_ARRAY, CLOSE_ARRAY, OPEN_OBJECT, CLOSE_OBJECT] = [
  0x2c, 0x3a, 0x5b, 0x5d, 0x7b, 0x7d,
];

/** Picks, once for a batch, the cheapest writer that is exact for all the values of a column. */
export function valueWriter(span: Span, place: Place, writeNull = nullWriter(place.syntax)): ValueWriter {
  const { data } = span;
  if (data.typeId === TypeId.Null || span.start === span.end) return writeNull;
  const present = presentValueWriter(span, place);
  const write =
    place.syntax.quotesComposites && holds(place.target, "json", "array", "map", "struct")
      ? asString(present)
      : present;
  if (data.nullCount === 0) return write;
  const { nullBitmap, offset } = data;
  return (output, at, row) =>
    isBitSet(nullBitmap, offset + row) ? write(output, at, row) : writeNull(output, at, row);
}

function presentValueWriter(span: Span, place: Place): ValueWriter {
  const { target } = place;
  const items = place.syntax.items ?? place.syntax;
  const child = (index: number, childTarget: Target, syntax = items): ValueWriter =>
    valueWriter(childSpans(span)[index] as Span, {
      field: place.field,
      target: childTarget,
      syntax,
      lenient: false,
    });
  switch (target.kind) {
    case "text":
    case "binary":
    case "json":
      return stringWriter(span, place);
    case "array":
      return listWriter(offsetsOf(span.data), OPEN_ARRAY, child(0, target.element), CLOSE_ARRAY);
    case "map": {
      const entry = entryWriter(child(0, target.key, items.keys), child(1, target.value));
      return listWriter(offsetsOf(span.data), OPEN_OBJECT, entry, CLOSE_OBJECT);
    }
    case "struct":
      return structWriter(
        target.fields.map((field, index) => {
          const name = sourceOf(Buffer.from(field.name));
          const writeName: ValueWriter = (output, at) =>
            writeQuoted(output, at, name, 0, name.length, items.escapes ?? JSON_ESCAPES);
          return entryWriter(writeName, child(index, field.target));
        }),
      );
    default:
      return (
        numberWriter(span, place) ??
        floatWriter(span, place) ??
        timeWriter(span, place) ??
        convertedWriter(span.data, place)
      );
  }
}

function asString(write: ValueWriter): ValueWriter {
  return (output, at, row) => {
    const end = write(output, at, row);
    // The document `null` stays NULL.
    if (output.bytes[at] === 0x6e) return end;
    const text = sourceOf(Buffer.from(output.bytes.subarray(at, end)));
    return writeQuoted(output, at, text, 0, text.length, JSON_ESCAPES);
  };
}

function listWriter(offsets: Int32Array, open: number, writeItem: ValueWriter, close: number): ValueWriter {
  return (output, at, row) => {
    const start = offsets[row] as number;
    const end = offsets[row + 1] as number;
    let next = at;
    output.bytes[next++] = open;
    for (let item = start; item < end; item++) {
      if (item > start) output.bytes[next++] = COMMA;
      output.reserve(next, 0);
      next = writeItem(output, next, item);
    }
    output.reserve(next, 1);
    output.bytes[next] = close;
    return next + 1;
  };
}

function entryWriter(writeKey: ValueWriter, writeValue: ValueWriter): ValueWriter {
  return (output, at, row) => {
    const colon = writeKey(output, at, row);
    output.reserve(colon, 1);
    output.bytes[colon] = COLON;
    return writeValue(output, colon + 1, row);
  };
}

function structWriter(entries: readonly ValueWriter[]): ValueWriter {
  return (output, at, row) => {
    let next = at;
    for (let index = 0; index < entries.length; index++) {
      output.bytes[next] = index === 0 ? OPEN_OBJECT : COMMA;
      next = (entries[index] as ValueWriter)(output, next + 1, row);
    }
    output.reserve(next, 1);
    output.bytes[next] = CLOSE_OBJECT;
    return next + 1;
  };
}
