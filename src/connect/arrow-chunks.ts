import type { ExecutePlanResponse } from "./gen/base.ts";
import { SparkError } from "./spark-error.ts";

const ARROW_ALIGNMENT = 8;

/**
 * Arrow's typed arrays need aligned memory, or the reader copies the batch. So the bytes slide back within the received
 * message, over the gRPC and protobuf headers in front of them, which are longer than 7 bytes and already decoded.
 */
function aligned({ buffer, byteOffset, length }: Uint8Array): Uint8Array {
  const start = byteOffset - (byteOffset % ARROW_ALIGNMENT);
  if (start !== byteOffset) new Uint8Array(buffer).copyWithin(start, byteOffset, byteOffset + length);
  return new Uint8Array(buffer, start, length);
}

/** Makes whole, aligned Arrow batches of the responses of one execution, and checks that none is missing or repeated. */
export class ArrowAssembler {
  #chunks: Uint8Array[] = [];
  #rows = 0n;

  /** The response to pass on, or `undefined` while a batch awaits more chunks. */
  add(response: ExecutePlanResponse): ExecutePlanResponse | undefined {
    const batch = response.arrowBatch;
    if (batch === undefined) {
      if (response.resultComplete && this.#chunks.length > 0) throw this.#disorder("the end of the result");
      return response;
    }
    const {
      data = new Uint8Array(),
      rowCount = 0n,
      startOffset,
      chunkIndex = 0n,
      numChunksInBatch = 1n,
    } = batch;
    if (Number(chunkIndex) !== this.#chunks.length || (startOffset ?? this.#rows) !== this.#rows) {
      throw this.#disorder(`chunk ${chunkIndex} of the batch at row ${startOffset}`);
    }
    this.#chunks.push(data);
    if (this.#chunks.length < numChunksInBatch) return undefined;
    const whole = this.#chunks.length === 1 ? data : Buffer.concat(this.#chunks);
    this.#chunks = [];
    this.#rows += rowCount;
    return { ...response, arrowBatch: { data: aligned(whole), rowCount, startOffset } };
  }

  #disorder(found: string): SparkError {
    const expected = `chunk ${this.#chunks.length} of the batch at row ${this.#rows}`;
    return new SparkError(`Spark sent a result out of order: ${found} came in place of ${expected}.`);
  }
}
