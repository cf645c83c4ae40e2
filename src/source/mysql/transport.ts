import * as arrow from "apache-arrow";
import type { SqlClient } from "../../database/sql-client.ts";
import type { ColumnType } from "../../database/table.ts";
import type { DataType } from "../../types/data-type.ts";
import { DataTypes } from "../../types/data-types.ts";
import { encodeRows, toRecordBatch } from "../../types/row-encoder.ts";
import type { ReadSettings } from "../read-options.ts";
import type { Transport } from "../read-source.ts";
import { selectedSql, selectSql } from "../scan-sql.ts";
import { isNested } from "../spark-type.ts";
import type { TextValue } from "./nested-text.ts";
import { rowChunks } from "./row-stream.ts";

/** Reads the server's text for an ARRAY, MAP or STRUCT. */
export type NestedParser = (text: Buffer, type: ColumnType) => TextValue;

/** Reads over the MySQL protocol. Without `parseNested` it refuses nested columns. */
export function mysqlTransport(
  client: SqlClient,
  settings: ReadSettings,
  parseNested?: NestedParser,
): Transport {
  return {
    name: "mysql",
    cluster: "",
    objection({ columns }) {
      const nested = parseNested ? undefined : columns.find(({ type }) => isNested(type));
      return nested && `the MySQL protocol has no exact text for the column ${nested.name}`;
    },
    async *read(scan, signal) {
      const { columns } = scan;
      // The shortest text of a FLOAT can round to its neighbour by way of a double.
      const items = columns.map((column) =>
        column.type.kind === "float" ? `CAST(${selectedSql(column)} AS DOUBLE)` : selectedSql(column),
      );
      const schema = DataTypes.struct(
        columns.map(({ type }, at) => DataTypes.field(`_${at}`, textShape(type))),
      );
      const nested = [...columns.entries()].filter(([, { type }]) => isNested(type));
      for await (const rows of rowChunks(client, selectSql(scan, items), settings, signal)) {
        for (const [at, { type }] of nested) {
          for (const row of rows as TextValue[][]) row[at] &&= parseNested?.(row[at] as Buffer, type) ?? null;
        }
        for (const buffers of encodeRows(rows, schema)) {
          yield { rows: buffers.length, columns: toRecordBatch(arrow, schema, buffers).data.children };
        }
      }
    },
  };
}

/** The shape of `type`, with bytes for every scalar. */
function textShape(type: ColumnType): DataType {
  const struct = (types: readonly ColumnType[]): DataType =>
    DataTypes.struct(types.map((field, at) => DataTypes.field(`_${at}`, textShape(field))));
  if (type.kind === "array") return DataTypes.array(textShape(type.element));
  if (type.kind === "map") return DataTypes.array(struct([type.key, type.value]));
  return type.kind === "struct" ? struct(type.fields.map((field) => field.type)) : DataTypes.binary;
}
