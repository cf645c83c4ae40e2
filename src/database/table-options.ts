import type { OptionTable } from "./option-table.ts";
import { nameList, tableName, text } from "./option-values.ts";

/** Which table, and how its columns meet Spark's: the same for StarRocks and Doris. */
export const TABLE_OPTIONS = {
  name: {
    name: "table.identifier",
    parse: tableName,
    example: "database.table",
    doc: "The table, as `database.table`.",
  },
  columns: {
    name: "columns",
    parse: nameList,
    doc: "The table's columns to use, comma-separated. By default a write takes all that the DataFrame has, and a read all.",
  },
  columnTypes: {
    name: "column.types",
    parse: text,
    doc: "Spark types for some columns, such as `a BIGINT, b ARRAY<INT>`. Never needed.",
  },
  timeZone: {
    name: "timezone",
    parse: text,
    doc: "The zone, by name or offset, that turns TIMESTAMP into DATETIME and back. By default the Spark session's.",
  },
} as const satisfies OptionTable;
