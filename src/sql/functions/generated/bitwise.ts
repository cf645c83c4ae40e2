// Generated from scripts/functions/signatures.txt. Do not edit.
import type { Column } from "../../column.ts";
import type { ColumnOrName } from "../../column-types.ts";
import type { ColumnOr, ColumnOrNameOrNumber } from "../argument-types.ts";
import { Call } from "../call.ts";

/** How many bits are 1. @since Spark 3.5 */
export function bit_count<R extends string = never>(col: ColumnOrName<R>): Column<number | null, string, R> {
  return new Call("bit_count").add("col", "column", col).build();
}

/** One bit, counting from 0 at the low end. @since Spark 3.5 */
export function bit_get<R extends string = never>(
  col: ColumnOrName<R>,
  position: ColumnOrNameOrNumber<R>,
): Column<number | null, string, R> {
  return new Call("bit_get").add("col", "column", col).add("position", "numeric", position).build();
}

/** One bit, like `bit_get`. @since Spark 3.5 */
export function getbit<R extends string = never>(
  col: ColumnOrName<R>,
  position: ColumnOrNameOrNumber<R>,
): Column<number | null, string, R> {
  return new Call("getbit").add("col", "column", col).add("position", "numeric", position).build();
}

/** Flips every bit. @since Spark 3.2 */
export function bitwise_not<R extends string = never>(col: ColumnOrName<R>): Column<unknown, string, R> {
  return new Call("bitwise_not").add("col", "column", col).build({ sql: "~" });
}

/** `<<`. @since Spark 3.2 */
export function shiftleft<R extends string = never>(
  col: ColumnOrName<R>,
  bits: ColumnOr<number | bigint, R>,
): Column<unknown, string, R> {
  return new Call("shiftleft").add("col", "column", col).add("bits", "number", bits).build();
}

/** `>>`, which keeps the sign. @since Spark 3.2 */
export function shiftright<R extends string = never>(
  col: ColumnOrName<R>,
  bits: ColumnOr<number | bigint, R>,
): Column<unknown, string, R> {
  return new Call("shiftright").add("col", "column", col).add("bits", "number", bits).build();
}

/** `>>>`, which fills with zeros. @since Spark 3.2 */
export function shiftrightunsigned<R extends string = never>(
  col: ColumnOrName<R>,
  bits: ColumnOr<number | bigint, R>,
): Column<unknown, string, R> {
  return new Call("shiftrightunsigned").add("col", "column", col).add("bits", "number", bits).build();
}

/** The bit that stands for an integer within its bitmap bucket. @since Spark 3.5 */
export function bitmap_bit_position<R extends string = never>(
  col: ColumnOrName<R>,
): Column<bigint | null, string, R> {
  return new Call("bitmap_bit_position").add("col", "column", col).build();
}

/** The bitmap bucket that an integer falls in. @since Spark 3.5 */
export function bitmap_bucket_number<R extends string = never>(
  col: ColumnOrName<R>,
): Column<bigint | null, string, R> {
  return new Call("bitmap_bucket_number").add("col", "column", col).build();
}

/** A Spark bitmap of a group's bit positions. @since Spark 3.5 */
export function bitmap_construct_agg<R extends string = never>(
  position: ColumnOrName<R>,
): Column<Uint8Array | null, string, R> {
  return new Call("bitmap_construct_agg").add("position", "column", position).build();
}

/** How many bits of a Spark bitmap are set. @since Spark 3.5 */
export function bitmap_count<R extends string = never>(
  bitmap: ColumnOrName<R>,
): Column<bigint | null, string, R> {
  return new Call("bitmap_count").add("bitmap", "column", bitmap).build();
}

/** The bits that all of a group's bitmaps have. @since Spark 4.1 */
export function bitmap_and_agg<R extends string = never>(
  bitmap: ColumnOrName<R>,
): Column<Uint8Array | null, string, R> {
  return new Call("bitmap_and_agg").add("bitmap", "column", bitmap).build({ since: "4.1" });
}

/** The bits that any of a group's bitmaps has. @since Spark 3.5 */
export function bitmap_or_agg<R extends string = never>(
  bitmap: ColumnOrName<R>,
): Column<Uint8Array | null, string, R> {
  return new Call("bitmap_or_agg").add("bitmap", "column", bitmap).build();
}

/** @deprecated Use `bitwise_not`. */
export const bitwiseNOT: typeof bitwise_not = bitwise_not;

/** @deprecated Use `shiftleft`. */
export const shiftLeft: typeof shiftleft = shiftleft;

/** @deprecated Use `shiftright`. */
export const shiftRight: typeof shiftright = shiftright;

/** @deprecated Use `shiftrightunsigned`. */
export const shiftRightUnsigned: typeof shiftrightunsigned = shiftrightunsigned;
