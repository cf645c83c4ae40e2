import * as arrow from "apache-arrow";
import { notImplemented, ServerError } from "../engine/errors.ts";
import { type DataType, isSketch, isTemporal } from "../engine/types.ts";
import { type ArrowMapping, asText } from "../reads/arrow.ts";
import type { ReadDialect } from "../reads/read-dialect.ts";

/** `TPrimitiveType`, in order. */
const PRIMITIVE_TYPES =
  `INVALID_TYPE NULL BOOLEAN TINYINT SMALLINT INT BIGINT FLOAT DOUBLE DATE DATETIME BINARY DECIMAL CHAR
  LARGEINT VARCHAR HLL DECIMALV2 TIME BITMAP PERCENTILE DECIMAL32 DECIMAL64 DECIMAL128 JSON FUNCTION VARBINARY`.split(
    /\s+/,
  );

/** Nested types have no primitive type. */
export function primitiveName(type: DataType): string {
  if (type.kind === "decimal") return `DECIMAL${type.precision > 18 ? 128 : type.precision > 9 ? 64 : 32}`;
  return PRIMITIVE_TYPES.find((name) => name === type.kind.toUpperCase()) ?? "INVALID_TYPE";
}

const scanTypes: ArrowMapping = (type) => {
  if (type.kind === "hll") throw notImplemented("the serialized form of HLL");
  if (isSketch(type)) throw new ServerError(`Unknown logical type(${primitiveName(type)})`);
  return type.kind === "largeint" || isTemporal(type) ? asText(type) : undefined;
};

const flightTypes: ArrowMapping = (type) => {
  if (isSketch(type)) return { type: new arrow.Binary(), convert: () => null };
  // All 128 bits are sent, though the largest values have 39 digits.
  if (type.kind === "largeint") return { type: new arrow.Decimal(0, 38, 128) };
  return type.kind === "datetime" ? { type: new arrow.TimestampMicrosecond("UTC") } : undefined;
};

export const STARROCKS_READS: ReadDialect = {
  selectedColumns: (plan) => plan.output,
  primitiveType: (type) => PRIMITIVE_TYPES.indexOf(primitiveName(type)),
  scanTypes,
  flightTypes: () => flightTypes,
  metricPrefix: "starrocks_be",
  flightPortSetting: "arrow_flight_port",
  confirmsClose: false,
};
