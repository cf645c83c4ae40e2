import type { Row } from "../types/values.ts";
import type { DataFrame } from "./data-frame.ts";
import type { Dictionary, DropNullsOptions, PlainValue, Subset } from "./frame-options.ts";
import type { Known, KnownKeys, NameIn } from "./frame-types.ts";

/** `df.na`: another way to a DataFrame's methods for missing values. */
export class DataFrameNaFunctions<R extends object = Row> {
  /** The same as `df.replace`. */
  readonly replace: DataFrame<R>["replace"];
  readonly #frame: DataFrame<R>;

  /** @internal */
  constructor(frame: DataFrame<R>) {
    this.#frame = frame;
    this.replace = frame.replace.bind(frame);
  }

  /** The same as `df.fillna`. */
  fill<
    T extends object,
    const V extends PlainValue | Dictionary<string, PlainValue>,
    const N extends NameIn<T> = never,
  >(this: DataFrameNaFunctions<T>, value: KnownKeys<T, V>, subset?: Subset<Known<T, N>>): DataFrame<T> {
    return this.#frame.fillna<T, V, N>(value, subset);
  }

  /** The same as `df.dropna`. */
  drop<T extends object, const N extends NameIn<T> = never>(
    this: DataFrameNaFunctions<T>,
    options?: DropNullsOptions<Known<T, N>> | "any" | "all",
  ): DataFrame<T> {
    return this.#frame.dropna<T, N>(options);
  }
}
