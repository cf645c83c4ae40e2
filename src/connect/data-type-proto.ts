import { UnsupportedError } from "../errors.ts";
import {
  DAY_TIME_FIELDS,
  type DataType,
  type SimpleKind,
  type StructField,
  type StructType,
  YEAR_MONTH_FIELDS,
} from "../types/data-type.ts";
import { DataTypes } from "../types/data-types.ts";
import { parseDataType, toSchema } from "../types/ddl-parse.ts";
import { parseMetadata, printMetadata } from "../types/field-metadata.ts";
import { MIXED_SRID } from "../types/storage-type.ts";
import type { DataType_StructField as ProtoField, DataType as ProtoType } from "./gen/types.ts";

const SIMPLE_KEYS = {
  void: "null",
  boolean: "boolean",
  tinyint: "byte",
  smallint: "short",
  int: "integer",
  bigint: "long",
  float: "float",
  double: "double",
  binary: "binary",
  date: "date",
  timestamp: "timestamp",
  timestamp_ntz: "timestampNtz",
  calendar_interval: "calendarInterval",
  variant: "variant",
} as const satisfies Record<SimpleKind, keyof ProtoType>;

const SIMPLE_KINDS = Object.keys(SIMPLE_KEYS) as SimpleKind[];

function fieldToProto({ name, dataType, nullable, metadata }: StructField): ProtoField {
  return {
    name,
    dataType: dataTypeToProto(dataType),
    nullable,
    metadata: metadata && printMetadata(metadata),
  };
}

export function dataTypeToProto(type: DataType): ProtoType {
  switch (type.kind) {
    case "decimal":
      return { decimal: { precision: type.precision, scale: type.scale } };
    case "string":
      return { string: { collation: type.collation } };
    case "char":
      return { char: { length: type.length } };
    case "varchar":
      return { varChar: { length: type.length } };
    case "time":
      return { time: { precision: type.precision } };
    case "timestamp_nanos":
      return { timestampLtzNanos: { precision: type.precision } };
    case "timestamp_ntz_nanos":
      return { timestampNtzNanos: { precision: type.precision } };
    case "year_month_interval":
      return {
        yearMonthInterval: {
          startField: YEAR_MONTH_FIELDS.indexOf(type.startField),
          endField: YEAR_MONTH_FIELDS.indexOf(type.endField),
        },
      };
    case "day_time_interval":
      return {
        dayTimeInterval: {
          startField: DAY_TIME_FIELDS.indexOf(type.startField),
          endField: DAY_TIME_FIELDS.indexOf(type.endField),
        },
      };
    case "geometry":
    case "geography":
      return { [type.kind]: { srid: type.srid === "any" ? MIXED_SRID : type.srid } };
    case "array":
      return { array: { elementType: dataTypeToProto(type.elementType), containsNull: type.containsNull } };
    case "map":
      return {
        map: {
          keyType: dataTypeToProto(type.keyType),
          valueType: dataTypeToProto(type.valueType),
          valueContainsNull: type.valueContainsNull,
        },
      };
    case "struct":
      return { struct: { fields: type.fields.map(fieldToProto) } };
    default:
      return { [SIMPLE_KEYS[type.kind]]: {} };
  }
}

function fieldFromProto({ name = "", dataType, nullable = false, metadata }: ProtoField): StructField {
  return DataTypes.field(
    name,
    dataTypeFromProto(dataType),
    nullable,
    metadata ? parseMetadata(metadata) : {},
  );
}

function sridFromProto({ srid = 0 }: { srid?: number | undefined }): number | "any" {
  return srid === MIXED_SRID ? "any" : srid;
}

export function dataTypeFromProto(proto: ProtoType = {}): DataType {
  const { array, map, decimal, yearMonthInterval: yearMonth, dayTimeInterval: dayTime } = proto;
  const kind = SIMPLE_KINDS.find((candidate) => proto[SIMPLE_KEYS[candidate]] !== undefined);
  if (kind !== undefined) return { kind };
  if (proto.string) return DataTypes.collatedString(proto.string.collation || "UTF8_BINARY");
  // Not through DataTypes: a legacy setting of the server allows a negative scale.
  if (decimal) return { kind: "decimal", precision: decimal.precision ?? 10, scale: decimal.scale ?? 0 };
  if (proto.struct) return DataTypes.struct((proto.struct.fields ?? []).map(fieldFromProto));
  if (array) return DataTypes.array(dataTypeFromProto(array.elementType), array.containsNull ?? false);
  if (map) {
    const [key, value] = [dataTypeFromProto(map.keyType), dataTypeFromProto(map.valueType)];
    return DataTypes.map(key, value, map.valueContainsNull ?? false);
  }
  if (proto.char) return DataTypes.char(proto.char.length ?? 0);
  if (proto.varChar) return DataTypes.varchar(proto.varChar.length ?? 0);
  if (proto.time) return DataTypes.time(proto.time.precision);
  if (proto.timestampLtzNanos) return DataTypes.timestampNanos(proto.timestampLtzNanos.precision);
  if (proto.timestampNtzNanos) return DataTypes.timestampNtzNanos(proto.timestampNtzNanos.precision);
  if (yearMonth) {
    const { startField = -1, endField = -1 } = yearMonth;
    return DataTypes.yearMonthInterval(YEAR_MONTH_FIELDS[startField], YEAR_MONTH_FIELDS[endField]);
  }
  if (dayTime) {
    const { startField = -1, endField = -1 } = dayTime;
    return DataTypes.dayTimeInterval(DAY_TIME_FIELDS[startField], DAY_TIME_FIELDS[endField]);
  }
  if (proto.geometry) return DataTypes.geometry(sridFromProto(proto.geometry));
  if (proto.geography) return DataTypes.geography(sridFromProto(proto.geography));
  if (proto.udt?.sqlType) return dataTypeFromProto(proto.udt.sqlType);
  if (proto.unparsed) return parseDataType(proto.unparsed.dataTypeString ?? "");
  throw new UnsupportedError(
    `Spark sent a type that this client does not know (${proto.udt?.jvmClass ?? "one newer than Spark 4.3"}). ` +
      "Cast the column to another type, or drop it.",
  );
}

export function schemaFromProto(proto: ProtoType | undefined): StructType {
  return toSchema(dataTypeFromProto(proto));
}
