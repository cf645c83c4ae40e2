// Generated from scripts/functions/signatures.txt. Do not edit.
import type { DataType } from "../../../types/data-type.ts";
import type { Column } from "../../column.ts";
import type { ColumnOrName } from "../../column-types.ts";
import type { ColumnOr, FormatOptions, List } from "../argument-types.ts";
import { Call } from "../call.ts";

/** Reads one line of CSV as a struct. @since Spark 3.0 */
export function from_csv<R extends string = never>(
  col: ColumnOrName<R>,
  schema: ColumnOr<string, R>,
  options?: FormatOptions,
): Column<unknown, string, R> {
  return new Call("from_csv")
    .add("col", "column", col)
    .add("schema", "text", schema)
    .optional("options", "options", options)
    .build();
}

/** Writes a struct as one line of CSV. @since Spark 3.0 */
export function to_csv<R extends string = never>(
  col: ColumnOrName<R>,
  options?: FormatOptions,
): Column<string | null, string, R> {
  return new Call("to_csv").add("col", "column", col).optional("options", "options", options).build();
}

/** The DDL type that Spark infers from a line of CSV. @since Spark 3.0 */
export function schema_of_csv<R extends string = never>(
  sample: ColumnOr<string, R>,
  options?: FormatOptions,
): Column<string | null, string, R> {
  return new Call("schema_of_csv")
    .add("sample", "text", sample)
    .optional("options", "options", options)
    .build();
}

/** Reads JSON text as a struct, array or map. @since Spark 2.1 */
export function from_json<R extends string = never>(
  col: ColumnOrName<R>,
  schema: ColumnOr<string | DataType, R>,
  options?: FormatOptions,
): Column<unknown, string, R> {
  return new Call("from_json")
    .add("col", "column", col)
    .add("schema", "schema", schema)
    .optional("options", "options", options)
    .build();
}

/** Writes a struct, array, map or variant as JSON text. @since Spark 2.1 */
export function to_json<R extends string = never>(
  col: ColumnOrName<R>,
  options?: FormatOptions,
): Column<string | null, string, R> {
  return new Call("to_json").add("col", "column", col).optional("options", "options", options).build();
}

/** The DDL type that Spark infers from JSON text. @since Spark 2.4 */
export function schema_of_json<R extends string = never>(
  sample: ColumnOr<string, R>,
  options?: FormatOptions,
): Column<string | null, string, R> {
  return new Call("schema_of_json")
    .add("sample", "text", sample)
    .optional("options", "options", options)
    .build();
}

/** The part of JSON text at a path, such as `$.a[0]`. @since Spark 1.6 */
export function get_json_object<R extends string = never>(
  col: ColumnOrName<R>,
  path: ColumnOr<string, R>,
): Column<string | null, string, R> {
  return new Call("get_json_object").add("col", "column", col).add("path", "text", path).build();
}

/** How many elements a JSON array has. @since Spark 3.5 */
export function json_array_length<R extends string = never>(
  col: ColumnOrName<R>,
): Column<number | null, string, R> {
  return new Call("json_array_length").add("col", "column", col).build();
}

/** The top-level keys of a JSON object. @since Spark 3.5 */
export function json_object_keys<R extends string = never>(
  col: ColumnOrName<R>,
): Column<(string | null)[] | null, string, R> {
  return new Call("json_object_keys").add("col", "column", col).build();
}

/** A column for each of these top-level keys of a JSON object. @since Spark 1.6 */
export function json_tuple<R extends string = never>(
  col: ColumnOrName<R>,
  ...keys: List<ColumnOr<string, R>>
): Column<unknown, string, R> {
  return new Call("json_tuple").add("col", "column", col).rest("keys", "text", keys, 1).build();
}

/** Reads an XML element as a struct. @since Spark 4.0 */
export function from_xml<R extends string = never>(
  col: ColumnOrName<R>,
  schema: ColumnOr<string | DataType, R>,
  options?: FormatOptions,
): Column<unknown, string, R> {
  return new Call("from_xml")
    .add("col", "column", col)
    .add("schema", "schema", schema)
    .optional("options", "options", options)
    .build({ since: "4.0" });
}

/** Writes a struct as an XML element. @since Spark 4.0 */
export function to_xml<R extends string = never>(
  col: ColumnOrName<R>,
  options?: FormatOptions,
): Column<string | null, string, R> {
  return new Call("to_xml")
    .add("col", "column", col)
    .optional("options", "options", options)
    .build({ since: "4.0" });
}

/** The DDL type that Spark infers from an XML element. @since Spark 4.0 */
export function schema_of_xml<R extends string = never>(
  sample: ColumnOr<string, R>,
  options?: FormatOptions,
): Column<string | null, string, R> {
  return new Call("schema_of_xml")
    .add("sample", "text", sample)
    .optional("options", "options", options)
    .build({ since: "4.0" });
}

/** The text of every node that an XPath selects. @since Spark 3.5 */
export function xpath<R extends string = never>(
  xml: ColumnOrName<R>,
  path: ColumnOrName<R>,
): Column<(string | null)[] | null, string, R> {
  return new Call("xpath").add("xml", "column", xml).add("path", "column", path).build();
}

/** Whether an XPath is true or selects a node. @since Spark 3.5 */
export function xpath_boolean<R extends string = never>(
  xml: ColumnOrName<R>,
  path: ColumnOrName<R>,
): Column<boolean | null, string, R> {
  return new Call("xpath_boolean").add("xml", "column", xml).add("path", "column", path).build();
}

/** The text of the first node that an XPath selects. @since Spark 3.5 */
export function xpath_string<R extends string = never>(
  xml: ColumnOrName<R>,
  path: ColumnOrName<R>,
): Column<string | null, string, R> {
  return new Call("xpath_string").add("xml", "column", xml).add("path", "column", path).build();
}

/** An XPath's result as a SMALLINT. @since Spark 3.5 */
export function xpath_short<R extends string = never>(
  xml: ColumnOrName<R>,
  path: ColumnOrName<R>,
): Column<number | null, string, R> {
  return new Call("xpath_short").add("xml", "column", xml).add("path", "column", path).build();
}

/** An XPath's result as an INT. @since Spark 3.5 */
export function xpath_int<R extends string = never>(
  xml: ColumnOrName<R>,
  path: ColumnOrName<R>,
): Column<number | null, string, R> {
  return new Call("xpath_int").add("xml", "column", xml).add("path", "column", path).build();
}

/** An XPath's result as a BIGINT. @since Spark 3.5 */
export function xpath_long<R extends string = never>(
  xml: ColumnOrName<R>,
  path: ColumnOrName<R>,
): Column<bigint | null, string, R> {
  return new Call("xpath_long").add("xml", "column", xml).add("path", "column", path).build();
}

/** An XPath's result as a FLOAT. @since Spark 3.5 */
export function xpath_float<R extends string = never>(
  xml: ColumnOrName<R>,
  path: ColumnOrName<R>,
): Column<number | null, string, R> {
  return new Call("xpath_float").add("xml", "column", xml).add("path", "column", path).build();
}

/** An XPath's result as a DOUBLE. @since Spark 3.5 */
export function xpath_double<R extends string = never>(
  xml: ColumnOrName<R>,
  path: ColumnOrName<R>,
): Column<number | null, string, R> {
  return new Call("xpath_double").add("xml", "column", xml).add("path", "column", path).build();
}

/** An XPath's result, like `xpath_double`. @since Spark 3.5 */
export function xpath_number<R extends string = never>(
  xml: ColumnOrName<R>,
  path: ColumnOrName<R>,
): Column<number | null, string, R> {
  return new Call("xpath_number").add("xml", "column", xml).add("path", "column", path).build();
}
