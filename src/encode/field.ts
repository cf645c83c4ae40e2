import { InvalidInputError } from "../errors.ts";

/** What a value must be for the database to store it unchanged. */
export type Target =
  | { readonly kind: "boolean" }
  | { readonly kind: "integer"; readonly min: bigint; readonly max: bigint }
  | { readonly kind: "decimal"; readonly precision: number; readonly scale: number }
  | { readonly kind: "float" | "double"; readonly finiteOnly: boolean }
  | { readonly kind: "date" }
  | { readonly kind: "datetime"; readonly scale: number }
  | { readonly kind: "text" | "binary"; readonly maxBytes: number }
  | { readonly kind: "json" }
  /** `upsert` or `delete`, written as 0 or 1. */
  | { readonly kind: "operation" }
  | { readonly kind: "array"; readonly element: Target }
  | { readonly kind: "map"; readonly key: Target; readonly value: Target }
  | {
      readonly kind: "struct";
      readonly fields: readonly { readonly name: string; readonly target: Target }[];
    };

/** One field of every row of a body. It takes its values from the batch's column at the same position. */
export interface Field {
  /** The key in a JSON row. */
  readonly name: string;
  /** How messages name it, such as "column `score` (int)". */
  readonly label: string;
  readonly target: Target;
  readonly nullable: boolean;
  /** Sends a value that does not fit in a form that the server rejects, instead of throwing. */
  readonly lenient: boolean;
  /** Called for at least the first value of a batch that loses digits. */
  readonly onRounded: (value: string, stored: string) => void;
}

export function childTargets(target: Target): readonly Target[] {
  if (target.kind === "array") return [target.element];
  if (target.kind === "map") return [target.key, target.value];
  return target.kind === "struct" ? target.fields.map((field) => field.target) : [];
}

/** Whether `target`, or anything nested in it, is of one of these kinds. */
export function holds(target: Target, ...kinds: readonly Target["kind"][]): boolean {
  return kinds.includes(target.kind) || childTargets(target).some((child) => holds(child, ...kinds));
}

const LONGEST_QUOTATION = 80;

/** A value as messages show it. */
export function quoteValue(text: string): string {
  return JSON.stringify(text.length > LONGEST_QUOTATION ? `${text.slice(0, LONGEST_QUOTATION)}…` : text);
}

export function missingValue(field: Field): InvalidInputError {
  return unfitValue(field, "NULL", "it must have a value in every row");
}

export function unfitValue(field: Field, shown: string, reason: string): InvalidInputError {
  return new InvalidInputError(`Cannot write ${shown} to ${field.label}: ${reason}.`);
}
