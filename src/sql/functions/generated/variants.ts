// Generated from scripts/functions/signatures.txt. Do not edit.
import type { Variant } from "../../../types/variant.ts";
import type { Column } from "../../column.ts";
import type { ColumnOrName } from "../../column-types.ts";
import type { ColumnOr, ColumnOrNameOrNumber, List } from "../argument-types.ts";
import { Call } from "../call.ts";

/** Reads JSON text as a VARIANT. @since Spark 4.0 */
export function parse_json<R extends string = never>(
  col: ColumnOrName<R>,
): Column<Variant | null, string, R> {
  return new Call("parse_json").add("col", "column", col).build({ since: "4.0" });
}

/** `parse_json`, with NULL for malformed text. @since Spark 4.0 */
export function try_parse_json<R extends string = never>(
  col: ColumnOrName<R>,
): Column<Variant | null, string, R> {
  return new Call("try_parse_json").add("col", "column", col).build({ since: "4.0" });
}

/** A struct, array or map as a VARIANT. @since Spark 4.0 */
export function to_variant_object<R extends string = never>(
  col: ColumnOrName<R>,
): Column<Variant | null, string, R> {
  return new Call("to_variant_object").add("col", "column", col).build({ since: "4.0" });
}

/** Whether a VARIANT holds JSON's null, as opposed to being SQL's NULL. @since Spark 4.0 */
export function is_variant_null<R extends string = never>(
  variant: ColumnOrName<R>,
): Column<boolean | null, string, R> {
  return new Call("is_variant_null").add("variant", "column", variant).build({ since: "4.0" });
}

/** Whether a VARIANT's bytes are well formed. @since Spark 4.2 */
export function is_valid_variant<R extends string = never>(
  variant: ColumnOrName<R>,
): Column<boolean | null, string, R> {
  return new Call("is_valid_variant").add("variant", "column", variant).build({ since: "4.2" });
}

/** The type of a VARIANT's content, as text. @since Spark 4.0 */
export function schema_of_variant<R extends string = never>(
  variant: ColumnOrName<R>,
): Column<string | null, string, R> {
  return new Call("schema_of_variant").add("variant", "column", variant).build({ since: "4.0" });
}

/** One type that fits all of a group's VARIANTs, as text. @since Spark 4.0 */
export function schema_of_variant_agg<R extends string = never>(
  variant: ColumnOrName<R>,
): Column<string | null, string, R> {
  return new Call("schema_of_variant_agg").add("variant", "column", variant).build({ since: "4.0" });
}

/** The part at a path, such as `$.a[0]`, cast to a DDL type. @since Spark 4.0 */
export function variant_get<R extends string = never>(
  variant: ColumnOrName<R>,
  path: ColumnOr<string, R>,
  type: ColumnOr<string, R>,
): Column<unknown, string, R> {
  return new Call("variant_get")
    .add("variant", "column", variant)
    .add("path", "text", path)
    .add("type", "text", type)
    .build({ since: "4.0" });
}

/** `variant_get`, with NULL where the cast fails. @since Spark 4.0 */
export function try_variant_get<R extends string = never>(
  variant: ColumnOrName<R>,
  path: ColumnOr<string, R>,
  type: ColumnOr<string, R>,
): Column<unknown, string, R> {
  return new Call("try_variant_get")
    .add("variant", "column", variant)
    .add("path", "text", path)
    .add("type", "text", type)
    .build({ since: "4.0" });
}

/**
 * The VARIANT with a new value at a path.
 * @param createIfMissing Default: true.
 * @since Spark 4.3
 */
export function variant_set<R extends string = never>(
  variant: ColumnOrName<R>,
  path: ColumnOr<string, R>,
  value: ColumnOrNameOrNumber<R>,
  createIfMissing?: ColumnOr<boolean, R>,
): Column<Variant | null, string, R> {
  return new Call("variant_set")
    .add("variant", "column", variant)
    .add("path", "text", path)
    .add("value", "numeric", value)
    .add("createIfMissing", "boolean", createIfMissing ?? true)
    .build({ since: "4.3" });
}

/**
 * `variant_set`, with NULL where the path does not fit the content.
 * @param createIfMissing Default: true.
 * @since Spark 4.3
 */
export function try_variant_set<R extends string = never>(
  variant: ColumnOrName<R>,
  path: ColumnOr<string, R>,
  value: ColumnOrNameOrNumber<R>,
  createIfMissing?: ColumnOr<boolean, R>,
): Column<Variant | null, string, R> {
  return new Call("try_variant_set")
    .add("variant", "column", variant)
    .add("path", "text", path)
    .add("value", "numeric", value)
    .add("createIfMissing", "boolean", createIfMissing ?? true)
    .build({ since: "4.3" });
}

/** The VARIANT with a new field or array element at a path. @since Spark 4.3 */
export function variant_insert<R extends string = never>(
  variant: ColumnOrName<R>,
  path: ColumnOr<string, R>,
  value: ColumnOrNameOrNumber<R>,
): Column<Variant | null, string, R> {
  return new Call("variant_insert")
    .add("variant", "column", variant)
    .add("path", "text", path)
    .add("value", "numeric", value)
    .build({ since: "4.3" });
}

/** `variant_insert`, with NULL where the value cannot go in. @since Spark 4.3 */
export function try_variant_insert<R extends string = never>(
  variant: ColumnOrName<R>,
  path: ColumnOr<string, R>,
  value: ColumnOrNameOrNumber<R>,
): Column<Variant | null, string, R> {
  return new Call("try_variant_insert")
    .add("variant", "column", variant)
    .add("path", "text", path)
    .add("value", "numeric", value)
    .build({ since: "4.3" });
}

/** The VARIANT with one more element in the array at a path. @since Spark 4.3 */
export function variant_array_append<R extends string = never>(
  variant: ColumnOrName<R>,
  path: ColumnOr<string, R>,
  value: ColumnOrNameOrNumber<R>,
): Column<Variant | null, string, R> {
  return new Call("variant_array_append")
    .add("variant", "column", variant)
    .add("path", "text", path)
    .add("value", "numeric", value)
    .build({ since: "4.3" });
}

/** `variant_array_append`, with NULL where the path does not lead to an array. @since Spark 4.3 */
export function try_variant_array_append<R extends string = never>(
  variant: ColumnOrName<R>,
  path: ColumnOr<string, R>,
  value: ColumnOrNameOrNumber<R>,
): Column<Variant | null, string, R> {
  return new Call("try_variant_array_append")
    .add("variant", "column", variant)
    .add("path", "text", path)
    .add("value", "numeric", value)
    .build({ since: "4.3" });
}

/** The VARIANT without the parts at these paths. @since Spark 4.3 */
export function variant_delete<R extends string = never>(
  variant: ColumnOrName<R>,
  ...paths: List<ColumnOr<string, R>>
): Column<Variant | null, string, R> {
  return new Call("variant_delete")
    .add("variant", "column", variant)
    .rest("paths", "text", paths, 1)
    .build({ since: "4.3" });
}

/**
 * The VARIANT without its null fields and, by default, null elements.
 * @param includeArrays Default: true.
 * @since Spark 4.3
 */
export function variant_strip_nulls<R extends string = never>(
  variant: ColumnOrName<R>,
  includeArrays?: ColumnOr<boolean, R>,
): Column<Variant | null, string, R> {
  return new Call("variant_strip_nulls")
    .add("variant", "column", variant)
    .add("includeArrays", "boolean", includeArrays ?? true)
    .build({ since: "4.3" });
}
