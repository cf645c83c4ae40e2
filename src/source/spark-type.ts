import type { ColumnType } from "../database/table.ts";
import { type DataType, MAX_DECIMAL_PRECISION } from "../types/data-type.ts";
import { DataTypes } from "../types/data-types.ts";

/**
 * The Spark type that holds every value of a column. A DATETIME is a TIMESTAMP unless `wanted` is some other type,
 * which then starts from the wall clock as it is stored.
 */
export function sparkTypeOf(type: ColumnType, wanted?: DataType): DataType {
  switch (type.kind) {
    case "boolean":
    case "tinyint":
    case "smallint":
    case "int":
    case "bigint":
    case "float":
    case "double":
    case "date":
      return DataTypes[type.kind];
    case "decimal":
      return type.precision > MAX_DECIMAL_PRECISION
        ? DataTypes.string
        : DataTypes.decimal(type.precision, type.scale);
    case "datetime":
      return wanted === undefined || wanted.kind === "timestamp"
        ? DataTypes.timestamp
        : DataTypes.timestampNtz;
    case "varbinary":
      return DataTypes.binary;
    case "array":
      return DataTypes.array(
        sparkTypeOf(type.element, wanted?.kind === "array" ? wanted.elementType : undefined),
      );
    case "map": {
      const parts = wanted?.kind === "map" ? wanted : undefined;
      return DataTypes.map(sparkTypeOf(type.key, parts?.keyType), sparkTypeOf(type.value, parts?.valueType));
    }
    case "struct": {
      const parts = wanted?.kind === "struct" ? wanted.fields : [];
      return DataTypes.struct(
        type.fields.map((field, at) =>
          DataTypes.field(field.name, sparkTypeOf(field.type, parts[at]?.dataType)),
        ),
      );
    }
    default:
      return DataTypes.string;
  }
}

/** The scalar types in a type, at any depth. */
export function scalarsOf(type: ColumnType): ColumnType[] {
  if (type.kind === "array") return scalarsOf(type.element);
  if (type.kind === "map") return [type.key, type.value].flatMap(scalarsOf);
  return type.kind === "struct" ? type.fields.flatMap((field) => scalarsOf(field.type)) : [type];
}

export function isNested({ kind }: ColumnType): boolean {
  return kind === "array" || kind === "map" || kind === "struct";
}
