import { ServerError } from "../engine/errors.ts";
import { readText, scalarReader } from "../engine/scalar-text.ts";
import { type Column, findColumn, type TableDefinition } from "../engine/table.ts";
import { isFloating, isNested, isNumeric, isSketch } from "../engine/types.ts";
import { referencedNames } from "./ast.ts";

export function check(holds: unknown, message: string): void {
  if (!holds) throw new ServerError(message);
}

/** Refuses the definitions that the server refuses. */
export function validateTable(table: TableDefinition, partitionColumns: readonly string[]): void {
  const { model, columns, distribution, sortKey } = table;
  for (const column of columns) validateColumn(table, column);
  check(
    columns.filter((column) => column.autoIncrement).length <= 1,
    "More than one AUTO_INCREMENT column defined in CREATE TABLE Statement",
  );
  check(
    model === "duplicate" || distribution.columns.length > 0,
    `${model.toUpperCase()} KEY must use hash distribution`,
  );
  for (const name of sortKey) check(findColumn(table, name), `Unknown column '${name}' in order by clause`);
  for (const [role, names] of [
    ["Distribution", distribution.columns],
    ["Partition", partitionColumns],
  ] as const) {
    for (const name of names) {
      const column = findColumn(table, name);
      check(column, `${role} column(${name}) doesn't exist.`);
      check(model === "duplicate" || column?.isKey, `${role} column[${name}] is not key column`);
    }
  }
}

function validateColumn(table: TableDefinition, column: Column): void {
  const { name, type, aggregation, isKey, generated } = column;
  const { model } = table;
  check(/^[^\0=<>!*]{1,1024}$/.test(name), `Incorrect column name '${name}'`);
  check(name !== "__op" && name !== "__row", `Column name [${name}] is a system reserved name.`);
  check(findColumn(table, name) === column, `Duplicate column name '${name}'`);

  const opaque = isNested(type) || isSketch(type) || type.kind === "json" || type.kind === "varbinary";
  check(!isKey || !(opaque || isFloating(type)), `Invalid data type of key column '${name}': '${type.kind}'`);
  if (isKey && model === "primary") {
    check(!column.nullable, `primary key column[${name}] cannot be nullable`);
    check(
      type.kind !== "decimal" && type.kind !== "char",
      `primary key column[${name}] type not support: ${type.kind}`,
    );
  }

  if (model === "aggregate" && !isKey)
    check(aggregation, `AGG_KEYS table should specify aggregate type for non-key column[${name}]`);
  else
    check(
      !aggregation,
      `Cannot specify aggregate function '${aggregation}' for ${isKey ? "key" : "a non-aggregate table's"} column '${name}'`,
    );
  if (aggregation) {
    const fits = aggregation.endsWith("_UNION")
      ? aggregation === `${type.kind.toUpperCase()}_UNION`
      : aggregation === "SUM"
        ? isNumeric(type)
        : aggregation.startsWith("REPLACE") || !opaque;
    check(fits, `Invalid aggregate function '${aggregation}' for '${name}'`);
  }

  if (column.default && "literal" in column.default) {
    check(
      !opaque && readText(scalarReader(type), column.default.literal) !== undefined,
      `Invalid default value for '${name}'`,
    );
  }
  if (column.autoIncrement) {
    check(type.kind === "bigint", "The AUTO_INCREMENT column must be BIGINT");
    check(!column.nullable, `AUTO_INCREMENT column ${name} must be NOT NULL`);
  }
  if (generated) {
    check(
      model !== "aggregate" && !isKey && column.nullable,
      `Generated Column ${name} must be a nullable value column of a table that does not aggregate`,
    );
    check(
      table.columns.slice(table.columns.indexOf(column)).every((later) => later.generated),
      "All generated columns must be defined after ordinary columns",
    );
    for (const input of referencedNames(generated.expression)) {
      const source = findColumn(table, input);
      check(
        source && !source.generated && !source.autoIncrement,
        `Generated column ${name} cannot refer to column '${input}'`,
      );
    }
  }
}
