import type { Relation } from "../../connect/gen/relations.ts";
import { InvalidInputError } from "../../errors.ts";
import type { StructField } from "../../types/data-type.ts";
import { quoteIdentifier } from "../../types/ddl-print.ts";
import { analyzeSchema } from "../requests.ts";
import { deferredRelation } from "./relation.ts";

/** A relation that depends on the columns of `input`. They are asked for at each action, so building it stays lazy. */
export function usingFields(input: Relation, build: (fields: readonly StructField[]) => Relation): Relation {
  return deferredRelation(async ({ client, signal }) => {
    const { fields } = await analyzeSchema(client, input, { signal });
    return build(fields);
  }, input);
}

/** Builds at once unless `columns` holds positions, which `build` turns into names with the function it is given. */
export function usingPositions(
  input: Relation,
  columns: readonly unknown[],
  build: (named: (column: unknown) => unknown) => Relation,
): Relation {
  if (!columns.some((column) => typeof column === "number")) return build((column) => column);
  return usingFields(input, (fields) =>
    build((column) => (typeof column === "number" ? nameAt(fields, column) : column)),
  );
}

function nameAt(fields: readonly StructField[], position: number): string {
  const field = fields[position - 1];
  if (field) return quoteIdentifier(field.name);
  throw new InvalidInputError(
    `There is no column at position ${position}: they run from 1 to ${fields.length}.`,
  );
}
