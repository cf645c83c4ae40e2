import { isUtf8 } from "node:buffer";
import type { Rejections } from "../engine/loading.ts";
import type { TextReader } from "../engine/scalar-text.ts";
import type { Session } from "../engine/session.ts";
import type { Field, Value } from "../engine/types.ts";
import { type CsvRecord, csvRecords } from "./csv-records.ts";
import { csvReader } from "./csv-values.ts";
import type { LoadOptions } from "./load-options.ts";
import { typeText } from "./type-text.ts";

export function* csvRows(
  session: Session,
  body: Buffer,
  inputs: Field[],
  options: LoadOptions,
  rejections: Rejections,
): Iterable<Value[]> {
  const readers = inputs.map(({ type }) => csvReader(session, type));
  const row: Value[] = inputs.map(() => null);
  const wellEncoded = isUtf8(body);
  const shown = (delimiter: Buffer): string => `'${JSON.stringify(delimiter.toString()).slice(1, -1)}'`;

  /** Fills `row`, or says why not. */
  function convert({
    bytes,
    bounds,
    fieldCount,
    start: rowStart,
    end: rowEnd,
  }: CsvRecord): string | undefined {
    if (fieldCount !== inputs.length) {
      const delimiters = `Column separator: ${shown(options.columnSeparator)}, Row delimiter: ${shown(options.rowDelimiter)}`;
      return `Target column count: ${inputs.length} doesn't match source value column count: ${fieldCount}. ${delimiters}`;
    }
    if (!wellEncoded && !isUtf8(body.subarray(rowStart, rowEnd))) return "Invalid UTF-8 row";
    for (let i = 0; i < fieldCount; i++) {
      const start = bounds[i * 2] as number;
      const end = bounds[i * 2 + 1] as number;
      const isNull = end - start === 2 && bytes[start] === 0x5c && bytes[start + 1] === 0x4e;
      const value = isNull ? null : (readers[i] as TextReader)(bytes, start, end);
      if (value === undefined && options.strict) {
        const { name, type } = inputs[i] as Field;
        const text = bytes.toString("utf8", start, Math.min(end, start + 1024));
        return `The field (name = ${name}, pos = ${i}) is out of range. Type: ${typeText(type).toUpperCase()}, Value length: ${end - start}, Value: ${text}`;
      }
      row[i] = value ?? null;
    }
    return undefined;
  }

  for (const record of csvRecords(body, options)) {
    const problem = convert(record);
    if (problem === undefined) yield row;
    else rejections.add(problem, body.subarray(record.start, record.end));
  }
}
