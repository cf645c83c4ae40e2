import type { Data, RecordBatch } from "apache-arrow";
import { bytesOf, childSpans, isText, isValid, offsetsOf, type Span, wholeSpan } from "./arrow-buffers.ts";
import { childTargets, type Field, type Target } from "./field.ts";
import { isBareJson } from "./text/json-documents.ts";

export interface FoundValue {
  readonly field: Field;
  readonly value: string;
}

/** Answers what a choice of format depends on: which bytes the strings of one batch hold. */
export class BatchText {
  /** A top-level string that is the two characters which mean NULL in CSV. */
  readonly nullMarker: FoundValue | undefined;
  /** A number, `true` or `false` in a JSON column, which CSV would store as a JSON string. */
  readonly bareJson: FoundValue | undefined;
  readonly #columns: readonly { readonly field: Field; readonly data: Data }[];
  readonly #runs: readonly Buffer[];
  readonly #foundBytes = new Map<number, boolean>();

  constructor(batch: RecordBatch, fields: readonly Field[]) {
    this.#columns = fields.map((field, index) => ({ field, data: batch.data.children[index] as Data }));
    this.#runs = this.#columns.flatMap(({ field, data }) => textRuns(wholeSpan(data), field.target));
    this.nullMarker = this.includes("\\N") ? this.#find("text", isNullMarker) : undefined;
    this.bareJson = this.#find("json", isBareJson);
  }

  hasByte(byte: number): boolean {
    const found = this.#foundBytes.get(byte) ?? this.#runs.some((run) => run.includes(byte));
    this.#foundBytes.set(byte, found);
    return found;
  }

  /** May also be true when the text only spans two neighbouring values. */
  includes(text: string): boolean {
    const bytes = Buffer.from(text);
    return this.hasByte(bytes[0] as number) && this.#runs.some((run) => run.includes(bytes));
  }

  #find(
    kind: Target["kind"],
    test: (bytes: Buffer, start: number, end: number) => boolean,
  ): FoundValue | undefined {
    for (const { field, data } of this.#columns) {
      if (field.target.kind !== kind || !isText(data)) continue;
      const [bytes, offsets] = [bytesOf(data), offsetsOf(data)];
      for (let row = 0; row < data.length; row++) {
        const start = offsets[row] as number;
        const end = offsets[row + 1] as number;
        if (test(bytes, start, end) && isValid(data, row))
          return { field, value: bytes.toString("utf8", start, end) };
      }
    }
    return undefined;
  }
}

function isNullMarker(bytes: Buffer, start: number, end: number): boolean {
  return end - start === 2 && bytes[start] === 0x5c && bytes[start + 1] === 0x4e;
}

/** The stretches of string bytes that reach the body as they are. */
function textRuns(span: Span, target: Target): Buffer[] {
  const { data, start, end } = span;
  if (start === end || target.kind === "binary") return [];
  if (isText(data)) {
    const offsets = offsetsOf(data);
    return [bytesOf(data).subarray(offsets[start], offsets[end])];
  }
  if (data.children.length === 0) return [];
  const targets = childTargets(target);
  return childSpans(span).flatMap((child, index) => textRuns(child, targets[index] as Target));
}
