import * as arrow from "apache-arrow";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readBatches } from "../../src/types/arrow.ts";
import { parseSchema } from "../../src/types/ddl-parse.ts";
import { rowDecoder } from "../../src/types/row-decoder.ts";
import { encodeRows, toRecordBatch } from "../../src/types/row-encoder.ts";
import { anyTable, SEED } from "./arbitraries.ts";
import { CASES, comparable, shapesOf } from "./cases.ts";

const encode = (rows, schema) =>
  [...encodeRows(rows, schema)].map((batch) => toRecordBatch(arrow, schema, batch));
const toIpc = (batches) => arrow.RecordBatchStreamWriter.writeAll(batches).toUint8Array(true);

test.each(CASES)("$type is read from every slice of a batch", (typeCase) => {
  const { ddl, rows: once } = shapesOf(typeCase);
  const schema = parseSchema(ddl);
  const rows = Array.from({ length: 5 }, () => once).flat();
  const [batch] = encode(rows, schema);
  for (let start = 0; start < rows.length; start++) {
    const slice = batch.slice(start, start + 9);
    expect(comparable(rowDecoder(schema)(slice))).toEqual(comparable(rows.slice(start, start + 9)));
  }
});

test("random rows survive Arrow IPC", async () => {
  const property = fc.asyncProperty(anyTable, async ({ schema, rows }) => {
    const [batch] = await readBatches(toIpc(encode(rows, schema)));
    expect(comparable(rowDecoder(schema)(batch))).toEqual(comparable(rows));
  });
  await fc.assert(property, { seed: SEED, numRuns: 60 });
});

test("rows keep their order across batches, and timestamps their values past the cache", () => {
  const schema = parseSchema("at TIMESTAMP");
  const millis = Array.from({ length: 140_000 }, (_, index) => index);
  const batches = encode(
    millis.map((value) => [new Date(value)]),
    schema,
  );
  const decode = rowDecoder(schema);
  expect(batches.length).toBeGreaterThan(1);
  expect(batches.flatMap((batch) => decode(batch)).map((row) => row.at.epochMilliseconds)).toEqual(millis);
});

describe("readBatches", () => {
  const ipc = toIpc(encode([[1n], [2n]], parseSchema("id BIGINT")));

  test.each([0, 8, 3])("reads a message at byte %i, and copies it only to align it", async (offset) => {
    const message = Buffer.alloc(offset + ipc.length)
      .fill(ipc, offset)
      .subarray(offset);
    const [{ data }] = await readBatches(message);
    expect([...data.children[0].values]).toEqual([1n, 2n]);
    expect(data.children[0].values.buffer === message.buffer).toBe(offset % 8 === 0);
  });
});
