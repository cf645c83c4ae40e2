import type { DataType, StructField, StructType } from "./data-type.ts";
import { simpleString } from "./ddl-print.ts";
import { printMetadata } from "./field-metadata.ts";

const TYPE_NAMES: Partial<Record<DataType["kind"], string>> = {
  tinyint: "byte",
  smallint: "short",
  int: "integer",
  bigint: "long",
  array: "array",
  map: "map",
  struct: "struct",
};

function typeName(type: DataType): string {
  return TYPE_NAMES[type.kind] ?? simpleString(type);
}

/** The parts of a nested type: each one's name, type, and note on NULL. */
function branches(type: DataType): [string, DataType, string][] {
  switch (type.kind) {
    case "struct":
      return type.fields.map((field) => [field.name, field.dataType, ` (nullable = ${field.nullable})`]);
    case "array":
      return [["element", type.elementType, ` (containsNull = ${type.containsNull})`]];
    case "map":
      return [
        ["key", type.keyType, ""],
        ["value", type.valueType, ` (valueContainsNull = ${type.valueContainsNull})`],
      ];
    default:
      return [];
  }
}

function treeLines(type: DataType, prefix: string, depth: number): string {
  if (depth === 0) return "";
  return branches(type)
    .map(([name, part, note]) => {
      return `${prefix}-- ${name}: ${typeName(part)}${note}\n${treeLines(part, `${prefix}    |`, depth - 1)}`;
    })
    .join("");
}

/** The outline that `printSchema` shows. */
export function treeString(schema: StructType, maxDepth = Number.POSITIVE_INFINITY): string {
  return `root\n${treeLines(schema, " |", maxDepth > 0 ? maxDepth : Number.POSITIVE_INFINITY)}`;
}

/** Spark's JSON keeps collations in the metadata of the nearest field, by path. */
function collations(type: DataType, path: string): [string, string][] {
  if (type.kind === "string" && type.collation !== undefined) {
    return [[path, `${/^UTF8_/i.test(type.collation) ? "spark" : "icu"}.${type.collation}`]];
  }
  if (type.kind === "struct") return [];
  return branches(type).flatMap(([name, part]) => collations(part, `${path}.${name}`));
}

function fieldJson({ name, dataType, nullable, metadata }: StructField): unknown {
  const collated = collations(dataType, name);
  const extra = collated.length > 0 && { __COLLATIONS: Object.fromEntries(collated) };
  return { name, type: jsonValue(dataType, true), nullable, metadata: { ...metadata, ...extra } };
}

function coordinateSystem(srid: number | "any"): string {
  if (srid === 4326) return "OGC:CRS84";
  return srid === "any" || srid === 0 ? `SRID:${String(srid).toUpperCase()}` : `EPSG:${srid}`;
}

function jsonValue(type: DataType, inField: boolean): unknown {
  switch (type.kind) {
    case "struct":
      return { type: "struct", fields: type.fields.map(fieldJson) };
    case "array":
      return {
        type: "array",
        elementType: jsonValue(type.elementType, inField),
        containsNull: type.containsNull,
      };
    case "map":
      return {
        type: "map",
        keyType: jsonValue(type.keyType, inField),
        valueType: jsonValue(type.valueType, inField),
        valueContainsNull: type.valueContainsNull,
      };
    case "string":
      return inField ? "string" : typeName(type);
    case "geometry":
      return `geometry(${coordinateSystem(type.srid)})`;
    case "geography":
      return `geography(${coordinateSystem(type.srid)}, SPHERICAL)`;
    default:
      return typeName(type);
  }
}

/** A type in Spark's JSON form, which unlike DDL keeps all nullability and metadata. */
export function typeToJson(type: DataType): string {
  return printMetadata(jsonValue(type, false));
}
