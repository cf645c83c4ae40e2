import type { DataType as ArrowType, Field, Struct } from "apache-arrow";
import type { Arrow } from "./arrow.ts";
import type { DataType, StructField, StructType } from "./data-type.ts";
import { distinctNames } from "./row-keys.ts";
import { entryType, spatialStorage, VARIANT_STORAGE } from "./storage-type.ts";

/** Spark goes by position, but Arrow's libraries need names that are distinct and not empty. */
function toArrowStruct(arrow: Arrow, type: StructType, withMetadata = false): Struct {
  const keys = distinctNames(type.fields.map((field) => field.name || "_"));
  const toField = ({ dataType, nullable, metadata = {} }: StructField, at: number): Field => {
    const entries = withMetadata ? Object.entries(metadata as Record<string, string>) : [];
    return new arrow.Field(keys[at] as string, toArrowType(arrow, dataType), nullable, new Map(entries));
  };
  return new arrow.Struct(type.fields.map(toField));
}

/** The Arrow type in which Spark sends and expects values of a type. */
export function toArrowType(arrow: Arrow, type: DataType): ArrowType {
  switch (type.kind) {
    case "void":
      return new arrow.Null();
    case "boolean":
      return new arrow.Bool();
    case "tinyint":
      return new arrow.Int8();
    case "smallint":
      return new arrow.Int16();
    case "int":
      return new arrow.Int32();
    case "bigint":
      return new arrow.Int64();
    case "float":
      return new arrow.Float32();
    case "double":
      return new arrow.Float64();
    case "decimal":
      return new arrow.Decimal(type.scale, type.precision, 128);
    case "string":
    case "char":
    case "varchar":
      return new arrow.Utf8();
    case "binary":
      return new arrow.Binary();
    case "date":
      return new arrow.DateDay();
    case "time":
      return new arrow.TimeNanosecond();
    case "timestamp":
      return new arrow.TimestampMicrosecond("UTC");
    case "timestamp_ntz":
      return new arrow.TimestampMicrosecond();
    case "timestamp_nanos":
      return new arrow.TimestampNanosecond("UTC");
    case "timestamp_ntz_nanos":
      return new arrow.TimestampNanosecond();
    case "year_month_interval":
      return new arrow.IntervalYearMonth();
    case "day_time_interval":
      return new arrow.DurationMicrosecond();
    case "calendar_interval":
      return new arrow.IntervalMonthDayNano();
    case "variant":
      return toArrowStruct(arrow, VARIANT_STORAGE, true);
    case "geometry":
    case "geography":
      return toArrowStruct(arrow, spatialStorage(type), true);
    case "array":
      return new arrow.List(
        new arrow.Field("element", toArrowType(arrow, type.elementType), type.containsNull),
      );
    case "map":
      return new arrow.Map_(new arrow.Field("entries", toArrowStruct(arrow, entryType(type)), false));
    case "struct":
      return toArrowStruct(arrow, type);
  }
}
