import { isMap, isTypedArray, isUint8Array } from "node:util/types";
import { InvalidInputError } from "../errors.ts";

export type Fields = Readonly<Record<string, unknown>>;

export const MAX_DEPTH = 100;

export function tooDeep(): InvalidInputError {
  return new InvalidInputError(
    `A value is nested more than ${MAX_DEPTH} levels deep. Does it contain itself?`,
  );
}

/** An object literal, from this realm or another, or an object with no prototype. */
export function isPlainObject(value: unknown): value is Fields {
  if (typeof value !== "object" || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** A plain object or an instance of the user's own class, but no built-in such as a Date or a Map. */
export function isRecord(value: unknown): value is Fields {
  return isPlainObject(value) || Object.prototype.toString.call(value) === "[object Object]";
}

/** An array, or a typed array other than bytes. */
export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (isTypedArray(value) && !isUint8Array(value));
}

export function toEntries(value: unknown): [unknown, unknown][] | undefined {
  if (isMap(value)) return [...value];
  return isPlainObject(value) ? Object.entries(value) : undefined;
}
