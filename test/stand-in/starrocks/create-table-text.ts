import { type Partitioning, selectPartitions } from "../engine/partitions.ts";
import type { Column, Table } from "../engine/table.ts";
import { boundTexts, listText } from "../sql/partition-text.ts";
import { typeText } from "./type-text.ts";

const DEFAULT_PROPERTIES = { compression: "LZ4", replicated_storage: "true", replication_num: "1" };

const quoted = (text: string): string => JSON.stringify(text);
const nameList = (names: readonly string[]): string => names.map((name) => `\`${name}\``).join(", ");

/** The text of SHOW CREATE TABLE, down to its trailing spaces. */
export function createTableText(table: Table): string {
  const { distribution, sortKey, comment } = table;
  const properties = Object.entries({
    ...DEFAULT_PROPERTIES,
    ...Object.fromEntries(table.properties),
  }).sort();
  const buckets = distribution.buckets === undefined ? "" : ` BUCKETS ${distribution.buckets}`;
  return [
    `CREATE TABLE \`${table.name}\` (`,
    table.columns.map((column) => `  ${columnText(column)}`).join(",\n"),
    ") ENGINE=OLAP ",
    `${table.model.toUpperCase()} KEY(${nameList(table.columns.filter((column) => column.isKey).map(({ name }) => name))})`,
    comment && `COMMENT ${quoted(comment)}`,
    partitioningText(table.partitioning),
    distribution.columns.length > 0
      ? `DISTRIBUTED BY HASH(${nameList(distribution.columns)})${buckets} `
      : `DISTRIBUTED BY RANDOM${buckets}`,
    sortKey.length > 0 && `ORDER BY(${nameList(sortKey)})`,
    `PROPERTIES (\n${properties.map(([key, value]) => `${quoted(key)} = ${quoted(value)}`).join(",\n")}\n);`,
  ]
    .filter(Boolean)
    .join("\n");
}

function columnText(column: Column): string {
  const { name, type, aggregation, nullable, generated, comment } = column;
  return [
    `\`${name}\` ${typeText(type)}`,
    aggregation,
    nullable ? "NULL" : "NOT NULL",
    column.autoIncrement && "AUTO_INCREMENT",
    column.default &&
      `DEFAULT ${"literal" in column.default ? quoted(column.default.literal) : column.default.call === "uuid" ? "(uuid())" : "CURRENT_TIMESTAMP"}`,
    generated && `AS ${generated.text}`,
    `COMMENT ${quoted(comment)}`,
  ]
    .filter(Boolean)
    .join(" ");
}

function partitioningText(partitioning: Partitioning): string {
  const { kind, automatic, unit } = partitioning;
  const keys = partitioning.keys.map(({ text }) => text);
  if (kind === "none") return "";
  if (unit) return `PARTITION BY date_trunc('${unit}', ${keys.join().replace(/^`(\w+)`$/, "$1")})`;
  if (automatic)
    return keys.every((key) => key.startsWith("`"))
      ? `PARTITION BY (${keys.join(",")})`
      : `PARTITION BY ${keys.join(", ")}`;
  const definitions = selectPartitions(partitioning).map((partition) => {
    if (kind === "list")
      return `  PARTITION ${partition.name} VALUES IN ${listText(partitioning, partition)}`;
    const [from, to] = boundTexts(partitioning, partition);
    return `PARTITION ${partition.name} VALUES [("${from}"), (${to === undefined ? "MAXVALUE" : `"${to}"`}))`;
  });
  return kind === "list"
    ? `PARTITION BY LIST(${keys.join(",")})(\n${definitions.join(",\n")}\n)`
    : `PARTITION BY RANGE(${keys.join(", ")})\n(${definitions.join(",\n")})`;
}
