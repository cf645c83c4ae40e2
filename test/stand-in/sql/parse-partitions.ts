import { notImplemented, ServerError } from "../engine/errors.ts";
import { addPartition, isPartitionUnit, type Partition, type Partitioning } from "../engine/partitions.ts";
import { printScalar, readText, scalarReader } from "../engine/scalar-text.ts";
import type { Session } from "../engine/session.ts";
import { tableScope } from "../engine/staging.ts";
import type { Column } from "../engine/table.ts";
import { type DataType, isInteger, isTemporal, type Value } from "../engine/types.ts";
import { type Expression, referencedNames } from "./ast.ts";
import type { Cursor } from "./cursor.ts";
import { parseExpression } from "./parse-expression.ts";
import { translateExpression } from "./translate-expression.ts";

/** Parses what follows PARTITION BY. Also gives the names of the columns that it reads. */
export function parsePartitioning(
  cursor: Cursor,
  session: Session,
  columns: Column[],
): [Partitioning, string[]] {
  const declared = cursor.takeAny("RANGE", "LIST");
  const parseKeys = (): [Expression, string][] =>
    cursor.list(() => cursor.withText(() => parseExpression(cursor)));
  let parsed = cursor.at("(") ? cursor.inParentheses(parseKeys) : parseKeys();
  const names = parsed.flatMap(([expression]) => referencedNames(expression));

  const [first] = parsed[0] ?? [];
  const [unitArgument, column] =
    !declared && parsed.length === 1 && first?.kind === "call" && first.name === "date_trunc"
      ? first.args
      : [];
  const unit = unitArgument?.kind === "string" ? unitArgument.text.toLowerCase() : undefined;
  if (unit !== undefined && !isPartitionUnit(unit))
    throw new ServerError(`Unsupported date_trunc format ${unit}`);
  if (unit !== undefined && column) parsed = [[column, names.join()]];

  const keys = parsed.map(([expression, text]) => ({
    ...translateExpression(session, expression, tableScope({ columns })),
    text: expression.kind === "name" ? `\`${expression.parts.join()}\`` : text,
  }));
  const kind = declared === "RANGE" || unit ? "range" : "list";
  if (kind === "range" && keys.length > 1) throw notImplemented("range partitions on several columns");
  if (kind === "range" && !keys.every(({ type }) => isTemporal(type) || (!unit && isInteger(type)))) {
    throw new ServerError(`Invalid partition column '${names[0]}': invalid data type ${keys[0]?.type.kind}`);
  }
  const partitioning: Partitioning = { kind, keys, automatic: !declared, unit, partitions: [] };
  if (declared && cursor.take("(")) {
    cursor.listUntil(")", () => {
      for (const partition of cursor.at("START")
        ? parseSeries(cursor, partitioning)
        : [parsePartition(cursor, partitioning, false)]) {
        addPartition(partitioning, partition);
      }
    });
  }
  return [partitioning, names];
}

/** `PARTITION name VALUES …` */
export function parsePartition(cursor: Cursor, partitioning: Partitioning, temporary: boolean): Partition {
  cursor.expect("PARTITION IF NOT EXISTS", "PARTITION");
  const name = cursor.name();
  cursor.expect("VALUES");
  const { keys, kind } = partitioning;
  if (kind === "none") throw new ServerError("Only support adding partition to range/list partitioned table");
  if (kind === "list") {
    cursor.expect("IN");
    const tuple = (): Value[] =>
      keys.map(({ type }, index) => {
        if (index > 0) cursor.expect(",");
        return parseValue(cursor, type);
      });
    return {
      name,
      temporary,
      values: cursor.inParentheses(() =>
        cursor.list(() => (cursor.at("(") ? cursor.inParentheses(tuple) : tuple())),
      ),
    };
  }
  if (cursor.take("LESS THAN")) {
    const to = cursor.take("MAXVALUE") ? undefined : parseBound(cursor, partitioning);
    const ends = partitioning.partitions
      .filter((other) => other.temporary === temporary)
      .flatMap((other) => other.range?.[1] ?? []);
    const from = ends
      .filter((end) => to === undefined || end < to)
      .sort((a, b) => (a < b ? -1 : 1))
      .at(-1);
    return { name, temporary, range: [from, to] };
  }
  cursor.expect("[");
  const from = parseBound(cursor, partitioning);
  cursor.expect(",");
  const to = parseBound(cursor, partitioning);
  cursor.expect(")");
  return { name, temporary, range: [from, to] };
}

function parseValue(cursor: Cursor, type: DataType): Value {
  if (cursor.take("NULL")) return null;
  const text = cursor.string();
  const value = readText(scalarReader(type), text);
  if (value === undefined) throw new ServerError(`Invalid partition value '${text}' for type ${type.kind}`);
  return value;
}

function parseBound(cursor: Cursor, { keys }: Partitioning): number | bigint | undefined {
  const { type } = keys[0] as Partitioning["keys"][number];
  return cursor.inParentheses(() =>
    cursor.take("MAXVALUE") ? undefined : (parseValue(cursor, type) as number | bigint),
  );
}

/** `START ("…") END ("…") EVERY (INTERVAL n DAY)`, or `EVERY (n)` on integers. */
function parseSeries(cursor: Cursor, partitioning: Partitioning): Partition[] {
  const { type } = partitioning.keys[0] as Partitioning["keys"][number];
  cursor.expect("START");
  const start = Number(parseBound(cursor, partitioning));
  cursor.expect("END");
  const end = Number(parseBound(cursor, partitioning));
  cursor.expect("EVERY (");
  const [count, unit] = cursor.take("INTERVAL")
    ? [cursor.integer(), cursor.expect("DAY", "MONTH", "YEAR")]
    : [cursor.integer()];
  cursor.expect(")");
  if (count < 1) throw new ServerError("Batch partition every clause must be larger than zero.");
  const millis = type.kind === "date" ? 86_400_000 : 0.001;
  const next = (from: number): number => {
    if (!unit) return from + count;
    const date = new Date(Math.round(from * millis));
    if (unit === "DAY") date.setUTCDate(date.getUTCDate() + count);
    else date.setUTCMonth(date.getUTCMonth() + count * (unit === "YEAR" ? 12 : 1));
    return Math.round(date.getTime() / millis);
  };
  const partitions: Partition[] = [];
  for (let from = start; from < end; from = next(from)) {
    const name = printScalar(type, from)
      .replace(/\D/g, "")
      .slice(0, unit && { DAY: 8, MONTH: 6, YEAR: 4 }[unit]);
    partitions.push({ name: `p${name}`, temporary: false, range: [from, Math.min(next(from), end)] });
  }
  return partitions;
}
