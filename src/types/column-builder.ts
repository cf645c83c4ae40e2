import { ByteSink, type Tally } from "./byte-sink.ts";
import type { ArrayType, DataType, MapType, StructType } from "./data-type.ts";
import { inside, Mismatch } from "./mismatch.ts";
import { isList, isRecord, toEntries } from "./nested-input.ts";
import { rowKeys } from "./row-keys.ts";
import { isScalar, misfit, scalarInput } from "./scalar-input.ts";
import { scalarWriter } from "./scalar-writer.ts";
import { entryType, spatialStorage, VARIANT_STORAGE } from "./storage-type.ts";
import { toVariant } from "./variant-writer.ts";

/** One column in Arrow's layout. It needs no Arrow library, so it can be made in a synchronous call. */
export interface ColumnBuffers {
  readonly length: number;
  readonly nullCount: number;
  readonly validity: Uint8Array;
  readonly offsets?: Uint8Array;
  readonly values?: Uint8Array;
  readonly children?: readonly ColumnBuffers[];
}

/** Writes the values of one type; the builder around it tracks which are NULL. */
export interface ValueWriter {
  write(value: unknown, index: number): void;
  skip(index: number): void;
  finish(): Pick<ColumnBuffers, "offsets" | "values" | "children">;
}

export class ColumnBuilder {
  length = 0;
  #nullCount = 0;
  readonly #validity: ByteSink;
  readonly #writer: ValueWriter;
  readonly #nullable: boolean;

  constructor(type: DataType, nullable: boolean, tally: Tally) {
    this.#validity = new ByteSink(tally);
    this.#writer = valueWriter(type, tally);
    this.#nullable = nullable;
  }

  append(value: unknown): void {
    if (value !== null && value !== undefined) {
      this.#writer.write(value, this.length);
      this.#validity.appendBit(this.length++, true);
    } else if (this.#nullable) {
      this.appendNull();
    } else {
      throw new Mismatch(value, "stands where NULL is not allowed");
    }
  }

  /** Also fills the place of a NOT NULL field in a NULL struct. */
  appendNull(): void {
    this.#writer.skip(this.length);
    this.#validity.appendBit(this.length++, false);
    this.#nullCount++;
  }

  finish(): ColumnBuffers {
    return {
      length: this.length,
      nullCount: this.#nullCount,
      validity: this.#validity.finish(),
      ...this.#writer.finish(),
    };
  }
}

function listWriter(items: ColumnBuilder, tally: Tally, appendItems: (value: unknown) => void): ValueWriter {
  const offsets = new ByteSink(tally);
  offsets.appendInt32(0);
  return {
    write(value) {
      appendItems(value);
      offsets.appendInt32(items.length);
    },
    skip: () => offsets.appendInt32(items.length),
    finish: () => ({ offsets: offsets.finish(), children: [items.finish()] }),
  };
}

function appendEach(builder: ColumnBuilder, items: ArrayLike<unknown>): void {
  let index = 0;
  try {
    for (; index < items.length; index++) builder.append(items[index]);
  } catch (error) {
    throw inside(`[${index}]`, error);
  }
}

function arrayWriter(type: ArrayType, tally: Tally): ValueWriter {
  const items = new ColumnBuilder(type.elementType, type.containsNull, tally);
  return listWriter(items, tally, (value) =>
    appendEach(items, isList(value) ? value : misfit(value, type, "an array")),
  );
}

/** What makes two keys one to Spark, though a JS Map holds both: `1` and `1n`, or two objects for one date. */
function keyIdentity(type: DataType): (key: unknown) => unknown {
  if (!isScalar(type)) return (key) => key;
  const toStored = scalarInput(type);
  return type.kind === "binary" ? (key) => String(toStored(key)) : toStored;
}

function mapWriter(type: MapType, tally: Tally): ValueWriter {
  const entries = new ColumnBuilder(entryType(type), false, tally);
  const identify = keyIdentity(type.keyType);
  return listWriter(entries, tally, (value) => {
    const pairs = toEntries(value) ?? misfit(value, type, "a Map or a plain object");
    appendEach(entries, pairs);
    if (new Set(pairs.map(([key]) => identify(key))).size < pairs.length) {
      throw new Mismatch(value, "has two keys that are equal in Spark");
    }
  });
}

function structWriter(type: StructType, tally: Tally): ValueWriter {
  const keys = rowKeys(type);
  const known = new Set(keys);
  // A missing `constructor` or `__proto__` is NULL, not what every object inherits.
  const inherited = keys.map((key) => key in Object.prototype);
  const fields = type.fields.map((field) => new ColumnBuilder(field.dataType, field.nullable, tally));

  function valuesOf(value: unknown): readonly unknown[] {
    if (Array.isArray(value)) {
      if (value.length === keys.length) return value;
      throw new Mismatch(value, `has ${value.length} values for ${keys.length} fields (${keys.join(", ")})`);
    }
    if (!isRecord(value)) return misfit(value, type, "an object, or an array in the order of the fields");
    for (const key in value) {
      if (known.has(key) || value[key] === undefined || !Object.hasOwn(value, key)) continue;
      throw new Mismatch(
        value,
        `has the property "${key}", which is not among the fields (${keys.join(", ")})`,
      );
    }
    return keys.map((key, at) => (inherited[at] && !Object.hasOwn(value, key) ? undefined : value[key]));
  }

  return {
    write(value) {
      const values = valuesOf(value);
      let at = 0;
      try {
        for (; at < fields.length; at++) (fields[at] as ColumnBuilder).append(values[at]);
      } catch (error) {
        throw inside(`.${keys[at]}`, error);
      }
    },
    skip() {
      for (const field of fields) field.appendNull();
    },
    finish: () => ({ children: fields.map((field) => field.finish()) }),
  };
}

function valueWriter(type: DataType, tally: Tally): ValueWriter {
  switch (type.kind) {
    case "void":
      return { write: (value) => misfit(value, type, "only null"), skip() {}, finish: () => ({}) };
    case "array":
      return arrayWriter(type, tally);
    case "map":
      return mapWriter(type, tally);
    case "struct":
      return structWriter(type, tally);
    case "geometry":
    case "geography":
      return structWriter(spatialStorage(type), tally);
    case "variant": {
      const parts = structWriter(VARIANT_STORAGE, tally);
      return { ...parts, write: (value, index) => parts.write(toVariant(value), index) };
    }
    default:
      return scalarWriter(type, tally);
  }
}
