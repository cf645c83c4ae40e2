import { type Column, columnOf } from "../column.ts";

/** Drawn when the Column is built, so that every action on a DataFrame sees the same random values. */
export function randomSeed(bits = 63): number | bigint {
  const [random = 0n] = crypto.getRandomValues(new BigUint64Array(1));
  const seed = BigInt.asUintN(bits, random);
  return bits < 32 ? Number(seed) : seed;
}

/** The DECIMAL zero that stands for an interval's missing seconds. */
export function zeroSeconds(): Column<string, string, never> {
  return columnOf({ literal: { decimal: { value: "0", precision: 10, scale: 0 } } });
}
