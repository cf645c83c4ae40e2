import type { StructType } from "./data-type.ts";
import type { Row } from "./values.ts";

/** The property of each field. A repeated name takes the first free suffix: `id`, `id_1`, `id_2`. */
export function rowKeys(type: StructType): string[] {
  const taken = new Set(type.fields.map((field) => field.name));
  const seen = new Set<string>();
  return type.fields.map(({ name }) => {
    let key = name;
    for (let suffix = 1; seen.has(name) && taken.has(key); suffix++) key = `${name}_${suffix}`;
    seen.add(name);
    taken.add(key);
    return key;
  });
}

/** A row of NULLs to copy. It owns every key, so that assigning to `__proto__` sets a column like any other. */
export function blankRow(keys: readonly string[]): Row {
  return Object.fromEntries(keys.map((key) => [key, null]));
}
