/** Counts the bytes that the columns of one batch have taken. */
export interface Tally {
  bytes: number;
}

/** A buffer that grows as it is filled. */
export class ByteSink {
  buffer = Buffer.alloc(64);
  view = new DataView(this.buffer.buffer);
  length = 0;
  readonly #tally: Tally;

  constructor(tally: Tally) {
    this.#tally = tally;
  }

  /** Adds `count` zero bytes and returns their position. It may replace `buffer` and `view`, so call it first. */
  extend(count: number): number {
    const position = this.length;
    this.length += count;
    this.#tally.bytes += count;
    if (this.length > this.buffer.length) {
      const larger = Buffer.alloc(Math.max(this.length, this.buffer.length * 2));
      larger.set(this.buffer);
      this.buffer = larger;
      this.view = new DataView(larger.buffer);
    }
    return position;
  }

  /** Sets the bits in order, from index 0. */
  appendBit(index: number, bit: boolean): void {
    if ((index & 7) === 0) this.extend(1);
    if (bit) this.buffer[index >> 3] = (this.buffer[index >> 3] as number) | (1 << (index & 7));
  }

  appendInt32(value: number): void {
    const position = this.extend(4);
    this.view.setInt32(position, value, true);
  }

  /** A copy with no spare room. */
  finish(): Uint8Array {
    return new Uint8Array(this.buffer.subarray(0, this.length));
  }
}
