import type { RecordBatch } from "apache-arrow";
import { BatchText } from "../../encode/batch-text.ts";
import { holds, quoteValue, unfitValue } from "../../encode/field.ts";
import { csvEncoder, jsonEncoder } from "../../encode/rows.ts";
import { InvalidInputError } from "../../errors.ts";
import type { BodyFormat, RowEncoding } from "../row-encoding.ts";
import type { BodySettings } from "./body-settings.ts";
import { describeRow, isImplicit } from "./columns-header.ts";
import { anchoredDelimiters, CONTROL_DELIMITERS, type Delimiters, randomDelimiters } from "./delimiters.ts";
import type { FormatDialect } from "./dialect.ts";
import type { ColumnPlan } from "./plan-columns.ts";

export interface Candidate {
  readonly format: BodyFormat;
  suits(text: BatchText, batch: RecordBatch): boolean;
}

/** Chooses between CSV and JSON. */
export function formatChooser(
  plan: ColumnPlan,
  settings: BodySettings,
  dialect: FormatDialect,
): RowEncoding["formatFor"] {
  return chooseAmong(possibleFormats(plan, settings, dialect), plan, dialect, (text) =>
    noFormat(plan, text, dialect),
  );
}

/** Returns `formatFor`: the first of the possible formats that no batch so far has ruled out. */
export function chooseAmong(
  possible: readonly Candidate[],
  plan: ColumnPlan,
  dialect: FormatDialect,
  refusal: (text: BatchText, batch: RecordBatch) => InvalidInputError,
): RowEncoding["formatFor"] {
  const all = possible.flatMap(({ format, suits }): Candidate[] => {
    const { columns = "" } = format.headers;
    if (Buffer.byteLength(columns) <= dialect.maxColumnsBytes) return [{ format, suits }];
    const unnamed = { ...format, headers: { ...format.headers, columns: "" } };
    return isImplicit(columns, plan) ? [{ format: unnamed, suits }] : [];
  });
  if (all.length === 0) {
    throw new InvalidInputError(
      `The names of the ${plan.fields.length} columns take more than the ${dialect.maxColumnsBytes} bytes that a load's header can hold. Write fewer columns, or all of the table's in its own order.`,
    );
  }
  let candidates = all;
  return (batch, mayStartLoad = false) => {
    const text = new BatchText(batch, plan.fields);
    const suited = (among: Candidate[]): Candidate[] =>
      among.filter((candidate) => candidate.suits(text, batch));
    let remaining = suited(candidates);
    if (remaining.length === 0 && mayStartLoad) remaining = suited(all);
    if (remaining[0] === undefined) throw refusal(text, batch);
    candidates = remaining;
    return remaining[0].format;
  };
}

function possibleFormats(plan: ColumnPlan, settings: BodySettings, dialect: FormatDialect): Candidate[] {
  const needsJson = plan.fields.find(({ target }) => !dialect.csv.carries(target));
  const needsCsv = plan.fields.find(({ target }) => !dialect.json.carries(target));
  if (needsJson !== undefined && needsCsv !== undefined) {
    const other = needsJson === needsCsv ? "it either" : needsCsv.label;
    throw new InvalidInputError(
      `No load format is exact for this write: CSV cannot carry ${needsJson.label}, and JSON cannot carry ${other}. ` +
        "Write the two in separate partial updates, or store the bytes as text, for instance with base64().",
    );
  }
  const usual = usualCsv(plan, settings, dialect);
  if (needsCsv !== undefined) return [...usual, ...lastResortCsv(plan, dialect)];
  // The servers' CSV readers for nested values are the least dependable, so they serve only where JSON cannot.
  const nested = plan.fields.some(({ target }) => holds(target, "array", "map", "struct"));
  const json = jsonCandidate(plan, dialect);
  return settings.format === "json" || nested || needsJson !== undefined ? [json] : [...usual, json];
}

/** CSV with the user's delimiters, then with control characters. */
export function usualCsv(
  plan: ColumnPlan,
  { separator, rowDelimiter }: BodySettings,
  dialect: FormatDialect,
): Candidate[] {
  const asked =
    separator && rowDelimiter ? anchoredDelimiters(separator, rowDelimiter, plan.fields) : undefined;
  return [...(asked ? [asked] : []), CONTROL_DELIMITERS].flatMap((delimiters) =>
    csvCandidates(plan, delimiters, false, dialect),
  );
}

function lastResortCsv(plan: ColumnPlan, dialect: FormatDialect): Candidate[] {
  const random = randomDelimiters();
  // The user's own expressions would read the guard as part of the value.
  const guarded = plan.assignments.length === 0 ? [CONTROL_DELIMITERS, random] : [];
  return [
    ...csvCandidates(plan, random, false, dialect),
    ...guarded.flatMap((delimiters) => csvCandidates(plan, delimiters, true, dialect)),
  ];
}

export function jsonCandidate(plan: ColumnPlan, { json, rowDelimiterHeader }: FormatDialect): Candidate {
  const { header, fields } = describeRow(plan, {});
  const headers = {
    ...json.headers,
    format: "json",
    columns: header,
    column_separator: "",
    [rowDelimiterHeader]: "",
  };
  return { format: { headers, encode: jsonEncoder(fields, json.syntax) }, suits: () => true };
}

/** One candidate, or none if the delimiters cannot be told to the server. */
function csvCandidates(
  plan: ColumnPlan,
  delimiters: Delimiters,
  guardsText: boolean,
  dialect: FormatDialect,
): Candidate[] {
  const { separator, rowDelimiter } = delimiters;
  const [speltSeparator, speltRowDelimiter] = [separator, rowDelimiter].map((text) =>
    dialect.spellDelimiter(text),
  );
  if (speltSeparator === undefined || speltRowDelimiter === undefined) return [];
  // The server skips empty lines, which a lone empty string would make.
  const padded = plan.fields.length === 1 && plan.fields.every(({ target }) => "maxBytes" in target);
  const { header, fields } = describeRow(plan, { padded, guardsText });
  const headers = {
    ...dialect.csv.headers,
    format: "csv",
    columns: header,
    column_separator: speltSeparator,
    [dialect.rowDelimiterHeader]: speltRowDelimiter,
  };
  const layout = { separator, delimiter: rowDelimiter, syntax: dialect.csv.syntax, padded, guardsText };
  const unsafe = dialect.unsafeInCsv(rowDelimiter);
  const suits = (text: BatchText): boolean =>
    delimiters.suit(text) &&
    (guardsText || text.nullMarker === undefined) &&
    (dialect.readsBareJsonInCsv || text.bareJson === undefined) &&
    !unsafe.some((part) => text.includes(part));
  return [{ format: { headers, encode: csvEncoder(fields, layout) }, suits }];
}

function noFormat(plan: ColumnPlan, text: BatchText, dialect: FormatDialect): InvalidInputError {
  const needsCsv = plan.fields.find(({ target }) => !dialect.json.carries(target));
  const reason = `it needs a JSON load, which cannot carry ${needsCsv?.label}. Write the two in separate partial updates`;
  const found = text.bareJson ?? text.nullMarker;
  if (found !== undefined) return unfitValue(found.field, quoteValue(found.value), reason);
  return new InvalidInputError(`Cannot write one of the strings: ${reason}.`);
}
