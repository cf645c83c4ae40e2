import { InvalidInputError } from "../errors.ts";
import { isArrowTable, readArrow } from "../types/arrow-input.ts";
import type { StructType } from "../types/data-type.ts";
import { DataTypes } from "../types/data-types.ts";
import { toSchema } from "../types/ddl-parse.ts";
import { TypeInference } from "../types/infer-type.ts";
import { inRow, Mismatch } from "../types/mismatch.ts";
import { isRecord } from "../types/nested-input.ts";
import { distinctNames, rowKeys } from "../types/row-keys.ts";
import type { LocalSchema } from "./local-data-types.ts";

export interface TypedRows {
  readonly schema: StructType;
  readonly rows: Iterable<unknown>;
}

function fieldsOf(row: unknown, keys: readonly string[]): [string, unknown][] {
  if (Array.isArray(row)) return Array.from(row, (value, at) => [keys[at] ?? `_${at + 1}`, value]);
  if (isRecord(row)) return Object.entries(row);
  throw new Mismatch(row, "is not a row. Give each row as an object or an array, even if it has one value");
}

/** A whole `number` past INT becomes DOUBLE, so that a `number` always comes back as one. */
function inferSchema(rows: readonly unknown[], names: readonly string[] = []): StructType {
  if (rows.length === 0) {
    throw new InvalidInputError(
      'No schema can be inferred from no rows. Give one, such as "id INT, name STRING".',
    );
  }
  const keys = distinctNames(names);
  const inference = new TypeInference(DataTypes.double);
  for (const [index, row] of rows.entries()) {
    try {
      inference.addFields(fieldsOf(row, keys));
    } catch (error) {
      throw inRow(index, error);
    }
  }
  return inference.structType;
}

function requireWidth(count: number, schema: StructType): void {
  if (count === schema.fields.length) return;
  const columns = rowKeys(schema).join(", ");
  throw new InvalidInputError(
    `The schema names ${count} columns, but the data has ${schema.fields.length} (${columns}).`,
  );
}

function renamed(schema: StructType, names: readonly string[]): StructType {
  requireWidth(names.length, schema);
  return DataTypes.struct(schema.fields.map((field, at) => ({ ...field, name: names[at] as string })));
}

/** Columns that the other side has too are matched by name, if all are; otherwise by position. */
function orderOf(names: readonly string[], schema: StructType): number[] {
  requireWidth(names.length, schema);
  const keys = rowKeys(schema);
  const byName = distinctNames(names).map((name) => keys.indexOf(name));
  return byName.includes(-1) ? keys.map((_, at) => at) : byName;
}

function* reordered(rows: Iterable<readonly unknown[]>, order: readonly number[]): Generator<unknown[]> {
  for (const row of rows) yield order.map((at) => row[at]);
}

function isNames(schema: unknown): schema is readonly string[] {
  return Array.isArray(schema) && schema.every((name) => typeof name === "string");
}

/** Settles the schema of whatever `createDataFrame` was given. */
export function typedRows(data: unknown, given: LocalSchema): TypedRows {
  const declared = given === undefined || isNames(given) ? undefined : toSchema(given);
  const names = isNames(given) ? given : undefined;
  if (isArrowTable(data)) {
    const { schema, rows } = readArrow(data.schema.fields, data.batches);
    if (declared === undefined) return { schema: names ? renamed(schema, names) : schema, rows };
    return { schema: declared, rows: reordered(rows, orderOf(rowKeys(declared), schema)) };
  }
  if (typeof data !== "object" || data === null || !(Symbol.iterator in data)) {
    throw new Mismatch(
      data,
      "is no data for createDataFrame, which takes an array of rows or an Arrow table",
    );
  }
  if (declared) return { schema: declared, rows: data as Iterable<unknown> };
  const rows = [...(data as Iterable<unknown>)];
  const schema = inferSchema(rows, names);
  if (names === undefined) return { schema, rows };
  if (rows.every(Array.isArray)) return { schema: renamed(schema, names), rows };
  return { schema: selected(schema, names), rows };
}

/** Objects have names of their own, so a list of names can only put them in order. */
function selected(schema: StructType, names: readonly string[]): StructType {
  return DataTypes.struct(
    names.map((name) => {
      const field = schema.fields.find((candidate) => candidate.name === name);
      if (field) return field;
      throw new InvalidInputError(
        `No row has the property "${name}". To rename columns, call toDF() afterwards.`,
      );
    }),
  );
}
