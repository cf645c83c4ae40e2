type Steps = Int8Array | Int16Array | Int32Array;

/**
 * The running sums of `steps` from the 64-bit number `high:low`, as little-endian integers of `width` bytes
 * (4, 8 or 16). It works on 32-bit words, because bigint arithmetic is many times slower.
 */
export function sumSteps(low: number, high: number, steps: Steps, width: number): Int32Array {
  const words = width / 4;
  const sums = new Int32Array(steps.length * words);
  if (words === 1) sumNarrow(low, steps, sums);
  else sumWide(low, high, steps, sums, words);
  return sums;
}

function sumNarrow(first: number, steps: Steps, sums: Int32Array): void {
  let sum = first;
  for (let index = 0; index < steps.length; index++) {
    sum = (sum + (steps[index] as number)) | 0;
    sums[index] = sum;
  }
}

function sumWide(firstLow: number, firstHigh: number, steps: Steps, sums: Int32Array, words: number): void {
  let low = firstLow;
  let high = firstHigh;
  for (let index = 0, at = 0; index < steps.length; index++, at += words) {
    const step = steps[index] as number;
    const next = (low + step) | 0;
    const carry = ((low & step) | ((low | step) & ~next)) >>> 31;
    high = (high + (step >> 31) + carry) | 0;
    low = next;
    sums[at] = low;
    sums[at + 1] = high;
    if (words === 4) sums[at + 2] = sums[at + 3] = high >> 31;
  }
}
