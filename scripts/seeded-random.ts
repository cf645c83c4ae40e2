import { createHash } from "node:crypto";

export interface SeededRandom {
  /** From 0 up to, but not including, `limit`. */
  below(limit: number): number;
  pick<Item>(items: readonly Item[]): Item;
}

/** The same choices for the same seed, on any machine. */
export function seededRandom(seed: string): SeededRandom {
  let drawn = 0;
  const below = (limit: number): number =>
    createHash("sha256").update(`${seed}/${drawn++}`).digest().readUInt32LE() % limit;
  return { below, pick: <Item>(items: readonly Item[]): Item => items[below(items.length)] as Item };
}
