import { isAscii, isUtf8 } from "node:buffer";
import { bytesOf, offsetsOf, type Span } from "../arrow-buffers.ts";
import { quoteValue, unfitValue } from "../field.ts";
import type { ValueWriter } from "../output.ts";
import { JSON_ESCAPES } from "../syntax.ts";
import { copyJson } from "../text/json-documents.ts";
import { type Source, sourceOf, writeBase64, writeQuoted, writeUtf8 } from "../text/strings.ts";
import { nullWriter, type Place, quotedIf } from "./place.ts";

const SHOWN_BYTES = 40;

/** Writes strings or bytes to a text, binary or JSON target. */
export function stringWriter(span: Span, place: Place): ValueWriter {
  const { field, target, syntax, lenient } = place;
  const offsets = offsetsOf(span.data);
  const source = sourceOf(bytesOf(span.data));
  const write = uncheckedWriter(source, offsets, place);
  const maxBytes = "maxBytes" in target && !lenient ? target.maxBytes : Number.POSITIVE_INFINITY;
  const isBinary = target.kind === "binary";
  if (isBinary ? !exceeds(offsets, span, maxBytes) : textFits(span, maxBytes)) return write;
  return (output, at, row) => {
    const value = source.bytes.subarray(offsets[row], offsets[row + 1]);
    if (!isBinary && !isUtf8(value)) {
      // In CSV the server drops such a row; in JSON it would fail the load.
      if (lenient && target.kind === "text" && syntax.escapes === undefined) {
        output.reserve(at, value.length);
        return at + value.copy(output.bytes, at);
      }
      throw unfitValue(field, hexOf(value), "it is not valid UTF-8; such bytes need a VARBINARY column");
    }
    if (value.length <= maxBytes) return write(output, at, row);
    const shown = isBinary ? hexOf(value) : quoteValue(value.toString("utf8", 0, SHOWN_BYTES * 10));
    throw unfitValue(field, shown, `it takes ${value.length} bytes and the limit is ${maxBytes}`);
  };
}

/** Whether every string is valid UTF-8 of at most `maxBytes`. */
export function textFits(span: Span, maxBytes: number): boolean {
  const offsets = offsetsOf(span.data);
  return !exceeds(offsets, span, maxBytes) && allUtf8(bytesOf(span.data), offsets, span);
}

function hexOf(value: Buffer): string {
  return `the bytes 0x${value.toString("hex", 0, SHOWN_BYTES)}${value.length > SHOWN_BYTES ? "…" : ""}`;
}

function uncheckedWriter(source: Source, offsets: Int32Array, { target, syntax }: Place): ValueWriter {
  const { escapes } = syntax;
  if (target.kind === "json") return documentWriter(source, offsets, nullWriter(syntax));
  if (target.kind === "binary") {
    return quotedIf(escapes !== undefined, (output, at, row) =>
      writeBase64(output, at, source.bytes, offsets[row] as number, offsets[row + 1] as number),
    );
  }
  if (escapes === undefined) {
    return (output, at, row) =>
      writeUtf8(output, at, source, offsets[row] as number, offsets[row + 1] as number);
  }
  return (output, at, row) =>
    writeQuoted(output, at, source, offsets[row] as number, offsets[row + 1] as number, escapes);
}

/** JSON text goes as the value that it spells, any other text as a JSON string. */
function documentWriter(source: Source, offsets: Int32Array, writeNull: ValueWriter): ValueWriter {
  return (output, at, row) => {
    const start = offsets[row] as number;
    const end = offsets[row + 1] as number;
    output.reserve(at, end - start);
    const next = copyJson(output.bytes, at, source.bytes, start, end);
    if (next < 0) return writeQuoted(output, at, source, start, end, JSON_ESCAPES);
    // A JSON body cannot tell the document `null` from NULL, so CSV does not either.
    return output.bytes[at] === 0x6e ? writeNull(output, at, row) : next;
  };
}

function exceeds(offsets: Int32Array, { start, end }: Span, maxBytes: number): boolean {
  // No value is longer than the stretch around it, so short values are passed over many at a time.
  const step = maxBytes >= 4096 ? 32 : 1;
  for (let first = start; first < end; first += step) {
    const last = Math.min(first + step, end);
    if ((offsets[last] as number) - (offsets[first] as number) <= maxBytes) continue;
    for (let row = first; row < last; row++) {
      if ((offsets[row + 1] as number) - (offsets[row] as number) > maxBytes) return true;
    }
  }
  return false;
}

function allUtf8(bytes: Buffer, offsets: Int32Array, { start, end }: Span): boolean {
  const all = bytes.subarray(offsets[start], offsets[end]);
  if (isAscii(all)) return true;
  // Two broken values can join into one valid character; the second then starts with a continuation byte.
  for (let row = start; row < end; row++)
    if (((bytes[offsets[row] as number] ?? 0) & 0xc0) === 0x80) return false;
  return isUtf8(all);
}
