import { InvalidInputError } from "../../errors.ts";
import type { DataType } from "../../types/data-type.ts";
import { quoteIdentifier, simpleString, typeToDdl } from "../../types/ddl-print.ts";

/** A Spark SQL expression and its type. */
export interface SparkValue {
  readonly sql: string;
  readonly type: DataType;
}

export const NULL_VALUE: SparkValue = { sql: "NULL", type: { kind: "void" } };

/** The item of an array or the key and value of a map, as lambda variables, or the fields of a struct. */
export function partsOf({ sql, type }: SparkValue): SparkValue[] {
  if (type.kind === "array") return [{ sql: "item", type: type.elementType }];
  if (type.kind === "map")
    return [
      { sql: "k", type: type.keyType },
      { sql: "v", type: type.valueType },
    ];
  if (type.kind !== "struct") return [];
  return type.fields.map((field) => ({ sql: `${sql}.${quoteIdentifier(field.name)}`, type: field.dataType }));
}

/** `value` with other expressions in place of its parts. A struct's fields are then named `f0`, `f1` and so on. */
export function withParts(value: SparkValue, replacements: readonly string[]): string {
  const parts = partsOf(value).map((part) => part.sql);
  if (parts.length === replacements.length && parts.every((part, index) => part === replacements[index])) {
    return value.sql;
  }
  const [first, second] = replacements;
  if (value.type.kind === "array") return `transform(${value.sql}, ${parts[0]} -> ${first})`;
  if (value.type.kind === "map") {
    const entry = `(${parts.join(", ")})`;
    const values = `transform_values(${value.sql}, ${entry} -> ${second})`;
    return first === parts[0] ? values : `transform_keys(${values}, ${entry} -> ${first})`;
  }
  const fields = replacements.map((sql, index) => `'f${index}', ${sql}`);
  return `IF(${value.sql} IS NULL, NULL, named_struct(${fields.join(", ")}))`;
}

/** A cast that fails where Spark's own would give NULL or wrap around, whether or not ANSI mode is on. */
export function checkedCast(value: SparkValue, type: DataType, columnName: string): SparkValue {
  const ddl = typeToDdl(type);
  if (typeToDdl(value.type) === ddl) return value;
  const parts = partsOf(value);
  const wanted = partsOf({ sql: value.sql, type });
  if (value.type.kind === "void") return { sql: `CAST(${value.sql} AS ${ddl})`, type };
  if (wanted.length === 0) {
    const cast = `try_cast(${value.sql} AS ${ddl})`;
    const before = textLiteral(`Cannot cast a value of column ${quoteIdentifier(columnName)} to ${ddl}: `);
    const failure = `raise_error(concat(${before}, CAST(${value.sql} AS STRING)))`;
    return { sql: `IF(${value.sql} IS NOT NULL AND ${cast} IS NULL, ${failure}, ${cast})`, type };
  }
  if (value.type.kind !== type.kind || parts.length !== wanted.length) {
    throw new InvalidInputError(
      `Column ${quoteIdentifier(columnName)} holds ${simpleString(value.type)}, which cannot be cast to ${simpleString(type)}. Correct its declared type.`,
    );
  }
  const cast = parts.map(
    (part, index) => checkedCast(part, (wanted[index] as SparkValue).type, columnName).sql,
  );
  return { sql: `CAST(${withParts(value, cast)} AS ${ddl})`, type };
}

/** In hex, which no parser setting or variable substitution reads differently. */
export function textLiteral(text: string): string {
  return `CAST(X'${Buffer.from(text).toString("hex")}' AS STRING)`;
}
