import { isDate } from "node:util/types";
import { DataTypes } from "./data-types.ts";
import { inside, Mismatch } from "./mismatch.ts";
import { isList, MAX_DEPTH, toEntries, tooDeep } from "./nested-input.ts";
import { isInt64, scalarInput, toBytes, wellFormed } from "./scalar-input.ts";
import { isTemporal } from "./temporal.ts";
import { Variant } from "./variant.ts";
import { BasicType, Primitive } from "./variant-reader.ts";

const VERSION = 1;
const toWideInteger = scalarInput(DataTypes.decimal(38, 0));
const toDays = scalarInput(DataTypes.date);
const toMicros = scalarInput(DataTypes.timestamp);
const toWallClockMicros = scalarInput(DataTypes.timestampNtz);

function littleEndian(value: number | bigint, width: number): Uint8Array {
  const bytes = new Uint8Array(width);
  for (let index = 0, rest = BigInt(value); index < width; index++, rest >>= 8n)
    bytes[index] = Number(rest & 255n);
  return bytes;
}

function primitive(type: number, ...parts: Uint8Array[]): Uint8Array {
  return Buffer.concat([Uint8Array.of(type << 2), ...parts]);
}

function widthOf(largest: number): number {
  return Math.max(1, Math.ceil((32 - Math.clz32(largest)) / 8));
}

/** The offset of each item and of the end, then the items. Returns the width of an offset as well. */
function withOffsets(items: readonly Uint8Array[], atLeast = 0): [width: number, bytes: Uint8Array] {
  let end = 0;
  const offsets = [0];
  for (const item of items) {
    end += item.length;
    offsets.push(end);
  }
  const width = widthOf(Math.max(end, atLeast));
  return [width, Buffer.concat([...offsets.map((offset) => littleEndian(offset, width)), ...items])];
}

function writeInteger(value: bigint): Uint8Array {
  if (!isInt64(value))
    return primitive(Primitive.decimal16, Uint8Array.of(0), littleEndian(toWideInteger(value), 16));
  const size = [8, 16, 32, 64].findIndex((bits) => BigInt.asIntN(bits, value) === value);
  return primitive(Primitive.int8 + size, littleEndian(value, 2 ** size));
}

function writeScalar(value: unknown): Uint8Array {
  if (value === null || value === undefined) return primitive(Primitive.null);
  if (typeof value === "boolean") return primitive(value ? Primitive.true : Primitive.false);
  if (typeof value === "bigint") return writeInteger(value);
  if (typeof value === "number") {
    if (Number.isSafeInteger(value) && !Object.is(value, -0)) return writeInteger(BigInt(value));
    return primitive(Primitive.double, new Uint8Array(Float64Array.of(value).buffer));
  }
  const bytes = typeof value === "string" ? Buffer.from(wellFormed(value)) : toBytes(value);
  if (bytes) {
    return primitive(
      typeof value === "string" ? Primitive.string : Primitive.binary,
      littleEndian(bytes.length, 4),
      bytes,
    );
  }
  if (isTemporal(value, "PlainDate")) return primitive(Primitive.date, littleEndian(toDays(value), 4));
  if (isTemporal(value, "PlainDateTime")) {
    return primitive(Primitive.timestampNtz, littleEndian(toWallClockMicros(value), 8));
  }
  if (isDate(value) || isTemporal(value, "Instant") || isTemporal(value, "ZonedDateTime")) {
    return primitive(Primitive.timestamp, littleEndian(toMicros(value), 8));
  }
  throw new Mismatch(value, "cannot be part of a VARIANT. Convert it to a plain value");
}

function writeContainer(items: readonly Uint8Array[], keyIds?: readonly number[]): Uint8Array {
  const isLarge = items.length > 255;
  const count = littleEndian(items.length, isLarge ? 4 : 1);
  const [offsetWidth, body] = withOffsets(items);
  if (keyIds === undefined) {
    return Buffer.concat([
      Uint8Array.of((((isLarge ? 4 : 0) | (offsetWidth - 1)) << 2) | BasicType.array),
      count,
      body,
    ]);
  }
  const idWidth = widthOf(keyIds.reduce((largest, id) => Math.max(largest, id), 0));
  const details = (isLarge ? 16 : 0) | ((idWidth - 1) << 2) | (offsetWidth - 1);
  const ids = keyIds.map((id) => littleEndian(id, idWidth));
  return Buffer.concat([Uint8Array.of((details << 2) | BasicType.object), count, ...ids, body]);
}

/** Encodes a JS value as a variant. A string stays a string: it is not parsed as JSON. */
export function toVariant(root: unknown): Variant {
  if (root instanceof Variant) return root;
  const keyIds = new Map<string, number>();

  function idOf(key: string): number {
    if (!keyIds.has(key)) keyIds.set(wellFormed(key), keyIds.size);
    return keyIds.get(key) as number;
  }

  function write(value: unknown, depth: number): Uint8Array {
    if (depth > MAX_DEPTH) throw tooDeep();
    const writePart = (step: string, part: unknown): Uint8Array => {
      try {
        return write(part, depth + 1);
      } catch (error) {
        throw inside(step, error);
      }
    };
    if (isList(value))
      return writeContainer(Array.from(value, (item, index) => writePart(`[${index}]`, item)));
    const entries = toEntries(value)?.filter(([, item]) => item !== undefined);
    if (entries === undefined) return writeScalar(value);
    if (!entries.every((entry): entry is [string, unknown] => typeof entry[0] === "string")) {
      throw new Mismatch(value, "cannot be part of a VARIANT, whose keys are strings");
    }
    // Spark finds a field by binary search.
    entries.sort(([a], [b]) => (a < b ? -1 : 1));
    const items = entries.map(([key, item]) => writePart(`.${key}`, item));
    return writeContainer(
      items,
      entries.map(([key]) => idOf(key)),
    );
  }

  const value = write(root, 0);
  const [width, dictionary] = withOffsets(
    [...keyIds.keys()].map((key) => Buffer.from(key)),
    keyIds.size,
  );
  const header = Uint8Array.of(VERSION | ((width - 1) << 6));
  return new Variant(value, Buffer.concat([header, littleEndian(keyIds.size, width), dictionary]));
}
