import * as arrow from "apache-arrow";
import { Temporal } from "temporal-polyfill";
import { notImplemented } from "../engine/errors.ts";
import { aliasOf, type DataType, isSketch } from "../engine/types.ts";
import { type ArrowMapping, type ArrowScalar, asText } from "../reads/arrow.ts";
import type { ReadDialect } from "../reads/read-dialect.ts";

/** `TPrimitiveType`, in order, under the names that `_schema` uses. */
const PRIMITIVE_TYPES =
  `INVALID_TYPE NULL BOOLEAN TINYINT SMALLINT INT BIGINT FLOAT DOUBLE DATE DATETIME BINARY DECIMAL CHAR
  LARGEINT VARCHAR HLL DECIMALV2 TIME BITMAP ARRAY MAP STRUCT STRING ALL QUANTILE_STATE DATEV2 DATETIMEV2 TIMEV2 DECIMAL32
  DECIMAL64 DECIMAL128 JSON UNSUPPORTED VARIANT LAMBDA_FUNCTION AGG_STATE DECIMAL256 IPV4 IPV6`.split(/\s+/);

const SCAN_ZONE = "+08:00";
const MICROS_PER_MINUTE = 60_000_000n;

export function primitiveName(type: DataType): string {
  if (type.kind === "decimal") return `DECIMAL${type.precision > 18 ? 128 : type.precision > 9 ? 64 : 32}`;
  if (type.kind === "date" || type.kind === "datetime") return `${type.kind.toUpperCase()}V2`;
  return (aliasOf(type) ?? type.kind).toUpperCase();
}

/** The instant at which `zone` shows the stored time, counted in the unit that the column's scale calls for. */
function timestamp(scale: number, zone: string, declaredUnit?: arrow.TimeUnit): ArrowScalar {
  const unit =
    scale > 3 ? arrow.TimeUnit.MICROSECOND : scale > 0 ? arrow.TimeUnit.MILLISECOND : arrow.TimeUnit.SECOND;
  const microsPerUnit = 1000n ** BigInt(arrow.TimeUnit.MICROSECOND - unit);
  const offsets = new Map<bigint, bigint>();
  const offsetAt = (minute: bigint): bigint => {
    const wall = new Temporal.Instant(minute * MICROS_PER_MINUTE * 1000n).toZonedDateTimeISO("UTC");
    const offset =
      minute * MICROS_PER_MINUTE - wall.toPlainDateTime().toZonedDateTime(zone).epochNanoseconds / 1000n;
    offsets.set(minute, offset);
    return offset;
  };
  return {
    type: new arrow.Timestamp(declaredUnit ?? unit, zone),
    convert: (value) => {
      const micros = BigInt(value as bigint);
      const minute = (micros < 0n ? micros - MICROS_PER_MINUTE + 1n : micros) / MICROS_PER_MINUTE;
      return (micros - (offsets.get(minute) ?? offsetAt(minute))) / microsPerUnit;
    },
  };
}

function mapping(zone: string, declaredUnit?: arrow.TimeUnit): ArrowMapping {
  return (type) => {
    if (isSketch(type)) throw notImplemented(`the serialized form of ${primitiveName(type)}`);
    if (type.kind === "largeint") return asText(type);
    if (type.kind === "datetime") return timestamp(type.scale ?? 6, zone, declaredUnit);
    if (aliasOf(type) !== "ipv4") return undefined;
    const toBits = (address: unknown): number =>
      String(address)
        .split(".")
        .reduce((bits, part) => (bits << 8) | Number(part), 0);
    return { type: new arrow.Int32(), convert: toBits };
  };
}

export const DORIS_READS: ReadDialect = {
  selectedColumns: (plan) => plan.scanned,
  primitiveType: (type) => PRIMITIVE_TYPES.indexOf(primitiveName(type)),
  // Some releases' scans declare microseconds whatever the values are counted in.
  scanTypes: mapping(SCAN_ZONE, arrow.TimeUnit.MICROSECOND),
  flightTypes: (session) => mapping(String(session.variable("time_zone"))),
  metricPrefix: "doris_be",
  flightPortSetting: "arrow_flight_sql_port",
  confirmsClose: true,
};
