import { ByteSink, type Tally } from "./byte-sink.ts";
import type { ValueWriter } from "./column-builder.ts";
import { type ScalarType, scalarInput } from "./scalar-input.ts";

type Convert<Stored> = (value: unknown) => Stored;

function fixedWidth<Stored>(
  convert: Convert<Stored>,
  tally: Tally,
  width: number,
  put: (view: DataView, position: number, stored: Stored) => void,
): ValueWriter {
  const values = new ByteSink(tally);
  return {
    write(value) {
      const position = values.extend(width);
      put(values.view, position, convert(value));
    },
    skip: () => values.extend(width),
    finish: () => ({ values: values.finish() }),
  };
}

function variableWidth(convert: Convert<string | Uint8Array>, tally: Tally): ValueWriter {
  const [values, offsets] = [new ByteSink(tally), new ByteSink(tally)];
  offsets.appendInt32(0);
  return {
    write(value) {
      const stored = convert(value);
      const position = values.extend(Buffer.byteLength(stored));
      if (typeof stored === "string") values.buffer.write(stored, position);
      else values.buffer.set(stored, position);
      offsets.appendInt32(values.length);
    },
    skip: () => offsets.appendInt32(values.length),
    finish: () => ({ values: values.finish(), offsets: offsets.finish() }),
  };
}

function bits(convert: Convert<boolean>, tally: Tally): ValueWriter {
  const values = new ByteSink(tally);
  return {
    write: (value, index) => values.appendBit(index, convert(value)),
    skip: (index) => values.appendBit(index, false),
    finish: () => ({ values: values.finish() }),
  };
}

export function scalarWriter(type: ScalarType, tally: Tally): ValueWriter {
  switch (type.kind) {
    case "boolean":
      return bits(scalarInput(type), tally);
    case "string":
    case "char":
    case "varchar":
    case "binary":
      return variableWidth(scalarInput(type), tally);
    case "tinyint":
      return fixedWidth(scalarInput(type), tally, 1, (view, at, value) => view.setInt8(at, value));
    case "smallint":
      return fixedWidth(scalarInput(type), tally, 2, (view, at, value) => view.setInt16(at, value, true));
    case "int":
    case "date":
    case "year_month_interval":
      return fixedWidth(scalarInput(type), tally, 4, (view, at, value) => view.setInt32(at, value, true));
    case "float":
      return fixedWidth(scalarInput(type), tally, 4, (view, at, value) => view.setFloat32(at, value, true));
    case "double":
      return fixedWidth(scalarInput(type), tally, 8, (view, at, value) => view.setFloat64(at, value, true));
    case "decimal":
      return fixedWidth(scalarInput(type), tally, 16, (view, at, value) => {
        view.setBigInt64(at, value, true);
        view.setBigInt64(at + 8, value >> 64n, true);
      });
    case "calendar_interval":
      return fixedWidth(scalarInput(type), tally, 16, (view, at, { months, days, microseconds }) => {
        view.setInt32(at, months, true);
        view.setInt32(at + 4, days, true);
        view.setBigInt64(at + 8, microseconds * 1000n, true);
      });
    default:
      return fixedWidth(scalarInput(type), tally, 8, (view, at, value) => view.setBigInt64(at, value, true));
  }
}
