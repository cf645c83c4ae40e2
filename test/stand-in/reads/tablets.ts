import { ServerError } from "../engine/errors.ts";
import type { Table } from "../engine/table.ts";
import { sameName } from "../engine/types.ts";

const DEFAULT_BUCKETS = 4;
const IDS_PER_TABLE = 100_000;

/** One tablet for each bucket, across all partitions. */
export function tabletIds(table: Table): number[] {
  const length = table.distribution.buckets ?? DEFAULT_BUCKETS;
  return Array.from({ length }, (_, bucket) => table.id * IDS_PER_TABLE + bucket);
}

/** A DuckDB condition that holds for the stored rows of these tablets. */
export function inTablets(table: Table, wanted: readonly number[]): string {
  const ids = tabletIds(table);
  const buckets = wanted.map((id) => {
    if (!ids.includes(id)) throw new ServerError(`Invalid tablet id: '${id}'`);
    return ids.indexOf(id);
  });
  const keys = table.distribution.columns.map(
    (key) => `c${table.columns.findIndex(({ name }) => sameName(name, key))}`,
  );
  return `hash(${keys.length > 0 ? keys : "rowid"}) % ${ids.length} IN (${[-1, ...buckets]})`;
}
