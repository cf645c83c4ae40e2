import { DataTypes } from "../../../src/types/data-types.ts";
import { type CallGroup, withNullRow } from "./group.ts";

const from = withNullRow({
  json: [`'{"a": 1, "b": [1.5, null], "c": null}'`, `'{"a": 9007199254740993, "b": []}'`],
  loose: ["'{a: 1}'", "'[1, 2]'"],
  csv: ["'1,x'", "'2;y'"],
  xml: ["'<r><a>1</a><b>2.5</b><b>3</b></r>'", "'<r id=\"7\"><a>-4</a></r>'"],
  row: ["named_struct('a', 1, 'd', DATE'2024-02-29')", "named_struct('a', NULL, 'd', DATE'1970-01-01')"],
  n: ["2", "1"],
  path: ["'$.a'", "'$.b'"],
});
const schema = DataTypes.struct([DataTypes.field("a", DataTypes.bigint)]);
const VECTOR = { type: "udt", class: "org.apache.spark.ml.linalg.VectorUDT", pyClass: "", sqlType: "int" };
const VECTOR_SCHEMA = { type: "struct", fields: [{ name: "v", type: VECTOR, nullable: true, metadata: {} }] };
const POINT = "X'0101000000000000000000F03F0000000000000040'";

export const formatCalls: CallGroup[] = [
  {
    name: "JSON and CSV",
    from,
    calls: ({ F, dataType }) => [
      ...[F.from_json("json", "a BIGINT, b ARRAY<DOUBLE>"), F.from_json("json", dataType(schema))],
      ...[
        F.from_json("loose", "a INT", { allowUnquotedFieldNames: true }),
        F.from_json("json", F.lit("a STRING")),
      ],
      ...[F.to_json("row"), F.to_json("row", { dateFormat: "dd.MM.yyyy", ignoreNullFields: false })],
      ...[F.schema_of_json('{"a": [1]}'), F.schema_of_json("{a: 1}", { allowUnquotedFieldNames: "true" })],
      ...[F.get_json_object("json", "$.b[0]"), F.json_array_length("loose"), F.json_object_keys("json")],
      ...[F.from_csv("csv", "a INT, b STRING"), F.from_csv("csv", "a INT, b STRING", { sep: ";" })],
      ...[
        F.to_csv("row"),
        F.to_csv("row", { sep: "|" }),
        F.schema_of_csv("1,a"),
        F.schema_of_csv("1;a", { sep: ";" }),
      ],
    ],
  },
  {
    name: "XML",
    from,
    calls: ({ F, dataType }) => {
      const [a, b] = [F.lit("r/a"), F.lit("sum(r/b)")];
      return [
        ...[F.from_xml("xml", dataType(schema)), F.from_xml("xml", "at_id INT", { attributePrefix: "at_" })],
        ...[F.to_xml("row"), F.to_xml("row", { rowTag: "r" }), F.schema_of_xml("<r><a>1</a></r>")],
        F.schema_of_xml('<r id="1"><a>1</a></r>', { excludeAttribute: true }),
        ...[
          F.xpath("xml", F.lit("r/b/text()")),
          F.xpath_boolean("xml", F.lit("r/b")),
          F.xpath_string("xml", a),
        ],
        ...[F.xpath_short("xml", a), F.xpath_int("xml", a), F.xpath_long("xml", a)],
        ...[F.xpath_float("xml", b), F.xpath_double("xml", b), F.xpath_number("xml", b)],
      ];
    },
  },
  {
    name: "variants",
    since: "4.0",
    from: `SELECT *, parse_json(json) AS v FROM (${from})`,
    calls: ({ F }) => [
      ...[
        F.parse_json("json"),
        F.try_parse_json("loose"),
        F.to_variant_object("row"),
        F.is_variant_null("v"),
      ],
      ...[F.is_valid_variant("v"), F.schema_of_variant("v"), F.variant_get("v", "$.a", "bigint")],
      ...[F.try_variant_get("v", "$.a", "int"), F.try_variant_get("v", F.col("path"), "string")],
      ...[
        F.variant_set("v", "$.z", "n"),
        F.variant_set("v", "$.z", "n", false),
        F.try_variant_set("v", "$.a.z", "n"),
      ],
      ...[F.try_variant_set("v", F.col("path"), "n", false), F.variant_insert("v", "$.z", "n")],
      ...[F.try_variant_insert("v", "$.a", "n"), F.variant_array_append("v", "$.b", "n")],
      ...[
        F.try_variant_array_append("v", "$.a", "n"),
        F.variant_delete("v", "$.a"),
        F.variant_delete("v", "$.a", "$.c"),
      ],
      ...[F.variant_strip_nulls("v"), F.variant_strip_nulls("v", false)],
    ],
  },
  {
    name: "shapes",
    from: `SELECT ${POINT} AS wkb`,
    calls: ({ F }) => [
      ...[F.st_geomfromwkb("wkb"), F.st_geomfromwkb("wkb", 3857), F.st_geogfromwkb("wkb")],
      ...[F.st_asbinary(F.st_geomfromwkb("wkb")), F.st_asbinary(F.st_geogfromwkb("wkb"), "XDR")],
      ...[F.st_srid(F.st_geogfromwkb("wkb")), F.st_setsrid(F.st_geomfromwkb("wkb"), 4326)],
    ],
  },
  {
    name: "user-defined types",
    from: `SELECT '{"v": {"type": 1, "values": [1.5, 2]}}' AS json`,
    calls: ({ F }) => [F.unwrap_udt(F.from_json("json", JSON.stringify(VECTOR_SCHEMA)).getField("v"))],
  },
  {
    name: "the session and the runtime",
    from: "SELECT id, string(id) AS s FROM range(0, 4, 1, 2)",
    calls: ({ F }) => {
      const [integer, parse] = [F.lit("java.lang.Integer"), F.lit("parseInt")];
      return [
        ...[F.current_catalog(), F.current_database(), F.current_schema(), F.current_path(), F.version()],
        ...[F.input_file_name(), F.input_file_block_start(), F.input_file_block_length(), F.typeof("id")],
        ...[F.monotonically_increasing_id(), F.spark_partition_id()],
        ...[F.current_user().isNull(), F.user().eq(F.current_user()), F.session_user().eq(F.user())],
        ...[
          F.reflect(integer, parse, "s"),
          F.java_method(integer, parse, "s"),
          F.try_reflect(integer, parse, F.lit("x")),
        ],
        ...[F.assert_true(F.col("id").geq(0)).alias("holds"), F.assert_true(F.col("id").lt(9), "too large")],
        F.when(F.col("id").gt(9), F.raise_error("too large")).otherwise(1),
      ];
    },
  },
];
