import thrift from "thrift";

const { Type, MessageType } = thrift.Thrift;

export type Sent =
  | readonly ["string", string]
  | readonly ["i16" | "i32", number]
  | readonly ["i64", number | bigint]
  | readonly ["i64s", readonly bigint[]];

/** A struct's fields by id. Text is in bytes, and what the scan has no use for is left out. */
export type Struct = ReadonlyMap<number, Received>;
export type Received = number | boolean | Buffer | Struct | readonly Received[] | undefined;

const TYPES = { string: Type.STRING, i16: Type.I16, i32: Type.I32, i64: Type.I64, i64s: Type.LIST };

function int64(value: number | bigint): thrift.Int64 {
  const bytes = Buffer.alloc(8);
  bytes.writeBigInt64BE(BigInt(value));
  return new thrift.Int64(bytes);
}

/** A call whose one argument is a struct of `fields`, in the binary protocol. */
export function encodeCall(method: string, fields: Readonly<Record<number, Sent | undefined>>): Buffer {
  let message: Buffer = Buffer.alloc(0);
  const transport = new thrift.TBufferedTransport(undefined, (bytes) => {
    message = bytes ?? message;
  });
  const output = new thrift.TBinaryProtocol(transport);
  output.writeMessageBegin(method, MessageType.CALL, 0);
  output.writeFieldBegin("", Type.STRUCT, 1);
  for (const [id, field] of Object.entries(fields)) {
    if (field === undefined) continue;
    output.writeFieldBegin("", TYPES[field[0]], Number(id));
    if (field[0] === "string") output.writeString(field[1]);
    else if (field[0] === "i16") output.writeI16(field[1]);
    else if (field[0] === "i32") output.writeI32(field[1]);
    else if (field[0] === "i64") output.writeI64(int64(field[1]));
    else if (field[0] === "i64s") {
      output.writeListBegin(Type.I64, field[1].length);
      for (const item of field[1]) output.writeI64(int64(item));
    }
  }
  output.writeFieldStop();
  output.writeFieldStop();
  transport.flush();
  return message;
}

/** The struct that a call returned, or nothing while `bytes` hold only a part of the reply. */
export function decodeReply(bytes: Buffer): Struct | undefined {
  const input = new thrift.TBinaryProtocol(new thrift.TFramedTransport(bytes));

  function value(type: thrift.Thrift.Type): Received {
    if (type === Type.BOOL) return input.readBool();
    if (type === Type.I32) return input.readI32();
    if (type === Type.STRING) return input.readBinary();
    if (type === Type.STRUCT) return struct();
    if (type !== Type.LIST) return void input.skip(type);
    const { etype, size } = input.readListBegin();
    const items: Received[] = [];
    while (items.length < size) items.push(value(etype));
    return items;
  }

  function struct(): Struct {
    const fields = new Map<number, Received>();
    for (let field = input.readFieldBegin(); field.ftype !== Type.STOP; field = input.readFieldBegin()) {
      fields.set(field.fid, value(field.ftype));
    }
    return fields;
  }

  try {
    const { mtype } = input.readMessageBegin();
    const reply = struct();
    const result = reply.get(0);
    if (mtype === MessageType.REPLY && result instanceof Map) return result;
    throw new Error(String(reply.get(1) ?? "the reply holds no result"));
  } catch (error) {
    if (error instanceof Error && error.name === "InputBufferUnderrunError") return undefined;
    throw error;
  }
}
