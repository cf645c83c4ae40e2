// Thrift's binary protocol. Every value keeps its wire type, so that a field of the wrong type can be told apart.

export const T = {
  bool: 2,
  byte: 3,
  double: 4,
  i16: 6,
  i32: 8,
  i64: 10,
  string: 11,
  struct: 12,
  map: 13,
  set: 14,
  list: 15,
};
export const MESSAGE = { call: 1, reply: 2, exception: 3 };

/** A list holds its items, and a map its keys and values in turn. */
export type Typed = [type: number, value: number | Buffer | Struct | Typed[]];
export type Struct = { [id: number]: Typed | undefined };

export interface Message {
  kind: number;
  name: string;
  sequence: number;
  body: Struct;
}

const VERSION = 0x8001;
const MAX_LENGTH = 100 * 1024 * 1024;
const WIDTHS: Record<number, number> = { [T.bool]: 1, [T.byte]: 1, [T.i16]: 2, [T.i32]: 4 };

class Incomplete extends Error {}

/** The first message and its size, or `undefined` until all of it has come. Throws on anything else. */
export function readMessage(bytes: Buffer): [Message, number] | undefined {
  let at = 0;
  const take = (length: number): Buffer => {
    if (length < 0 || length > MAX_LENGTH) throw new Error("Invalid size");
    if (at + length > bytes.length) throw new Incomplete();
    at += length;
    return bytes.subarray(at - length, at);
  };
  const int = (width: number): number => take(width).readIntBE(0, width);
  const items = (types: number[]): Typed[] => {
    const values: Typed[] = [];
    for (let left = int(4); left > 0; left--) values.push(...types.map(typed));
    return values;
  };
  const struct = (): Struct => {
    const fields: Struct = {};
    for (let type = int(1); type !== 0; type = int(1)) fields[int(2)] = typed(type);
    return fields;
  };
  const typed = (type: number): Typed => {
    const width = WIDTHS[type];
    if (width) return [type, int(width)];
    if (type === T.i64) return [type, Number(take(8).readBigInt64BE())];
    if (type === T.double) return [type, take(8).readDoubleBE()];
    if (type === T.string) return [type, take(int(4))];
    if (type === T.struct) return [type, struct()];
    if (type === T.map) return [type, items([int(1), int(1)])];
    if (type === T.list || type === T.set) return [type, items([int(1)])];
    throw new Error("Invalid data");
  };
  try {
    if (take(2).readUInt16BE() !== VERSION) throw new Error("Bad version identifier");
    return [{ kind: int(2), name: take(int(4)).toString(), sequence: int(4), body: struct() }, at];
  } catch (error) {
    if (error instanceof Incomplete) return undefined;
    throw error;
  }
}

export function writeMessage({ kind, name, sequence, body }: Message): Buffer {
  const parts = [text(name), [T.i32, sequence], [T.struct, body]] satisfies Typed[];
  return Buffer.concat([integer(VERSION, 2), integer(kind, 2), ...parts.flatMap(write)]);
}

export function text(value: string): Typed {
  return [T.string, Buffer.from(value)];
}

function write([type, value]: Typed): Buffer[] {
  if (typeof value === "number") return [integer(value, WIDTHS[type] ?? 8)];
  if (Buffer.isBuffer(value)) return [integer(value.length, 4), value];
  if (Array.isArray(value))
    return [integer(value[0]?.[0] ?? T.struct, 1), integer(value.length, 4), ...value.flatMap(write)];
  const fields = Object.entries(value).flatMap(([id, field]) =>
    field ? [integer(field[0], 1), integer(Number(id), 2), ...write(field)] : [],
  );
  return [...fields, integer(0, 1)];
}

function integer(value: number, width: number): Buffer {
  const bytes = Buffer.alloc(8);
  bytes.writeBigInt64BE(BigInt(value));
  return bytes.subarray(-width);
}
