import { BinaryWriter } from "@bufbuild/protobuf/wire";
import { InvalidInputError } from "../errors.ts";

/** Four times what Spark takes by default, and well within Node's stack. */
const MAX_DEPTH = 4096;
/** Stops a plan that doubles at each step, such as a repeated self-join, long before memory runs out. */
const MAX_MESSAGES = 3_000_000;

export const SHORTEN_PLAN =
  "Add many columns with one withColumns or select, or cut the chain with localCheckpoint or a temporary view.";

function varintSize(value: number): number {
  return Math.max(1, Math.ceil((32 - Math.clz32(value)) / 7));
}

/**
 * Encodes in linear time. The plain writer moves a nested message whenever it puts the length in front, which for a
 * chain of transformations is quadratic. This one notes where the lengths go and inserts them all at the end.
 */
export class PlanWriter extends BinaryWriter {
  /** The deepest nesting so far. */
  depth = 0;
  readonly #body = new BinaryWriter();
  #bodySize = 0;
  #lengthsSize = 0;
  readonly #offsets: number[] = [];
  readonly #lengths: number[] = [];
  readonly #open: { index: number; start: number }[] = [];

  override fork(): this {
    this.#open.push({ index: this.#offsets.length, start: this.#flush() });
    this.#offsets.push(this.#bodySize);
    this.#lengths.push(0);
    this.depth = Math.max(this.depth, this.#open.length);
    if (this.depth > MAX_DEPTH) {
      throw new InvalidInputError(
        `The plan is nested too deeply: more than ${MAX_DEPTH} levels. ${SHORTEN_PLAN}`,
      );
    }
    if (this.#offsets.length > MAX_MESSAGES) {
      throw new InvalidInputError(`The plan is too large: more than ${MAX_MESSAGES} parts. ${SHORTEN_PLAN}`);
    }
    return this;
  }

  override join(): this {
    const message = this.#open.pop();
    if (message === undefined) return super.join();
    const length = this.#flush() - message.start;
    this.#lengths[message.index] = length;
    this.#lengthsSize += varintSize(length);
    return this;
  }

  override finish(): Uint8Array<ArrayBuffer> {
    this.#flush();
    const body = this.#body.finish();
    const output = new BinaryWriter();
    let copied = 0;
    this.#offsets.forEach((offset, index) => {
      output.raw(body.subarray(copied, offset)).uint32(this.#lengths[index] ?? 0);
      copied = offset;
    });
    return output.raw(body.subarray(copied)).finish();
  }

  /** Returns the size of the output so far. */
  #flush(): number {
    const piece = super.finish();
    this.#body.raw(piece);
    this.#bodySize += piece.length;
    return this.#bodySize + this.#lengthsSize;
  }
}
