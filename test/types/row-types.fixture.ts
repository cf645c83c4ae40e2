// Compiled by row-types.test.ts, never run.
import type { Dictionary, Float64, Int64, Table, Utf8 } from "apache-arrow";
import type { Temporal } from "temporal-polyfill";
import type { LocalData, LocalRow, LocalSchema } from "../../src/sql/local-data-types.ts";
import type { StructType } from "../../src/types/data-type.ts";
import { DataTypes as T } from "../../src/types/data-types.ts";
import type { InputRowOf, RowOf, ValueOf } from "../../src/types/row-types.ts";
import type { Row, Value } from "../../src/types/values.ts";
import type { Variant } from "../../src/types/variant.ts";

type Equal<A, B> = (<X>() => X extends A ? 1 : 2) extends <X>() => X extends B ? 1 : 2 ? true : false;
declare function same<Actual, Expected>(...proof: Equal<Actual, Expected> extends true ? [] : [Actual]): void;
declare function rowOf<Data extends LocalData<Schema>, const Schema extends LocalSchema = undefined>(
  data: Data,
  schema?: Schema,
): LocalRow<Data, Schema>;

same<RowOf<"id INT, tags ARRAY<STRING> NOT NULL">, { id: number | null; tags: (string | null)[] }>();
same<
  RowOf<"\n  `a, ``b` : decimal( 10, 2 ) not null COMMENT 'x, \\'y<',\n  date Date\n">,
  { "a, `b": string; date: Temporal.PlainDate | null }
>();
same<
  RowOf<"struct<m:map<long,struct<z int not null,v variant>>>">,
  { m: Map<bigint, { z: number; v: Variant | null } | null> | null }
>();
same<
  RowOf<"a INTERVAL DAY TO SECOND NOT NULL, b TIMESTAMP WITHOUT TIME ZONE NOT NULL, c STRING COLLATE de NOT NULL">,
  { a: Temporal.Duration; b: Temporal.PlainDateTime; c: string }
>();
same<ValueOf<"timestamp">, Temporal.Instant>();
same<ValueOf<"varchar(3)">, string>();
same<ValueOf<typeof T.bigint>, bigint>();

const built = T.struct([T.field("id", T.int, false), T.field("list", T.array(T.decimal(5, 2), false))]);
same<RowOf<typeof built>, { id: number; list: string[] | null }>();

// What the compiler cannot read is untyped, never an error.
type Ten<Name extends string> =
  `${Name}0 INT, ${Name}1 INT, ${Name}2 INT, ${Name}3 INT, ${Name}4 INT, ${Name}5 INT, ${Name}6 INT, ${Name}7 INT, ${Name}8 INT, ${Name}9 INT`;
type Fifty<Name extends string> =
  `${Ten<`${Name}a`>}, ${Ten<`${Name}b`>}, ${Ten<`${Name}c`>}, ${Ten<`${Name}d`>}, ${Ten<`${Name}e`>}`;
type Many<Name extends string> =
  `${Fifty<`${Name}a`>}, ${Fifty<`${Name}b`>}, ${Fifty<`${Name}c`>}, ${Fifty<`${Name}d`>}`;
type Deep<Inner extends string> = `STRUCT<a: ARRAY<MAP<INT, ${Inner}>>>`;
same<RowOf<Many<"x">>["xde9"], number | null>();
same<RowOf<`${Many<"x">}, ${Many<"y">}`>, Row>();
same<keyof RowOf<`v ${Deep<Deep<"INT">>}`>, "v">();
same<RowOf<`v ${Deep<Deep<Deep<Deep<"INT">>>>}`>, Row>();
same<RowOf<string>, Row>();
same<RowOf<`id ${string}`>, Row>();
same<RowOf<`${string} INT`>, Row>();
same<RowOf<`id INT, ${string}`>, Row>();
same<RowOf<StructType>, Row>();
same<RowOf<"id INTT">, Row>();
same<RowOf<"id INT, id STRING">, Row>();
same<ValueOf<string>, Value>();

type Accepts<Input> = Input extends InputRowOf<"id BIGINT NOT NULL, name STRING"> ? true : false;
same<
  Accepts<[1, "a"] | readonly [1n, null] | { id: number } | (string | number)[] | Record<string, unknown>>,
  true
>();
same<Accepts<["a", 1] | [1] | [null, "a"] | { name: string } | { id: string } | boolean[] | number>, false>();

const widened = [[1, "a"]];
interface Event {
  readonly kind: "a" | "b";
  at: Date;
  note?: string;
  nested: { ids: readonly bigint[] };
}
declare const events: readonly Event[];
declare const untyped: Row[];
declare const ddl: string;
declare const table: Table<{ a: Float64; b: Dictionary<Utf8>; c: Int64 }>;
declare const anyTable: Table;

const rows = {
  declared: rowOf(
    [
      [1, "a"],
      [2, null],
    ],
    "id INT NOT NULL, name STRING",
  ),
  widened: rowOf(widened, "id INT NOT NULL, name STRING"),
  empty: rowOf([], "id INT NOT NULL, name STRING"),
  named: rowOf(
    [
      [1, "a"],
      [2, null],
    ],
    ["id", "name"],
  ),
  objects: rowOf([{ id: 1, name: "a" }, { id: 2 }]),
  events: rowOf(events),
  untyped: rowOf(untyped),
  untypedDeclared: rowOf(untyped, "id INT NOT NULL, name STRING"),
  runTime: rowOf(widened, ddl),
  table: rowOf(table),
  anyTable: rowOf(anyTable),
};
type Rows = typeof rows;
type Person = { id: number; name: string | null };
same<Rows["declared" | "widened" | "empty" | "untypedDeclared"], Person>();
same<Rows["named"], Person>();
same<Rows["objects"], Person>();
same<
  Rows["events"],
  { kind: string; at: Temporal.Instant; note: string | null; nested: { ids: bigint[] } }
>();
same<Rows["untyped" | "runTime" | "anyTable"], Row>();
same<Rows["table"], { a: number | null; b: string | null; c: bigint | null }>();
