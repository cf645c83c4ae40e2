import type { Partition, Partitioning } from "../engine/partitions.ts";
import { printScalar } from "../engine/scalar-text.ts";
import { INTEGER_BITS, type IntegerKind } from "../engine/types.ts";

/** A range's two bounds as text. An open lower bound is the type's least value. */
export function boundTexts(
  { keys }: Partitioning,
  { range = [undefined, undefined] }: Partition,
): [string, string | undefined] {
  const type = keys[0]?.type ?? { kind: "int" };
  const bits = INTEGER_BITS[type.kind as IntegerKind];
  const least = bits
    ? String(-(2n ** BigInt(bits - 1)))
    : `0000-01-01${type.kind === "date" ? "" : " 00:00:00"}`;
  const [from, to] = range.map((bound) => (bound === undefined ? undefined : printScalar(type, bound)));
  return [from ?? least, to];
}

/** The keys of each of a list partition's values. */
export function valueTexts({ keys }: Partitioning, { values = [] }: Partition, quote = ""): string[] {
  return values.map((row) =>
    keys
      .map(({ type }, i) => (row[i] === null ? "NULL" : quote + printScalar(type, row[i] ?? null) + quote))
      .join(", "),
  );
}

export function listText(partitioning: Partitioning, partition: Partition, quote = "'"): string {
  const tuples = valueTexts(partitioning, partition, quote);
  return `(${tuples.map((tuple) => (partitioning.keys.length > 1 ? `(${tuple})` : tuple)).join(", ")})`;
}
