import * as duck from "@duckdb/node-api";
import { notImplemented } from "./errors.ts";
import { type DataType, NULL_TYPE, VARBINARY, VARCHAR, type Value } from "./types.ts";

// Neither server has unsigned columns, so lists of unsigned numbers can stand for the sketch types.
const PLAIN_TYPES = {
  boolean: duck.BOOLEAN,
  tinyint: duck.TINYINT,
  smallint: duck.SMALLINT,
  int: duck.INTEGER,
  bigint: duck.BIGINT,
  largeint: duck.HUGEINT,
  float: duck.FLOAT,
  double: duck.DOUBLE,
  date: duck.DATE,
  datetime: duck.TIMESTAMP,
  bitmap: duck.LIST(duck.UBIGINT),
  hll: duck.LIST(duck.UHUGEINT),
  percentile: duck.LIST(duck.UTINYINT),
};

export function duckType(type: DataType): duck.DuckDBType {
  switch (type.kind) {
    case "null":
      return duck.BOOLEAN;
    case "char":
    case "varchar":
    case "json":
      return duck.VARCHAR;
    case "varbinary":
      return duck.BLOB;
    case "decimal":
      return duck.DECIMAL(type.precision, type.scale);
    case "array":
      return duck.LIST(duckType(type.item));
    case "map":
      return duck.MAP(duckType(type.key), duckType(type.value));
    case "struct":
      return new duck.DuckDBStructType(
        type.fields.map((field) => field.name),
        type.fields.map((field) => duckType(field.type)),
      );
    default:
      return PLAIN_TYPES[type.kind];
  }
}

export function typeFromDuck(type: duck.DuckDBType): DataType {
  const plain = Object.entries(PLAIN_TYPES).find(([, candidate]) => `${candidate}` === `${type}`);
  if (plain) return { kind: plain[0] as keyof typeof PLAIN_TYPES };
  switch (type.typeId) {
    case duck.DuckDBTypeId.SQLNULL:
      return NULL_TYPE;
    case duck.DuckDBTypeId.VARCHAR:
      return VARCHAR;
    case duck.DuckDBTypeId.BLOB:
      return VARBINARY;
    case duck.DuckDBTypeId.DECIMAL:
      return { kind: "decimal", precision: type.width, scale: type.scale };
    case duck.DuckDBTypeId.LIST:
      return { kind: "array", item: typeFromDuck(type.valueType) };
    case duck.DuckDBTypeId.MAP:
      return { kind: "map", key: typeFromDuck(type.keyType), value: typeFromDuck(type.valueType) };
    case duck.DuckDBTypeId.STRUCT:
      return {
        kind: "struct",
        fields: type.entryNames.map((name) => ({ name, type: typeFromDuck(type.typeForEntry(name)) })),
      };
    default:
      throw notImplemented(`values of type ${type}`);
  }
}

export function toDuck(type: DataType, value: Value): duck.DuckDBValue {
  if (value === null) return null;
  const items = value as Value[];
  switch (type.kind) {
    case "tinyint":
    case "smallint":
    case "int":
      return Number(value);
    case "bigint":
    case "largeint":
      return BigInt(value as number);
    case "decimal":
      return duck.decimalValue(BigInt(value as number), type.precision, type.scale);
    case "date":
      return duck.dateValue(value as number);
    case "datetime":
      return duck.timestampValue(BigInt(value as number));
    case "varbinary":
      return duck.blobValue(value as Uint8Array);
    case "bitmap":
    case "hll":
      return duck.listValue(value as bigint[]);
    case "array":
      return duck.listValue(items.map((item) => toDuck(type.item, item)));
    case "map":
      return duck.mapValue(
        (items as [Value, Value][]).map(([k, v]) => ({
          key: toDuck(type.key, k),
          value: toDuck(type.value, v),
        })),
      );
    case "struct":
      return duck.structValue(
        Object.fromEntries(type.fields.map((field, i) => [field.name, toDuck(field.type, items[i] ?? null)])),
      );
    default:
      return value as duck.DuckDBValue;
  }
}

export function fromDuck(value: duck.DuckDBValue, type: DataType): Value {
  if (value === null || typeof value !== "object") return value;
  if (value instanceof duck.DuckDBDecimalValue) return value.value;
  if (value instanceof duck.DuckDBDateValue) return value.days;
  if (value instanceof duck.DuckDBTimestampValue) return value.micros;
  if (value instanceof duck.DuckDBBlobValue) return Buffer.from(value.bytes);
  if (value instanceof duck.DuckDBListValue) {
    return value.items.map((item) => fromDuck(item, type.kind === "array" ? type.item : type));
  }
  if (value instanceof duck.DuckDBMapValue && type.kind === "map") {
    return value.entries.map((entry) => [fromDuck(entry.key, type.key), fromDuck(entry.value, type.value)]);
  }
  if (value instanceof duck.DuckDBStructValue && type.kind === "struct") {
    return type.fields.map((field) => fromDuck(value.entries[field.name] ?? null, field.type));
  }
  throw notImplemented(`the value ${value}`);
}

export function stringSql(text: string): string {
  if (text.includes("\0")) return `decode(from_hex('${Buffer.from(text).toString("hex")}'))`;
  return `'${text.replaceAll("'", "''")}'`;
}

/** A scalar as a DuckDB constant. */
export function valueSql(type: DataType, value: Value): string {
  const target = duckType(type);
  if (value === null) return `NULL::${target}`;
  if (type.kind === "varbinary") return `from_hex('${Buffer.from(value as Uint8Array).toString("hex")}')`;
  return `${stringSql(Object.is(value, -0) ? "-0.0" : String(toDuck(type, value)))}::${target}`;
}
