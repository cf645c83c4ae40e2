// Generated from scripts/functions/signatures.txt. Do not edit.
import type { Column } from "../../column.ts";
import type { ColumnOrName } from "../../column-types.ts";
import type { ColumnOr, ColumnOrNameOrNumber } from "../argument-types.ts";
import { Call } from "../call.ts";

/**
 * A shape as Well-Known Binary, in the byte order `NDR` (the default) or `XDR`.
 * @param endianness Needs Spark 4.2.
 * @since Spark 4.1
 */
export function st_asbinary<R extends string = never>(
  shape: ColumnOrName<R>,
  endianness?: ColumnOr<string, R>,
): Column<Uint8Array | null, string, R> {
  return new Call("st_asbinary")
    .add("shape", "column", shape)
    .optional("endianness", "text", endianness, "4.2")
    .build({ since: "4.1" });
}

/** Reads Well-Known Binary as a GEOGRAPHY. @since Spark 4.1 */
export function st_geogfromwkb<R extends string = never>(wkb: ColumnOrName<R>): Column<unknown, string, R> {
  return new Call("st_geogfromwkb").add("wkb", "column", wkb).build({ since: "4.1" });
}

/** Reads Well-Known Binary as a GEOMETRY. @since Spark 4.1 */
export function st_geomfromwkb<R extends string = never>(
  wkb: ColumnOrName<R>,
  srid?: ColumnOrNameOrNumber<R>,
): Column<unknown, string, R> {
  return new Call("st_geomfromwkb")
    .add("wkb", "column", wkb)
    .optional("srid", "numeric", srid)
    .build({ since: "4.1" });
}

/** The same coordinates, labelled with another reference system. @since Spark 4.1 */
export function st_setsrid<R extends string = never>(
  shape: ColumnOrName<R>,
  srid: ColumnOrNameOrNumber<R>,
): Column<unknown, string, R> {
  return new Call("st_setsrid")
    .add("shape", "column", shape)
    .add("srid", "numeric", srid)
    .build({ since: "4.1" });
}

/** The id of a shape's reference system. @since Spark 4.1 */
export function st_srid<R extends string = never>(shape: ColumnOrName<R>): Column<number | null, string, R> {
  return new Call("st_srid").add("shape", "column", shape).build({ since: "4.1" });
}
