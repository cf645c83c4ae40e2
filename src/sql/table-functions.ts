import type { Expression } from "../connect/gen/expressions.ts";
import type { Column } from "./column.ts";
import { toValueExpression } from "./column.ts";
import { toExpression } from "./column-arguments.ts";
import type { ColumnOrValue } from "./column-types.ts";
import { DataFrame } from "./data-frame.ts";
import { requiresSpark } from "./plan/notes.ts";
import { relation } from "./plan/relation.ts";
import type { SparkSession } from "./session.ts";

/** `spark.tvf`: Spark's functions that return a table, most useful in a `lateralJoin`. Spark 4.0. */
export class TableValuedFunction {
  /** The same as `spark.range`. */
  readonly range: SparkSession["range"];
  readonly #session: SparkSession;

  /** @internal */
  constructor(session: SparkSession) {
    this.#session = session;
    this.range = session.range.bind(session);
  }

  /** A row for each element of an array, or entry of a map. */
  explode(collection: Column): DataFrame {
    return this.#expand("explode", collection);
  }

  /** `explode` that gives a row of NULL for an empty or NULL collection. */
  explode_outer(collection: Column): DataFrame {
    return this.#expand("explode_outer", collection);
  }

  /** `explode` with each element's position. */
  posexplode(collection: Column): DataFrame {
    return this.#expand("posexplode", collection);
  }

  /** `explode_outer` with each element's position. */
  posexplode_outer(collection: Column): DataFrame {
    return this.#expand("posexplode_outer", collection);
  }

  /** A row for each struct of an array, with a column for each field. */
  inline(structs: Column): DataFrame {
    return this.#expand("inline", structs);
  }

  /** `inline` that gives a row of NULL for an empty or NULL array. */
  inline_outer(structs: Column): DataFrame {
    return this.#expand("inline_outer", structs);
  }

  /** A row for each element or field of a VARIANT. */
  variant_explode(variant: Column): DataFrame {
    return this.#expand("variant_explode", variant);
  }

  /** `variant_explode` that gives a row of NULL where there is nothing to expand. */
  variant_explode_outer(variant: Column): DataFrame {
    return this.#expand("variant_explode_outer", variant);
  }

  /** One row with the named fields of a JSON object. */
  json_tuple(json: Column, ...fields: (Column | string)[]): DataFrame {
    return this.#call("json_tuple", [toExpression(json, "json_tuple()"), ...fields.map(toValueExpression)]);
  }

  /** Deals the values into `count` rows. */
  stack(count: Column | number, ...values: ColumnOrValue[]): DataFrame {
    return this.#call("stack", [count, ...values].map(toValueExpression));
  }

  /** The string collations that Spark has. */
  collations(): DataFrame {
    return this.#call("collations", []);
  }

  /** The keywords of Spark SQL, and whether each is reserved. */
  sql_keywords(): DataFrame {
    return this.#call("sql_keywords", []);
  }

  /** The logs of this session's Python workers, if the server keeps them. Spark 4.1. */
  python_worker_logs(): DataFrame {
    return this.#call("python_worker_logs", [], "4.1");
  }

  #expand(name: string, column: Column): DataFrame {
    return this.#call(name, [toExpression(column, `${name}()`)]);
  }

  #call(functionName: string, args: Expression[], since = "4.0"): DataFrame {
    const plan = relation({ unresolvedTableValuedFunction: { functionName, arguments: args } });
    return new DataFrame(this.#session, requiresSpark(plan, since, `spark.tvf.${functionName}`));
  }
}
