import { valueSql } from "./duck-values.ts";
import { ServerError } from "./errors.ts";
import { printScalar } from "./scalar-text.ts";
import type { Storage } from "./storage.ts";
import { type DataType, sameName, type Value } from "./types.ts";

type Bound = number | bigint | undefined;

export interface Partition {
  name: string;
  temporary: boolean;
  /** From, and up to but not including. A missing bound is open. */
  range?: [Bound, Bound];
  values?: Value[][];
}

/** A partition is a condition on a table's rows. A table without partitions has one, under its own name. */
export interface Partitioning {
  kind: "none" | "range" | "list";
  /** What rows are partitioned by, as SQL over the stored columns. */
  keys: { text: string; sql: string; type: DataType }[];
  automatic: boolean;
  /** The width of the ranges that `date_trunc` makes. */
  unit?: string;
  /** Names a partition that rows bring about, from the text of its keys. */
  nameFor?: (texts: string[]) => string;
  partitions: Partition[];
}

export interface PartitionNames {
  names: string[];
  temporary: boolean;
}

const NAME_DIGITS: Record<string, number> = { year: 4, month: 6, day: 8, hour: 10 };
const MAX_NEW_PARTITIONS = 4096;

export function isPartitionUnit(unit: string): boolean {
  return unit in NAME_DIGITS;
}

/** The named partitions, or all the regular ones. */
export function selectPartitions(partitioning: Partitioning, wanted?: PartitionNames): Partition[] {
  const candidates = partitioning.partitions.filter(
    ({ temporary }) => temporary === (wanted?.temporary ?? false),
  );
  if (!wanted) return candidates;
  return wanted.names.map((name) => {
    const partition = candidates.find((candidate) => sameName(candidate.name, name));
    if (!partition) throw new ServerError(`Unknown partition '${name}' in table`);
    return partition;
  });
}

/** SQL that is true, never NULL, for the rows of these partitions. */
export function inPartitions({ keys }: Partitioning, partitions: readonly Partition[]): string {
  const conditions = partitions.map(({ range, values }) => {
    const [key] = keys;
    if (!key) return "true";
    if (!range) {
      const equal = (row: Value[]): string[] =>
        keys.map(({ sql, type }, i) => `${sql} IS NOT DISTINCT FROM ${valueSql(type, row[i] ?? null)}`);
      return (values ?? []).map((row) => `(${equal(row).join(" AND ")})`).join(" OR ");
    }
    const [from, to] = range;
    const above = from === undefined ? "true" : `${key.sql} >= ${valueSql(key.type, from)}`;
    const below = to === undefined ? "true" : `${key.sql} < ${valueSql(key.type, to)}`;
    // NULL counts as the smallest value.
    return `coalesce(${above} AND ${below}, ${from === undefined})`;
  });
  return `(${conditions.join(" OR ") || "false"})`;
}

function overlaps(a: Partition, b: Partition): boolean {
  if (!a.range || !b.range)
    return !!a.values?.some((row) => b.values?.some((other) => `${row}` === `${other}`));
  const before = (from: Bound, to: Bound): boolean => from === undefined || to === undefined || from < to;
  return before(a.range[0], b.range[1]) && before(b.range[0], a.range[1]);
}

function findOverlap(partitioning: Partitioning, partition: Partition): Partition | undefined {
  return partitioning.partitions.find(
    (other) => other.temporary === partition.temporary && overlaps(other, partition),
  );
}

export function addPartition(partitioning: Partitioning, partition: Partition): void {
  if (partitioning.partitions.some(({ name }) => sameName(name, partition.name))) {
    throw new ServerError(`Duplicate partition name ${partition.name}`);
  }
  const other = findOverlap(partitioning, partition);
  if (other) throw new ServerError(`Partition ${partition.name} is intersected with partition ${other.name}`);
  partitioning.partitions.push(partition);
}

/** Creates the partitions that the rows of a DuckDB table need. */
export async function createMissingPartitions(
  storage: Storage,
  partitioning: Partitioning,
  rows: string,
): Promise<void> {
  const { keys, unit } = partitioning;
  const [key] = keys;
  if (!key) return;
  const start = `date_trunc('${unit}', ${key.sql})`;
  const target = key.type.kind === "date" ? "DATE" : "TIMESTAMP";
  const selected = unit
    ? `${start}::${target}, (${start} + INTERVAL 1 ${unit})::${target}`
    : keys.map(({ sql }) => sql);
  const found = await storage.run(`SELECT DISTINCT ${selected} FROM ${rows} ORDER BY ALL`);
  if (found.length > MAX_NEW_PARTITIONS) {
    throw new ServerError(
      `Automatically created partitions exceeded the maximum limit: ${MAX_NEW_PARTITIONS}`,
      "runtime",
    );
  }
  for (const row of found) {
    const texts = keys.map(({ type }, i) => (row[i] === null ? "NULL" : printScalar(type, row[i] ?? null)));
    const words = texts.map((text) =>
      text.replace(/[-: ]/g, "").replace(/[^a-z0-9]/gi, (c) => c.charCodeAt(0).toString(16)),
    );
    const partition: Partition = unit
      ? {
          name: `p${words.join("").slice(0, NAME_DIGITS[unit])}`,
          temporary: false,
          range: row as [Bound, Bound],
        }
      : { name: `p${words.join("_")}`, temporary: false, values: [row] };
    partition.name = partitioning.nameFor?.(texts) ?? partition.name;
    if (findOverlap(partitioning, partition)) continue;
    const taken = partitioning.partitions.some(({ name }) => sameName(name, partition.name));
    if (taken) partition.name += `_${partitioning.partitions.length}`;
    partitioning.partitions.push(partition);
  }
}
