import type { Row } from "../types/values.ts";
import type { Column } from "./column.ts";
import type { LiteralValue } from "./column-types.ts";
import { DataFrame } from "./data-frame.ts";
import type { AllKnown, ColumnIn, Known, Listed, Merged, NameIn, Selected } from "./frame-types.ts";
import { aggregate, aggregateNumbers, COUNT_ROWS, type Grouping, measures, pivot } from "./plan/aggregate.ts";
import type { SparkSession } from "./session.ts";

/** Rows of type `R` in groups, waiting for their aggregates. `Keys` are the columns that they are grouped by. */
export class GroupedData<R extends object = Row, Keys extends object = Row> {
  readonly #session: SparkSession;
  readonly #groups: Grouping;

  /** @internal */
  constructor(session: SparkSession, groups: Grouping) {
    this.#session = session;
    this.#groups = groups;
  }

  /** Aggregates each group, by Columns or by `{ column: "function" }`. */
  agg<const C extends Listed<Column | Readonly<Record<string, string>>>>(
    ...aggregates: AllKnown<R, C>
  ): DataFrame<Merged<Keys, Selected<R, C>>> {
    return new DataFrame(this.#session, aggregate(this.#groups, measures(aggregates)));
  }

  /** The number of rows in each group, as the column `count`. */
  count(): DataFrame<Merged<Keys, { count: bigint }>> {
    return new DataFrame(this.#session, aggregate(this.#groups, [COUNT_ROWS]));
  }

  /** The sum of the named columns, or of every numeric one. */
  sum<const N extends Listed<NameIn<R>>>(...names: AllKnown<R, N>): DataFrame {
    return this.#each("sum", names);
  }

  /** The mean of the named columns, or of every numeric one. */
  avg<const N extends Listed<NameIn<R>>>(...names: AllKnown<R, N>): DataFrame {
    return this.#each("avg", names);
  }

  /** The same as `avg`. */
  mean<const N extends Listed<NameIn<R>>>(...names: AllKnown<R, N>): DataFrame {
    return this.#each("avg", names);
  }

  /** The minimum of the named columns, or of every numeric one. */
  min<const N extends Listed<NameIn<R>>>(...names: AllKnown<R, N>): DataFrame {
    return this.#each("min", names);
  }

  /** The maximum of the named columns, or of every numeric one. */
  max<const N extends Listed<NameIn<R>>>(...names: AllKnown<R, N>): DataFrame {
    return this.#each("max", names);
  }

  /** Gives each value of a column its own result column. Without `values`, Spark runs a query to find them. */
  pivot<const C extends ColumnIn<R>>(column: Known<R, C>, values?: readonly LiteralValue[]): GroupedData<R> {
    return new GroupedData(this.#session, pivot(this.#groups, column, values));
  }

  #each(call: string, names: readonly unknown[]): DataFrame {
    return new DataFrame(this.#session, aggregateNumbers(this.#groups, call, names));
  }
}
