// Generated from scripts/functions/signatures.txt. Do not edit.
import type { Column } from "../../column.ts";
import type { ColumnOrName } from "../../column-types.ts";
import type { ColumnOr } from "../argument-types.ts";
import { Call } from "../call.ts";

/** For `writeTo(…).partitionedBy`: a partition for each year. @since Spark 3.1 */
export function years<R extends string = never>(col: ColumnOrName<R>): Column<unknown, string, R> {
  return new Call("years").add("col", "column", col).build();
}

/** For `writeTo(…).partitionedBy`: a partition for each month. @since Spark 3.1 */
export function months<R extends string = never>(col: ColumnOrName<R>): Column<unknown, string, R> {
  return new Call("months").add("col", "column", col).build();
}

/** For `writeTo(…).partitionedBy`: a partition for each day. @since Spark 3.1 */
export function days<R extends string = never>(col: ColumnOrName<R>): Column<unknown, string, R> {
  return new Call("days").add("col", "column", col).build();
}

/** For `writeTo(…).partitionedBy`: a partition for each hour. @since Spark 3.1 */
export function hours<R extends string = never>(col: ColumnOrName<R>): Column<unknown, string, R> {
  return new Call("hours").add("col", "column", col).build();
}

/** For `writeTo(…).partitionedBy`: a fixed number of partitions, by hash. @since Spark 3.1 */
export function bucket<R extends string = never>(
  buckets: ColumnOr<number | bigint, R>,
  col: ColumnOrName<R>,
): Column<unknown, string, R> {
  return new Call("bucket").add("buckets", "number", buckets).add("col", "column", col).build();
}
