import { quoteName } from "../../database/sql-text.ts";
import type { ColumnField, ColumnType } from "../../database/table.ts";
import type { Target } from "../../encode/field.ts";
import { InvalidInputError } from "../../errors.ts";
import type { DataType, StructType } from "../../types/data-type.ts";
import { simpleString } from "../../types/ddl-print.ts";
import { findNamed, requireNamed } from "./names.ts";
import { NULL_VALUE, partsOf, type SparkValue, withParts } from "./spark-values.ts";
import { localTimeSql, wallClockSql } from "./time-zone.ts";

/** What Spark is to compute, and what the encoder is to make of it. */
export interface Adapted {
  readonly sql: string;
  readonly target: Target;
}

export interface AdaptContext {
  /** Such as "column `score` (int)". */
  readonly label: string;
  /** Spark SQL for the zone of the table's wall clock. */
  readonly zone: string;
  readonly finiteOnly: boolean;
}

type Kind = DataType["kind"];
export const INTEGER_KINDS: readonly Kind[] = ["tinyint", "smallint", "int", "bigint"];
const TEXT_KINDS: readonly Kind[] = ["void", "string", "char", "varchar"];
const NUMBER_KINDS: readonly Kind[] = [...INTEGER_KINDS, "boolean", "float", "double", "decimal"];
const DOCUMENT_KINDS: readonly Kind[] = ["array", "map", "struct", "variant"];
const INTEGER_BITS = { tinyint: 8n, smallint: 16n, int: 32n, bigint: 64n, largeint: 128n };

/** Has Spark do only what the encoder cannot: time zones, struct field order, and text of other types. */
export function adaptValue(value: SparkValue, type: ColumnType, context: AdaptContext): Adapted {
  const { sql } = value;
  const from = value.type.kind;
  const refuse = (advice: string): never => {
    throw new InvalidInputError(
      `Cannot write Spark's ${simpleString(value.type)} to ${context.label}. ${advice}`,
    );
  };
  const direct = (target: Target, kinds: readonly Kind[]): Adapted =>
    kinds.includes(from) || TEXT_KINDS.includes(from) ? { sql, target } : refuse("Cast it first.");
  const part = (index: number, partType: ColumnType): Adapted =>
    adaptValue(partsOf(value)[index] ?? NULL_VALUE, partType, context);
  const nested = (target: Target, parts: readonly Adapted[]): Adapted => {
    const replacements = parts.map((adapted) => adapted.sql);
    return { sql: from === "void" ? sql : withParts(value, replacements), target };
  };
  if (["array", "map", "struct"].includes(type.kind) && from !== type.kind && from !== "void") {
    refuse(`Make it ${type.kind === "array" ? "an" : "a"} ${type.kind} first, for instance with from_json.`);
  }

  switch (type.kind) {
    case "tinyint":
    case "smallint":
    case "int":
    case "bigint":
    case "largeint": {
      const limit = 1n << (INTEGER_BITS[type.kind] - 1n);
      return direct({ kind: "integer", min: -limit, max: limit - 1n }, NUMBER_KINDS);
    }
    case "boolean":
      return direct({ kind: "boolean" }, NUMBER_KINDS);
    case "decimal":
      return direct(type, NUMBER_KINDS);
    case "float":
    case "double":
      return direct({ kind: type.kind, finiteOnly: context.finiteOnly }, NUMBER_KINDS);
    case "date":
    case "datetime": {
      const target: Target = type.kind === "datetime" ? type : { kind: "date" };
      if (from === "timestamp") return { sql: wallClockSql(sql, context.zone), target };
      return direct(target, ["date", "timestamp_ntz"]);
    }
    case "char":
    case "varchar":
      return { sql: textSql(value, context.zone), target: { kind: "text", maxBytes: type.maxBytes } };
    case "json":
      return { sql: textSql(value, context.zone), target: { kind: "json" } };
    case "varbinary":
      return direct({ kind: "binary", maxBytes: type.maxBytes }, ["binary"]);
    case "array": {
      const element = part(0, type.element);
      return nested({ kind: "array", element: element.target }, [element]);
    }
    case "map": {
      const [key, item] = [part(0, type.key), part(1, type.value)];
      return nested({ kind: "map", key: key.target, value: item.target }, [key, item]);
    }
    case "struct": {
      const positions =
        value.type.kind === "struct" ? fieldPositions(value.type, type.fields, context.label) : [];
      const parts = type.fields.map((field, index) => ({
        ...field,
        ...part(positions[index] ?? -1, field.type),
      }));
      return nested({ kind: "struct", fields: parts.map(({ name, target }) => ({ name, target })) }, parts);
    }
    default:
      return refuse("Fill that column with an expression in the load's column list, or leave it out.");
  }
}

/** For each of the table's fields, the position of Spark's field of that name, or -1. */
function fieldPositions({ fields }: StructType, wanted: readonly ColumnField[], label: string): number[] {
  const unnamed = fields.every(({ name }, index) => name === `col${index + 1}` || name === `_${index + 1}`);
  const anyKnown = fields.some(({ name }) => findNamed(wanted, name, label) !== undefined);
  if (unnamed && !anyKnown && fields.length === wanted.length) return fields.map((_, index) => index);
  for (const { name } of fields)
    requireNamed(wanted, name, label, `Rename or drop the field ${quoteName(name)}.`);
  return wanted.map(({ name }) => {
    const field = findNamed(fields, name, `the struct for ${label}`);
    return field === undefined ? -1 : fields.indexOf(field);
  });
}

/** Any value as a string: JSON for nested values and VARIANT, otherwise what Spark would show. */
function textSql({ sql, type }: SparkValue, zone: string): string {
  if (TEXT_KINDS.includes(type.kind)) return sql;
  if (type.kind === "timestamp") return `CAST(${localTimeSql(sql, zone)} AS STRING)`;
  if (!DOCUMENT_KINDS.includes(type.kind)) return `CAST(${sql} AS STRING)`;
  // By default Spark drops NULL fields and keeps only milliseconds.
  const clock = "yyyy-MM-dd HH:mm:ss.SSSSSS";
  const formats = `'timestampFormat', '${clock}XXXXX', 'timestampNTZFormat', '${clock}'`;
  return `to_json(${sql}, map('ignoreNullFields', 'false', ${formats}))`;
}
