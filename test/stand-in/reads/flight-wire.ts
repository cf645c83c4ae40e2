// The few Flight messages that the stand-in meets, by their field numbers in Flight.proto and FlightSql.proto.
import { BinaryReader, BinaryWriter, WireType } from "@bufbuild/protobuf/wire";

export const SQL_TYPE_PREFIX = "type.googleapis.com/arrow.flight.protocol.sql.";
const PREFIX_BYTES = 8;
const END_MARKER_BYTES = 8;

/** A message of strings, bytes and messages; a bigint is a varint. */
export function encode(fields: Record<number, string | Uint8Array | bigint>): Buffer {
  const writer = new BinaryWriter();
  for (const [number, value] of Object.entries(fields)) {
    if (typeof value === "bigint") writer.tag(Number(number), WireType.Varint).int64(value);
    else
      writer
        .tag(Number(number), WireType.LengthDelimited)
        .bytes(typeof value === "string" ? Buffer.from(value) : value);
  }
  return Buffer.from(writer.finish());
}

/** One string, bytes or message field. It is empty if it is missing. */
export function fieldOf(message: Uint8Array, wanted: number): Buffer {
  const reader = new BinaryReader(message);
  while (reader.pos < reader.len) {
    const [number, type] = reader.tag();
    if (number === wanted && type === WireType.LengthDelimited) return Buffer.from(reader.bytes());
    reader.skip(type);
  }
  return Buffer.alloc(0);
}

/** An IPC stream's first message, the schema, with its prefix. */
export function schemaMessage(stream: Buffer): Buffer {
  return stream.subarray(0, PREFIX_BYTES + stream.readInt32LE(4));
}

/** The last message of an IPC stream that holds a schema and at most one batch, as FlightData. */
export function flightData(stream: Buffer): Buffer {
  const schema = schemaMessage(stream);
  const batch = stream.subarray(schema.length, -END_MARKER_BYTES);
  if (batch.length === 0) return encode({ 2: schema.subarray(PREFIX_BYTES) });
  const bodyStart = PREFIX_BYTES + batch.readInt32LE(4);
  return encode({ 2: batch.subarray(PREFIX_BYTES, bodyStart), 1000: batch.subarray(bodyStart) });
}
