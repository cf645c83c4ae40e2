import * as arrow from "apache-arrow";
import {
  Field as ArrowField,
  type Data,
  makeData,
  RecordBatch,
  Schema,
  Struct,
  vectorFromArray,
} from "apache-arrow";
import type { Field, Target } from "../../src/encode/field.ts";
import { csvEncoder, jsonEncoder } from "../../src/encode/rows.ts";
import { csvSyntax, escapesOf } from "../../src/encode/syntax.ts";

export const SEED = { seed: 20_240_301 };
export const TEXT: Target = { kind: "text", maxBytes: Number.POSITIVE_INFINITY };
export const DOUBLE: Target = { kind: "double", finiteOnly: false };
export const FLOAT: Target = { kind: "float", finiteOnly: false };

export function integer(bits: number): Target {
  return { kind: "integer", min: -(2n ** BigInt(bits - 1)), max: 2n ** BigInt(bits - 1) - 1n };
}

export function field(target: Target, overrides: Partial<Field> = {}): Field {
  return {
    name: "v",
    label: "column `v`",
    target,
    nullable: true,
    lenient: false,
    onRounded() {},
    ...overrides,
  };
}

export function batchOf(...columns: Data[]): RecordBatch {
  const fields = columns.map((data, index) => new ArrowField(`c${index}`, data.type, true));
  const data = makeData({ type: new Struct(fields), length: columns[0].length, children: columns });
  return new RecordBatch(new Schema(fields), data);
}

export function column(values: unknown[], type: arrow.DataType): Data {
  return vectorFromArray(values, type).data[0];
}

export const strings = (values: (string | null)[]) => column(values, new arrow.Utf8());
export const doubles = (values: number[]) =>
  makeData({ type: new arrow.Float64(), data: Float64Array.from(values) });
export const floats = (values: number[]) =>
  makeData({ type: new arrow.Float32(), data: Float32Array.from(values) });
export const days = (values: number[]) =>
  makeData({ type: new arrow.DateDay(), data: Int32Array.from(values) });
export const micros = (values: bigint[]) =>
  makeData({ type: new arrow.TimestampMicrosecond(), data: BigInt64Array.from(values) });

export function decimals(unscaled: bigint[], precision: number, scale: number): Data {
  const words = BigInt64Array.from(unscaled.flatMap((value) => [value, value >> 64n]));
  const type = new arrow.Decimal(scale, precision, 128);
  return makeData({ type, length: unscaled.length, data: new Uint32Array(words.buffer) });
}

/** A string column of any bytes, as Spark allows. */
export function rawStrings(values: Uint8Array[]): Data {
  const { values: data, valueOffsets } = column(values, new arrow.Binary());
  return makeData({ type: new arrow.Utf8(), length: values.length, data, valueOffsets });
}

export const CSV = {
  separator: "\x1f",
  delimiter: "\x1e",
  syntax: csvSyntax(escapesOf((character) => (character === '"' ? '""' : character))),
};

export function csvCells(data: Data, target: Target, overrides?: Partial<Field>): string[] {
  const bytes = csvEncoder([field(target, overrides)], CSV)(batchOf(data));
  return Buffer.from(bytes).toString().split(CSV.delimiter).slice(0, -1);
}

export function jsonCells(data: Data, target: Target, overrides?: Partial<Field>): string[] {
  const lines = Buffer.from(jsonEncoder([field(target, overrides)])(batchOf(data))).toString();
  return lines
    .split("\n")
    .slice(0, -1)
    .map((line) => line.slice('{"v":'.length, -1));
}
