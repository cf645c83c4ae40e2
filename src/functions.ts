export * from "./sql/functions/columns.ts";
export * from "./sql/functions/irregular.ts";
export * from "./sql/functions/sorting.ts";
export * from "./sql/functions/timestamps.ts";
