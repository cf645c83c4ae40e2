import { expect, test } from "vitest";
import { findReferences } from "../../src/sql/connector-tables/references.ts";
import { StatementText } from "../../src/sql/connector-tables/statement-text.ts";
import { tokenize } from "../../src/sql/connector-tables/tokens.ts";

test.each([
  ["a /* b /* c */ d */ e -- f\n g;;", ["a", "e", "g"]],
  [
    String.raw`'a\'b' "c\\d\u00e9\101\n" r'e\n' 'f''g' '--' "/*"`,
    ["a'b", "c\\déA\n", "e\\n", "f'g", "--", "/*"],
  ],
  ["`a``b`.`'`", ["a`b", ".", "'"]],
  ["? :name x::int v:field ?", ["0", "name", "x", ":", ":", "int", "v", ":", "field", "1"]],
])("%s is split as Spark splits it", (text, values) => {
  const { items, isBalanced } = tokenize(text);
  expect(items.map(({ value }) => value)).toEqual(values);
  expect(isBalanced).toBe(true);
});

test.each(["a 'b", "a `b", "a /* /* */", "(a", "a)"])("%s is not balanced", (text) => {
  expect(tokenize(text).isBalanced).toBe(false);
});

test.each([
  ["SELECT a, b FROM t1 x, d.t2 JOIN `c`.d.t3 AS y ON x.a = y.a, t4 ORDER BY a, b", "t1 d.t2 c.d.t3 t4"],
  ["WITH t AS (SELECT * FROM t), u (a) AS (TABLE t) SELECT * FROM T, u, d.t", "t d.t"],
  ["SELECT * FROM (WITH t AS (SELECT 1) SELECT * FROM t), t", "t"],
  ["WITH RECURSIVE t AS (SELECT 1 UNION ALL SELECT * FROM t) SELECT * FROM t", ""],
  ["SELECT extract(year FROM d), trim(' ' FROM (SELECT s FROM u)), a IS DISTINCT FROM b FROM t", "u t"],
  ["SELECT * FROM VALUES (a), (b) AS v(x), t, range(3), LATERAL (SELECT * FROM u)", "t u"],
  ["SELECT * FROM t LATERAL VIEW explode(m) e AS k, v WHERE k IN (SELECT k FROM u)", "t u"],
  ["SELECT * FROM (t JOIN u USING (a, b)) GROUP BY a, b UNION TABLE v", "t u v"],
  ["SELECT x.from, 'FROM a', table AS b /* FROM c */ FROM IDENTIFIER('d.t')", "d.t"],
  ["MERGE INTO x USING t ON a = b WHEN MATCHED THEN UPDATE SET c = 1, d = 2", "t"],
])("%s reads the tables %s", (text, names) => {
  const { tables } = findReferences(new StatementText(text, {}).cursor());
  expect(tables.map(({ parts }) => parts.join(".")).join(" ")).toBe(names);
});
