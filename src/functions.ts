export * from "./sql/functions/columns.ts";
