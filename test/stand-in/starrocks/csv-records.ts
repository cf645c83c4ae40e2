import type { LoadOptions } from "./load-options.ts";

/** One row's fields, as ranges of `bytes`. The same object is filled again for each row. */
export interface CsvRecord {
  bytes: Buffer;
  /** The start and end of each field in turn. */
  bounds: number[];
  fieldCount: number;
  /** The row's place in the body. */
  start: number;
  end: number;
}

const SPACE = 0x20;

export function csvRecords(body: Buffer, options: LoadOptions): Iterable<CsvRecord> {
  let start = 0;
  for (let line = 0; line < options.skipHeader && start < body.length; line++) {
    start = lineEnd(body, options.rowDelimiter, start) + options.rowDelimiter.length;
  }
  const quoting = options.enclose !== undefined || options.escape !== undefined;
  return quoting ? quotedRecords(body, start, options) : plainRecords(body, start, options);
}

function lineEnd(body: Buffer, delimiter: Buffer, from: number): number {
  const end = body.indexOf(delimiter.length === 1 ? (delimiter[0] as number) : delimiter, from);
  return end < 0 ? body.length : end;
}

function startsWith(body: Buffer, at: number, part: Buffer): boolean {
  for (let i = 0; i < part.length; i++) if (body[at + i] !== part[i]) return false;
  return true;
}

function addField(record: CsvRecord, from: number, to: number, trim: boolean): void {
  let [start, end] = [from, to];
  while (trim && start < end && record.bytes[start] === SPACE) start++;
  while (trim && start < end && record.bytes[end - 1] === SPACE) end--;
  record.bounds[record.fieldCount * 2] = start;
  record.bounds[record.fieldCount++ * 2 + 1] = end;
}

function* plainRecords(
  body: Buffer,
  from: number,
  { columnSeparator, rowDelimiter, trimSpace }: LoadOptions,
): Iterable<CsvRecord> {
  const record: CsvRecord = { bytes: body, bounds: [], fieldCount: 0, start: 0, end: 0 };
  const first = columnSeparator[0];
  for (let start = from; start < body.length; start = record.end + rowDelimiter.length) {
    const end = lineEnd(body, rowDelimiter, start);
    record.start = start;
    record.end = end;
    record.fieldCount = 0;
    if (end === start) continue;
    let field = start;
    for (let at = start; at <= end - columnSeparator.length; at++) {
      if (body[at] !== first || !startsWith(body, at, columnSeparator)) continue;
      addField(record, field, at, trimSpace);
      field = at + columnSeparator.length;
      at = field - 1;
    }
    addField(record, field, end, trimSpace);
    yield record;
  }
}

/** Reads with `enclose` and `escape`, faults included. Whichever of the two is not set is the byte 0. */
function* quotedRecords(body: Buffer, from: number, options: LoadOptions): Iterable<CsvRecord> {
  const { columnSeparator, rowDelimiter, trimSpace, enclose: quote = 0, escape: escapeByte = 0 } = options;
  const record: CsvRecord = {
    bytes: Buffer.allocUnsafe(body.length),
    bounds: [],
    fieldCount: 0,
    start: 0,
    end: 0,
  };
  let at = from;
  let written = 0;
  const copy = (count: number): void => {
    written += body.copy(record.bytes, written, Math.min(at, body.length), at + count);
    at += count;
  };
  // A row delimiter of several bytes goes unnoticed at the very end of the input.
  const atRowEnd = (): boolean =>
    startsWith(body, at, rowDelimiter) &&
    (rowDelimiter.length === 1 || at + rowDelimiter.length < body.length);
  const atSeparator = (): boolean => startsWith(body, at, columnSeparator);

  /** Drops an escape byte, and tells whether it protected anything. */
  const takeEscaped = (): boolean => {
    const next = body[++at];
    const count =
      next === quote || next === escapeByte
        ? 1
        : atRowEnd()
          ? rowDelimiter.length
          : atSeparator()
            ? columnSeparator.length
            : 0;
    copy(count);
    return count > 0;
  };

  /** Copies a quoted part and its closing quote, and tells whether there was one. */
  const takeQuoted = (): boolean => {
    for (at++; at < body.length; ) {
      if (body[at] === quote) {
        copy(1);
        if (body[at] !== quote) return true;
        at++;
      } else if (body[at] !== escapeByte) copy(1);
      else if (!takeEscaped()) return false;
    }
    return false;
  };

  const takeField = (): void => {
    const start = written;
    while (trimSpace && body[at] === SPACE) at++;
    const closed = body[at] === quote && takeQuoted();
    while (at < body.length && !atRowEnd() && !atSeparator()) {
      if (body[at] === escapeByte) takeEscaped();
      else {
        if (body[at] === quote) at++;
        copy(1);
      }
    }
    // The last byte is taken for the closing quote, whatever it is.
    addField(record, start, closed ? written - 1 : written, trimSpace);
  };

  for (; at < body.length; at += rowDelimiter.length) {
    if (atRowEnd()) continue;
    [record.start, record.fieldCount, written] = [at, 0, 0];
    for (takeField(); at < body.length && !atRowEnd(); takeField()) at += columnSeparator.length;
    record.end = at;
    yield record;
  }
}
