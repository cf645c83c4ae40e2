import type { Row } from "../types/values.ts";
import type { Column } from "./column.ts";
import type { DataFrame } from "./data-frame.ts";
import type { Dictionary, PlainValue, SeedOptions } from "./frame-options.ts";
import type { QueryOptions } from "./query-options.ts";

/** `df.stat`: another way to the DataFrame's methods of the same names. It leaves checking column names to Spark. */
export class DataFrameStatFunctions<R extends object = Row> {
  readonly #frame: DataFrame;

  /** @internal */
  constructor(frame: DataFrame<R>) {
    this.#frame = frame.as();
  }

  approxQuantile(
    name: string,
    probabilities: readonly number[],
    relativeError: number,
    options?: QueryOptions,
  ): Promise<number[]>;
  approxQuantile(
    names: readonly string[],
    probabilities: readonly number[],
    relativeError: number,
    options?: QueryOptions,
  ): Promise<number[][]>;
  approxQuantile(
    names: string | readonly string[],
    ...rest: [readonly number[], number, QueryOptions?]
  ): Promise<number[] | number[][]> {
    return this.#frame.approxQuantile(names, ...rest);
  }

  corr(
    first: string,
    second: string,
    options?: QueryOptions & { readonly method?: "pearson" },
  ): Promise<number> {
    return this.#frame.corr(first, second, options);
  }

  cov(first: string, second: string, options?: QueryOptions): Promise<number> {
    return this.#frame.cov(first, second, options);
  }

  crosstab(first: string, second: string): DataFrame {
    return this.#frame.crosstab(first, second);
  }

  freqItems(names: readonly string[], options?: { readonly support?: number }): DataFrame {
    return this.#frame.freqItems(names, options);
  }

  sampleBy(
    column: string | Column,
    fractions: Dictionary<PlainValue | null, number>,
    options?: SeedOptions,
  ): DataFrame<R> {
    return this.#frame.sampleBy(column, fractions, options).as();
  }
}
