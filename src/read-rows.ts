import type { CallOptions } from "./call-options.ts";
import { InvalidInputError } from "./errors.ts";
import { findConnector } from "./sql/connector.ts";
import { NO_OPTIONS, type SourceOptions, withOptions } from "./sql/source-options.ts";
import type { Row } from "./types/values.ts";

/**
 * The rows of a StarRocks or Doris table, with no Spark. It takes the options of `spark.read`, and gives the values
 * that `collect()` would. Rows are fetched as the loop asks for them, and leaving it ends the query.
 */
export async function* readRows<R extends object = Row>(
  format: "starrocks" | "doris",
  options: SourceOptions,
  call?: CallOptions,
): AsyncGenerator<R> {
  const connector = typeof format === "string" ? findConnector(format) : undefined;
  if (!connector)
    throw new InvalidInputError('readRows() takes "starrocks" or "doris" first, and then the options.');
  yield* (await connector.reads()).rows(withOptions(NO_OPTIONS, options), call) as AsyncGenerator<R>;
}
