// Generated from scripts/functions/signatures.txt. Do not edit.
import type { Column } from "../../column.ts";
import type { ColumnOrName } from "../../column-types.ts";
import type { ColumnOr, List } from "../argument-types.ts";
import { Call } from "../call.ts";
import { randomSeed } from "../defaults.ts";

/** Fails the query unless a condition holds; NULL if it does. @since Spark 3.1 */
export function assert_true<R extends string = never>(
  condition: ColumnOrName<R>,
  message?: ColumnOr<string, R>,
): Column<unknown, string, R> {
  return new Call("assert_true")
    .add("condition", "column", condition)
    .optional("message", "text", message)
    .build();
}

/** Fails the query with a message. @since Spark 3.1 */
export function raise_error<R extends string = never>(
  message: ColumnOr<string, R>,
): Column<unknown, string, R> {
  return new Call("raise_error").add("message", "text", message).build();
}

/** The catalog that unqualified names resolve in. @since Spark 3.5 */
export function current_catalog(): Column<string, string, never> {
  return new Call("current_catalog").build();
}

/** The database that unqualified names resolve in. @since Spark 3.5 */
export function current_database(): Column<string, string, never> {
  return new Call("current_database").build();
}

/** The database in use, like `current_database`. @since Spark 3.5 */
export function current_schema(): Column<string, string, never> {
  return new Call("current_schema").build();
}

/** The schemas that Spark searches for a name, in order. @since Spark 4.2 */
export function current_path(): Column<string, string, never> {
  return new Call("current_path").build({ since: "4.2" });
}

/** Who the query runs as. @since Spark 3.5 */
export function current_user(): Column<string, string, never> {
  return new Call("current_user").build();
}

/** Who the query runs as, like `current_user`. @since Spark 3.5 */
export function user(): Column<string, string, never> {
  return new Call("user").build();
}

/** Who the session belongs to. @since Spark 4.0 */
export function session_user(): Column<string, string, never> {
  return new Call("session_user").build({ since: "4.0" });
}

/** Spark's release and source revision. @since Spark 3.5 */
export function version(): Column<string, string, never> {
  return new Call("version").build();
}

/** The file that the row came from, or the empty string. @since Spark 1.6 */
export function input_file_name(): Column<string, string, never> {
  return new Call("input_file_name").build();
}

/** The offset of the file block that the row came from, or -1. @since Spark 3.5 */
export function input_file_block_start(): Column<bigint, string, never> {
  return new Call("input_file_block_start").build();
}

/** The size of the file block that the row came from, or -1. @since Spark 3.5 */
export function input_file_block_length(): Column<bigint, string, never> {
  return new Call("input_file_block_length").build();
}

/** A number unique to each row, rising but with gaps. @since Spark 1.6 */
export function monotonically_increasing_id(): Column<bigint, string, never> {
  return new Call("monotonically_increasing_id").build();
}

/** The number of the partition that holds the row. @since Spark 1.6 */
export function spark_partition_id(): Column<number, string, never> {
  return new Call("spark_partition_id").build();
}

/**
 * A random version 4 UUID for each row.
 * @param seed By default, one drawn when the Column is built.
 * @since Spark 4.1
 */
export function uuid<R extends string = never>(
  seed?: ColumnOr<number | bigint, R>,
): Column<string, string, R> {
  return new Call("uuid").add("seed", "number", seed ?? randomSeed()).build({ since: "4.1" });
}

/** The column's type, as DDL. @since Spark 3.5 */
function typeof_<R extends string = never>(col: ColumnOrName<R>): Column<string, string, R> {
  return new Call("typeof").add("col", "column", col).build();
}

export { typeof_ as typeof };

/** Calls a static Java method on the cluster, like `reflect`. @since Spark 3.5 */
export function java_method<R extends string = never>(
  className: ColumnOrName<R>,
  method: ColumnOrName<R>,
  ...args: List<ColumnOrName<R>>
): Column<string | null, string, R> {
  return new Call("java_method")
    .add("className", "column", className)
    .add("method", "column", method)
    .rest("args", "column", args)
    .build();
}

/** Calls a static Java method on the cluster, named by two constants. @since Spark 3.5 */
export function reflect<R extends string = never>(
  className: ColumnOrName<R>,
  method: ColumnOrName<R>,
  ...args: List<ColumnOrName<R>>
): Column<string | null, string, R> {
  return new Call("reflect")
    .add("className", "column", className)
    .add("method", "column", method)
    .rest("args", "column", args)
    .build();
}

/** `reflect`, with NULL where the method throws. @since Spark 4.0 */
export function try_reflect<R extends string = never>(
  className: ColumnOrName<R>,
  method: ColumnOrName<R>,
  ...args: List<ColumnOrName<R>>
): Column<string | null, string, R> {
  return new Call("try_reflect")
    .add("className", "column", className)
    .add("method", "column", method)
    .rest("args", "column", args)
    .build({ since: "4.0" });
}

/** A value of a user-defined type as the SQL type that stores it. @since Spark 3.4 */
export function unwrap_udt<R extends string = never>(col: ColumnOrName<R>): Column<unknown, string, R> {
  return new Call("unwrap_udt").add("col", "column", col).build();
}
