export type Comparison = "=" | "<=>" | "<" | "<=" | ">" | ">=";

/**
 * A condition that Spark offers to a scan, after its type coercion. A value is text, in the terms of the column's
 * Spark type: a DATE counts days, and a timestamp microseconds, since 1970.
 */
export type Filter =
  | { readonly op: Comparison; readonly column: string; readonly value: string | null }
  | { readonly op: "starts" | "ends" | "contains"; readonly column: string; readonly value: string }
  | { readonly op: "in"; readonly column: string; readonly values: readonly (string | null)[] }
  | { readonly op: "null"; readonly column: string }
  | { readonly op: "not"; readonly child: Filter }
  | { readonly op: "and" | "or"; readonly left: Filter; readonly right: Filter }
  /** One that has no form here. */
  | { readonly op: "other" };

/** What one scan needs. Spark applies the filters and the limit again, so more rows do no harm. */
export interface Pushdown {
  readonly columns: readonly string[];
  /** All must hold. */
  readonly filters: readonly Filter[];
  /** Counts the rows that pass the filters. */
  readonly limit?: number | undefined;
}
