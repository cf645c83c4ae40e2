import type { DataType, StructField, StructType } from "./data-type.ts";

/** Back-quotes a name, so that Spark reads it as one identifier whatever it holds. */
export function quoteIdentifier(name: string): string {
  return `\`${name.replaceAll("`", "``")}\``;
}

function quoteString(text: string): string {
  return `'${text.replace(/[\\']/g, "\\$&")}'`;
}

interface Style {
  keyword(text: string): string;
  field(field: StructField): string;
  readonly separator: string;
}

function print(type: DataType, style: Style): string {
  const { keyword, separator } = style;
  switch (type.kind) {
    case "array":
      return `${keyword("array")}<${print(type.elementType, style)}>`;
    case "map":
      return `${keyword("map")}<${print(type.keyType, style)}${separator}${print(type.valueType, style)}>`;
    case "struct":
      return `${keyword("struct")}<${type.fields.map(style.field).join(separator)}>`;
    case "string": {
      if (type.collation === undefined) return keyword("string");
      const name = /^\w+$/.test(type.collation) ? type.collation : quoteIdentifier(type.collation);
      return `${keyword("string collate")} ${name}`;
    }
    case "decimal":
      return keyword(`decimal(${type.precision},${type.scale})`);
    case "char":
    case "varchar":
      return keyword(`${type.kind}(${type.length})`);
    case "time":
      return keyword(`time(${type.precision})`);
    case "timestamp_nanos":
      return keyword(`timestamp_ltz(${type.precision})`);
    case "timestamp_ntz_nanos":
      return keyword(`timestamp_ntz(${type.precision})`);
    case "calendar_interval":
      return keyword("interval");
    case "year_month_interval":
    case "day_time_interval":
      return keyword(`interval ${[...new Set([type.startField, type.endField])].join(" to ")}`);
    case "geometry":
    case "geography":
      return keyword(`${type.kind}(${type.srid})`);
    default:
      return keyword(type.kind);
  }
}

function fieldToDdl({ name, dataType, nullable, metadata }: StructField, gap: string): string {
  const comment = typeof metadata?.comment === "string" ? ` COMMENT ${quoteString(metadata.comment)}` : "";
  return `${quoteIdentifier(name)}${gap}${typeToDdl(dataType)}${nullable ? "" : " NOT NULL"}${comment}`;
}

const DDL: Style = {
  keyword: (text) => text.toUpperCase(),
  field: (field) => fieldToDdl(field, ": "),
  separator: ", ",
};

const SIMPLE: Style = {
  keyword: (text) => text,
  field: (field) => `${field.name}:${simpleString(field.dataType)}`,
  separator: ",",
};

/** A type as Spark SQL reads it, such as `ARRAY<DECIMAL(10,2)>`. Names are always quoted. */
export function typeToDdl(type: DataType): string {
  return print(type, DDL);
}

/** A schema as a list of column definitions, with NOT NULL and comments. */
export function schemaToDdl(schema: StructType): string {
  return schema.fields.map((field) => fieldToDdl(field, " ")).join(", ");
}

/** The short lower-case form that `dtypes` shows, such as `struct<a:int>`. For people, not for parsers. */
export function simpleString(type: DataType): string {
  return print(type, SIMPLE);
}
