import type { Table } from "../../database/table.ts";
import type { Target } from "../../encode/field.ts";
import type { Syntax } from "../../encode/syntax.ts";

/** What differs between databases when columns are matched and converted. */
export interface ColumnDialect {
  /** The prefix of the connector's options, such as `starrocks`, for messages. */
  readonly optionPrefix: string;
  /** Whether NaN and the infinities are beyond FLOAT and DOUBLE. */
  readonly finiteOnly: boolean;
  /** The function that turns a value other than an integer into a BITMAP. */
  readonly bitmapHash: string;
  /** The field that holds 0 to upsert a row and 1 to delete it. */
  readonly operationField: string;
  /** The kind of table that reads that field; others would drop it and insert the row. */
  readonly deletesFrom: Table["model"];
  /** Whether the columns that are not written keep their values. */
  readonly partialUpdate: boolean;
}

export interface TextFormatDialect {
  readonly syntax: Syntax;
  /** Whether the server reads values of this type exactly from this format. */
  carries(target: Target): boolean;
  /** Sent with every such body. An empty value withdraws a header that the user set. */
  readonly headers: Readonly<Record<string, string>>;
}

/** What differs between databases when rows become CSV or JSON. */
export interface FormatDialect {
  readonly csv: TextFormatDialect;
  readonly json: TextFormatDialect;
  readonly rowDelimiterHeader: string;
  /** A delimiter as its header spells it; nothing when no spelling reaches the server intact. */
  spellDelimiter(delimiter: string): string | undefined;
  /** Text that the server would change in a CSV body with this row delimiter. */
  unsafeInCsv(rowDelimiter: string): readonly string[];
  /** Whether a number, `true` or `false` in CSV reaches a JSON column as that value, not as a string. */
  readonly readsBareJsonInCsv?: boolean;
  /** The longest `columns` header that the server takes. */
  readonly maxColumnsBytes: number;
}
