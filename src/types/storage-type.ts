import type { MapType, SpatialType, StructType } from "./data-type.ts";
import { DataTypes } from "./data-types.ts";

// The structs in which Arrow carries some of Spark's types. Spark recognises them by the metadata.

const { field, struct } = DataTypes;

export const VARIANT_STORAGE: StructType = struct([
  field("value", DataTypes.binary, false),
  field("metadata", DataTypes.binary, false, { variant: "true" }),
]);

export const MIXED_SRID = -1;

export function spatialStorage({ kind, srid }: SpatialType): StructType {
  const metadata = { [kind]: "true", srid: String(srid === "any" ? MIXED_SRID : srid) };
  return struct([field("srid", DataTypes.int, false), field("wkb", DataTypes.binary, false, metadata)]);
}

export function entryType(type: MapType): StructType {
  return struct([field("key", type.keyType, false), field("value", type.valueType, type.valueContainsNull)]);
}
