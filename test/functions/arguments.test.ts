import { inspect } from "node:util";
import { describe, expect, test } from "vitest";
import { InvalidInputError } from "../../src/errors.ts";
import * as F from "../../src/functions.ts";
import { expressionOf } from "../../src/sql/column.ts";
import { notesOf } from "../../src/sql/plan/notes.ts";
import { Window } from "../../src/sql/window.ts";

const [a, b] = [F.col("a"), F.col("b")];
/** Lets through what the compiler would stop, as plain JavaScript does. */
const loose = (value: unknown) => value as never;

describe("a mistake gets an error that names it", () => {
  test.for<[() => unknown, string]>([
    [() => loose(a) > 1, "Column<a> was used with a JavaScript operator"],
    [() => loose(a) + 1, ".plus()"],
    [() => -a, "JavaScript operator"],
    [() => a.and(loose(!b)), "and() needs a Column, not false. JavaScript's ===, !== and !"],
    [() => a.or(loose(Object.is(a, b))), "or() needs a Column, not false"],
    [() => F.when(loose(false), 1), "use .eq(), .neq() and .not()"],
    [() => F.count_if(loose(false)), "use .eq(), .neq() and .not()"],
    [() => a.eq(loose(undefined)), "For NULL, pass null"],
    [() => F.col(loose(undefined)), "col() needs a column name, not undefined"],
    [() => F.upper(loose(undefined)), "The argument `col` of upper() needs a Column or a column name"],
    [() => F.upper(loose(Promise.resolve(a))), "Is an await missing?"],
    [() => F.shiftleft(a, loose("b")), "`bits` of shiftleft() needs a number or a Column, not 'b'"],
    [() => F.regexp_replace(a, loose(/x/), ""), "`pattern` of regexp_replace() needs a string or a Column"],
    [() => F.percentile(a, loose(["0.5"])), "an array of numbers"],
    [() => F.to_json(a, loose({ nested: {} })), "an object of options"],
    [() => F.from_json(a, loose({ a: "int" })), "DDL text, a data type or a Column"],
    [() => F.greatest(a), "`cols` of greatest() needs at least 2, not 1"],
    [() => F.sha2(a, loose(255)), "224, 256, 384 or 512 bits, not 255"],
    [
      () => F.make_timestamp(...loose([1, 2, 3, 4])),
      "or a date and a time, and then perhaps a zone. It got 4",
    ],
    [() => F.transform(a, loose(b)), "`convert` of transform() needs a function"],
    [() => F.filter(a, () => loose(true)), "needs a Column as its result, not true"],
    [() => F.broadcast(loose(a)), "broadcast() needs a DataFrame"],
    [() => a.otherwise(1), "otherwise() must follow when()"],
    [() => F.when(a, 1).otherwise(2).when(b, 3), "before any otherwise()"],
    [() => a.alias(), "alias() needs a name"],
    [() => a.alias("x", loose(5)), "alias() needs a name, not 5"],
    [() => a.dropFields(), "at least one field name"],
    [() => a.cast(loose(Number)), 'a type, such as "int"'],
    [() => a.over(loose(Window)), "over() needs a WindowSpec"],
    [() => Window.rowsBetween(0.5, 1), "32-bit integer as its start, not 0.5"],
    [() => Window.rowsBetween(0, 2 ** 31), "32-bit integer as its end"],
    [
      () => Window.rangeBetween(Window.unboundedFollowing, 0),
      "Window.unboundedPreceding or a 64-bit integer",
    ],
    [() => Window.orderBy(loose(1)), "orderBy() needs a Column or a column name"],
  ])("%s", ([mistake, message]) => {
    expect(mistake).toThrow(InvalidInputError);
    expect(mistake).toThrow(message);
  });
});

test("a Column shows its expression", () => {
  const column = F.when(a.gt(1).and(b.isin(new Set(["x", null]))), F.upper(b))
    .cast("int")
    .alias("c");
  expect(String(column)).toBe("Column<CAST(when(((a > 1) and in(b, 'x', NULL)), upper(b)) AS int) AS c>");
  expect(inspect([a.desc()])).toBe("[ Column<a DESC> ]");
});

test("numbers stand for constants where PySpark would ask for lit()", () => {
  expect(F.left("a", 3).toString()).toBe(F.left(a, F.lit(3)).toString());
  expect(F.coalesce(["a", 0n]).toString()).toBe("Column<coalesce(a, 0n)>");
});

test("building on a Column or a WindowSpec leaves it as it was", () => {
  const [chain, window] = [F.when(a, 1), Window.partitionBy("a")];
  const snapshot = () => structuredClone([expressionOf(chain), expressionOf(F.rank().over(window))]);
  const before = snapshot();
  chain.when(b, 2).otherwise(3);
  window.partitionBy("b").orderBy("b").rowsBetween(0, 1);
  expect(snapshot()).toEqual(before);
});

test("each Column draws a seed of its own", () => {
  const texts = Array.from({ length: 100 }, () => F.uuid().toString());
  expect(new Set(texts).size).toBe(100);
});

test("a new function or argument marks its call, and not the Columns that it was given", () => {
  const needs = (column: typeof a | ReturnType<typeof F.expr>) => notesOf(expressionOf(column)).needs;
  expect(needs(F.upper(F.quote(a)))).toEqual({ feature: "F.quote", since: "4.1" });
  expect(needs(F.max_by(a, a, b))).toEqual({ feature: "F.max_by with `count`", since: "4.2" });
  expect(needs(a.try_cast("int"))).toEqual({ feature: "Column.try_cast", since: "4.0" });
  expect([needs(F.max_by(a, b)), needs(b)]).toEqual([undefined, undefined]);
});
