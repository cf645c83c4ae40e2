import { isDate, isMap } from "node:util/types";
import { type DataType, MAX_DECIMAL_PRECISION, type StructType } from "./data-type.ts";
import { DataTypes } from "./data-types.ts";
import { typeToDdl } from "./ddl-print.ts";
import { inside, Mismatch } from "./mismatch.ts";
import { isList, isPlainObject, MAX_DEPTH, tooDeep } from "./nested-input.ts";
import { isInt32, isInt64, toBytes } from "./scalar-input.ts";
import { isTemporal } from "./temporal.ts";
import { toIntervalParts } from "./temporal-input.ts";
import { Variant } from "./variant.ts";

const WIDE_INTEGER = DataTypes.decimal(MAX_DECIMAL_PRECISION, 0);
const TIME = DataTypes.time();
const YEAR_MONTH = DataTypes.yearMonthInterval();
const DAY_TIME = DataTypes.dayTimeInterval();

function scalarType(value: unknown): DataType {
  switch (typeof value) {
    case "string":
      return DataTypes.string;
    case "boolean":
      return DataTypes.boolean;
    case "number":
      if (!Number.isSafeInteger(value) || Object.is(value, -0)) return DataTypes.double;
      return isInt32(value) ? DataTypes.int : DataTypes.bigint;
    case "bigint":
      return isInt64(value) ? DataTypes.bigint : WIDE_INTEGER;
    default:
      return objectType(value);
  }
}

function objectType(value: unknown): DataType {
  if (isDate(value) || isTemporal(value, "Instant") || isTemporal(value, "ZonedDateTime"))
    return DataTypes.timestamp;
  if (isTemporal(value, "PlainDate")) return DataTypes.date;
  if (isTemporal(value, "PlainDateTime")) return DataTypes.timestampNtz;
  if (isTemporal(value, "PlainTime")) return TIME;
  if (toBytes(value)) return DataTypes.binary;
  if (value instanceof Variant) return DataTypes.variant;
  const parts = toIntervalParts(value);
  if (parts?.months === 0) return DAY_TIME;
  if (parts) return parts.days === 0 && parts.nanos === 0n ? YEAR_MONTH : DataTypes.calendarInterval;
  const fix = value instanceof Promise ? "Await it first" : "Convert it to a plain value";
  throw new Mismatch(value, `has no Spark type. ${fix}`);
}

/** The type that holds values of both types, if there is one. */
function widen(a: DataType, b: DataType): DataType | undefined {
  if (a === b) return a;
  const kinds = [a.kind, b.kind];
  if (kinds.every((kind) => kind.endsWith("_interval"))) return DataTypes.calendarInterval;
  if (!kinds.every((kind) => ["int", "bigint", "decimal", "double"].includes(kind))) return undefined;
  if (kinds.includes("double")) return DataTypes.double;
  return kinds.includes("decimal") ? WIDE_INTEGER : DataTypes.bigint;
}

/** Finds the narrowest type that holds every value it is shown. */
export class TypeInference {
  readonly #largeWholeNumber: DataType;
  readonly #depth: number;
  #scalar: DataType | undefined;
  #element: TypeInference | undefined;
  #entry: [key: TypeInference, value: TypeInference] | undefined;
  #fields: Map<string, TypeInference> | undefined;
  #shape: "scalar" | "array" | "map" | "struct" | undefined;
  #sawBigint = false;

  /** `largeWholeNumber` is the type for a whole `number` past the range of INT. */
  constructor(largeWholeNumber: DataType, depth = 0) {
    this.#largeWholeNumber = largeWholeNumber;
    this.#depth = depth;
  }

  add(value: unknown): void {
    if (value === null || value === undefined) return;
    if (typeof value !== "object") this.#addScalar(value);
    else if (isList(value)) this.#addList(value);
    else if (isMap(value)) this.#addMap(value);
    else if (isPlainObject(value)) this.addFields(Object.entries(value));
    else this.#addScalar(value);
  }

  addFields(fields: readonly (readonly [string, unknown])[]): void {
    if (!this.#takes("struct")) this.#conflict(Object.fromEntries(fields));
    this.#fields ??= new Map();
    for (const [name, value] of fields) {
      const field = this.#fields.get(name) ?? this.#nested();
      this.#fields.set(name, field);
      try {
        field.add(value);
      } catch (error) {
        throw inside(`.${name}`, error);
      }
    }
  }

  /** VOID if there were only NULLs. */
  get type(): DataType {
    if (this.#element) return DataTypes.array(this.#element.type);
    if (this.#entry) return DataTypes.map(this.#entry[0].type, this.#entry[1].type);
    if (this.#fields) return this.structType;
    if (this.#scalar === DataTypes.bigint && !this.#sawBigint) return this.#largeWholeNumber;
    return this.#scalar ?? DataTypes.void;
  }

  get structType(): StructType {
    return DataTypes.struct(
      [...(this.#fields ?? [])].map(([name, field]) => DataTypes.field(name, field.type)),
    );
  }

  #addScalar(value: unknown): void {
    const type = scalarType(value);
    if (!this.#takes("scalar")) this.#conflict(value);
    this.#sawBigint ||= typeof value === "bigint";
    this.#scalar = widen(this.#scalar ?? type, type) ?? this.#conflict(value);
  }

  #addList(list: ArrayLike<unknown>): void {
    if (!this.#takes("array")) this.#conflict(list);
    this.#element ??= this.#nested();
    let index = 0;
    try {
      for (; index < list.length; index++) this.#element.add(list[index]);
    } catch (error) {
      throw inside(`[${index}]`, error);
    }
  }

  #addMap(map: ReadonlyMap<unknown, unknown>): void {
    if (!this.#takes("map")) this.#conflict(map);
    this.#entry ??= [this.#nested(), this.#nested()];
    for (const [key, value] of map) {
      this.#entry[0].add(key);
      this.#entry[1].add(value);
    }
  }

  #takes(shape: "scalar" | "array" | "map" | "struct"): boolean {
    this.#shape ??= shape;
    return this.#shape === shape;
  }

  #nested(): TypeInference {
    if (this.#depth === MAX_DEPTH) throw tooDeep();
    return new TypeInference(this.#largeWholeNumber, this.#depth + 1);
  }

  #conflict(value: unknown): never {
    throw new Mismatch(
      value,
      `has no type in common with the values before it, which are ${typeToDdl(this.type)}`,
    );
  }
}
