import type { StructType } from "./data-type.ts";
import type { Row } from "./values.ts";

/** A repeated name takes the first free suffix: `id`, `id_1`, `id_2`. */
export function distinctNames(names: readonly string[]): string[] {
  const taken = new Set(names);
  const seen = new Set<string>();
  return names.map((name) => {
    let key = name;
    for (let suffix = 1; seen.has(name) && taken.has(key); suffix++) key = `${name}_${suffix}`;
    seen.add(name);
    taken.add(key);
    return key;
  });
}

/** The property that holds each field in a row. */
export function rowKeys(type: StructType): string[] {
  return distinctNames(type.fields.map((field) => field.name));
}

/** A row of NULLs to copy. It owns every key, so that assigning to `__proto__` sets a column like any other. */
export function blankRow(keys: readonly string[]): Row {
  return Object.fromEntries(keys.map((key) => [key, null]));
}
