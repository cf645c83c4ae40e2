import { expect, test } from "vitest";
import { compileExpressions } from "../support/compile.ts";

const PRELUDE = `
import { type Column, type DataFrame, Window } from "../src/sql/index.ts";
import * as F from "../src/functions.ts";
declare const people: DataFrame<{ id: number; name: string }>, names: string[], number: number;
declare function valueOf<Value>(column: Column<Value>): Value;
`;

const VALUE_TYPES = {
  'F.upper("name")': "string | null",
  'F.count("*")': "bigint",
  'F.rank().over(Window.orderBy("id"))': "number",
  'F.split("name", ",")': "(string | null)[] | null",
  'F.typeof("id")': "string",
  'F.sum("id")': "unknown",
  'F.sum("id").cast("bigint")': "bigint | null",
  'F.col("id").gt(1).alias("big")': "boolean | null",
  "F.lit(7)": "number",
  "F.lit(0.5)": "number",
  "F.lit(3_000_000_000)": "number | bigint",
  "F.lit(number)": "number | bigint",
};

const ACCEPTED = [
  '(() => { let test = F.col("id").gt(1); test = test.and(F.col("name").isNull()); return test; })()',
  "(() => { let test = F.lit(true); for (const name of names) test = test.and(F.isnull(name)); })()",
  '(() => { let column: Column = F.col("name"); column = F.trim(column).alias("x"); })()',
  "names.map(F.col).reduce((left, right) => left.plus(right))",
  "people.select(names.map((name) => F.max(name).alias(name)))",
  'people.select(F.concat_ws("any text", F.col("name"), "id"), F.array(...names), F.array(names))',
  'people.select(F.col("name").eq("any text"), F.col("name.first"), F.expr("anything"), F.col("other").outer())',
  'people.select(F.transform("name", (letter, index) => letter.plus(index)), F.coalesce("id", 0))',
  'people.select(F.when(F.col("id").gt(1), "any text").otherwise(F.col("name")), F.lit(F.col("id")))',
  'F.broadcast(people).where(F.col("id").isin(people.select("id")))',
];

const REFUSED = {
  'people.select(F.length("nmae"))': "There is no column named nmae",
  'people.select(F.concat("name", "nmae"))': "There is no column named nmae",
  'people.select(F.col("id").plus(F.abs(F.col("di"))).alias("x"))': "There is no column named di",
  'F.col("id") > 1': "Operator '>' cannot be applied",
  'F.col("id").and(!F.col("name").isNull())': "is not assignable",
  'F.shiftleft("id", "name")': "is not assignable",
  'F.date_format("id")': "Expected 2 arguments",
  'F.filter("id", (id) => true)': "is not assignable",
};

const typed = Object.entries(VALUE_TYPES).map(([column, type]) => [`valueOf(${column})`, type] as const);
const compiled = compileExpressions(PRELUDE, [
  ...typed.map(([code]) => code),
  ...ACCEPTED,
  ...Object.keys(REFUSED),
]);

test.for(typed)("%s is %s", ([code, type]) => {
  expect(compiled.get(code)).toEqual({ type, errors: [] });
});

test.for(ACCEPTED)("compiles: %s", (code) => {
  expect(compiled.get(code)?.errors).toEqual([]);
});

test.for(Object.entries(REFUSED))("does not compile: %s", ([code, message]) => {
  expect(compiled.get(code)?.errors.join()).toContain(message);
});
