import { BinaryReader, BinaryWriter, WireType } from "@bufbuild/protobuf/wire";

const STATEMENT_TYPE = "type.googleapis.com/arrow.flight.protocol.sql.CommandStatementQuery";
const DESCRIPTOR_OF_COMMAND = 2;

export interface FlightEndpoint {
  /** A whole Ticket message. */
  readonly ticket: Uint8Array;
  readonly locations: readonly string[];
}

/** A message whose fields, numbered from 1, are all text, bytes or messages. */
export function messageOfFields(...fields: readonly (string | Uint8Array)[]): Uint8Array {
  const writer = new BinaryWriter();
  for (const [at, field] of fields.entries()) {
    writer
      .tag(at + 1, WireType.LengthDelimited)
      .bytes(typeof field === "string" ? Buffer.from(field) : field);
  }
  return writer.finish();
}

/** Each value of one field that is text, bytes or a message. */
function fieldsOf(message: Uint8Array, wanted: number): Uint8Array[] {
  const reader = new BinaryReader(message);
  const values: Uint8Array[] = [];
  while (reader.pos < reader.len) {
    const [field, type] = reader.tag();
    if (field === wanted && type === WireType.LengthDelimited) values.push(reader.bytes());
    else reader.skip(type, field);
  }
  return values;
}

/** The FlightDescriptor that runs a query. */
export function statementDescriptor(sql: string): Uint8Array {
  const command = messageOfFields(STATEMENT_TYPE, messageOfFields(sql));
  const writer = new BinaryWriter().tag(1, WireType.Varint).int32(DESCRIPTOR_OF_COMMAND);
  return writer.tag(2, WireType.LengthDelimited).bytes(command).finish();
}

/** From a FlightInfo. */
export function endpointsOf(info: Uint8Array): FlightEndpoint[] {
  return fieldsOf(info, 3).map((endpoint) => ({
    ticket: fieldsOf(endpoint, 1)[0] ?? new Uint8Array(),
    locations: fieldsOf(endpoint, 2)
      .flatMap((location) => fieldsOf(location, 1))
      .map((uri) => Buffer.from(uri).toString()),
  }));
}

/** A FlightData as the parts of one message in an Arrow IPC stream. None when it holds only metadata. */
export function ipcPartsOf(data: Uint8Array): Uint8Array[] {
  const [header] = fieldsOf(data, 2);
  if (!header?.length) return [];
  const padding = -header.length & 7;
  const prefix = new Uint8Array(Int32Array.of(-1, header.length + padding).buffer);
  return [prefix, header, new Uint8Array(padding), ...fieldsOf(data, 1000)];
}
