import { expect, test } from "vitest";
import { ArrowAssembler } from "../../src/connect/arrow-chunks.ts";

const chunk = (chunkIndex: bigint, startOffset = 0n) => ({
  arrowBatch: { data: Uint8Array.of(1), rowCount: 5n, startOffset, chunkIndex, numChunksInBatch: 2n },
});

test.each([8, 9, 15])("a batch at byte %i is aligned within its own message", (offset) => {
  const message = Uint8Array.from({ length: 32 }, (_, index) => index);
  const data = new ArrowAssembler().add({ arrowBatch: { data: message.subarray(offset, offset + 3) } })
    ?.arrowBatch?.data;
  expect(data).toEqual(Uint8Array.of(offset, offset + 1, offset + 2));
  expect(data?.buffer).toBe(message.buffer);
  expect(data?.byteOffset).toBe(8);
});

test.each([
  ["a missing chunk", [chunk(1n)]],
  ["a repeated chunk", [chunk(0n), chunk(0n)]],
  ["a repeated batch", [chunk(0n), chunk(1n), chunk(0n)]],
  ["a missing batch", [chunk(0n), chunk(1n), chunk(0n, 10n)]],
  ["an end within a batch", [chunk(0n), { resultComplete: {} }]],
])("%s is an error", (_, responses) => {
  const assembler = new ArrowAssembler();
  for (const response of responses.slice(0, -1)) assembler.add(response);
  expect(() => assembler.add(responses.at(-1) ?? {})).toThrow(/out of order/);
});
