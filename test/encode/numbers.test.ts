import { Bool, Int8, Int16, Int32, Int64 } from "apache-arrow";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { formatDecimal } from "../../src/types/decimal.ts";
import {
  column,
  csvCells,
  DOUBLE,
  decimals,
  doubles,
  FLOAT,
  floats,
  integer,
  jsonCells,
  SEED,
  strings,
} from "./support.ts";

const many = <T>(arbitrary: fc.Arbitrary<T>) =>
  fc.array(arbitrary, { minLength: 1, maxLength: 200, size: "max" });
const digitsOf = (text: string) => text.replace(/e.*|\D/g, "").replace(/^0+|0+$/g, "");
const around = (limit: bigint) => [limit - 1n, limit, limit + 1n].flatMap((value) => [value, -value]);
const EDGES = [
  ...Array.from({ length: 39 }, (_, power) => 10n ** BigInt(power)),
  ...Array.from({ length: 127 }, (_, power) => 2n ** BigInt(power)),
].flatMap(around);

describe("integers", () => {
  test.each([
    [8, new Int8()],
    [16, new Int16()],
    [32, new Int32()],
    [64, new Int64()],
  ])("of %i bits keep every digit", (bits, type) => {
    const check = (values: bigint[]) => {
      const data = column(bits === 64 ? values : values.map(Number), type);
      expect(csvCells(data, integer(bits))).toEqual(values.map(String));
      expect(jsonCells(data, integer(bits)).map((cell) => String(JSON.parse(cell)))).toEqual(
        values.map(String),
      );
    };
    check(EDGES.filter((value) => BigInt.asIntN(bits, value) === value));
    const limit = 2n ** BigInt(bits - 1);
    fc.assert(fc.property(many(fc.bigInt(-limit, limit - 1n)), check), SEED);
  });

  test("narrow up to the very limit of the column", () => {
    expect(csvCells(column([-128n, 127n], new Int64()), integer(8))).toEqual(["-128", "127"]);
    expect(() => csvCells(column([128n], new Int64()), integer(8))).toThrow("Cannot write 128 to column `v`");
    expect(csvCells(decimals([2n ** 63n - 1n], 38, 0), integer(64))).toEqual(["9223372036854775807"]);
    expect(() => csvCells(decimals([2n ** 63n], 38, 0), integer(64))).toThrow("outside the range");
  });

  test("booleans are 1 and 0, at any offset of a slice", () => {
    const values = Array.from({ length: 30 }, (_, index) => (index % 5 === 0 ? null : index % 3 === 0));
    const expected = values.map((value) => (value === null ? "\\N" : String(Number(value))));
    expect(csvCells(column(values, new Bool()).slice(11, 13), { kind: "boolean" })).toEqual(
      expected.slice(11, 24),
    );
  });
});

test("decimals keep every digit at every scale", () => {
  const check = (values: bigint[], scale: number) => {
    const [data, target] = [decimals(values, 38, scale), { kind: "decimal", precision: 38, scale } as const];
    const expected = values.map((value) => formatDecimal(value, scale));
    expect(csvCells(data, target)).toEqual(expected);
    expect(jsonCells(data, target).map((cell) => cell.replaceAll('"', ""))).toEqual(expected);
  };
  const limit = 10n ** 38n - 1n;
  for (let scale = 0; scale <= 38; scale++)
    check(
      EDGES.filter((value) => value <= limit && value >= -limit),
      scale,
    );
  fc.assert(fc.property(many(fc.bigInt(-limit, limit)), fc.integer({ min: 0, max: 38 }), check), SEED);
});

describe("floating point", () => {
  const everyday = fc
    .tuple(fc.bigInt(0n, 2n ** 53n), fc.integer({ min: -25, max: 3 }), fc.integer({ min: 1, max: 17 }))
    .map(([digits, exponent, length]) => Number((Number(digits) * 10 ** exponent).toPrecision(length)));
  const neighbours = (value: number) => [-2, -1, 0, 1, 2].map((step) => value * (1 + step * 2 ** -53));
  const powers = Array.from({ length: 80 }, (_, power) => [2 ** (power - 25), Number(`1e${power - 25}`)]);

  test("a double is the shortest text that reads back as it", () => {
    const check = (values: number[]) => {
      const cells = csvCells(doubles(values), DOUBLE);
      expect(cells.map(Number)).toEqual(values);
      expect(cells.map((cell) => digitsOf(cell).length)).toEqual(
        values.map((value) => digitsOf(`${value}`).length),
      );
      expect(jsonCells(doubles(values), DOUBLE).map((cell) => Number(JSON.parse(cell)))).toEqual(values);
    };
    check(powers.flat().flatMap(neighbours));
    fc.assert(
      fc.property(
        many(
          fc.oneof(
            everyday,
            everyday.map((value) => -value),
            fc.double(),
          ),
        ),
        check,
      ),
      SEED,
    );
  });

  test("a float reads back as itself, in a FLOAT and in a DOUBLE", () => {
    const check = (values: number[]) => {
      const exact = values.map(Math.fround);
      expect(csvCells(floats(values), FLOAT).map((cell) => Math.fround(Number(cell)))).toEqual(exact);
      expect(csvCells(floats(values), DOUBLE).map(Number)).toEqual(exact);
    };
    check(powers.flat());
    fc.assert(fc.property(many(fc.oneof(everyday, fc.float())), check), SEED);
    expect(csvCells(floats([0.1, 1234.567, 3.4028234663852886e38]), FLOAT)).toEqual([
      "0.1",
      "1234.567",
      "3.4028234663852886e+38",
    ]);
  });

  test("JSON gets no token that a parser would take for a huge integer, or for plain zero", () => {
    const cells = jsonCells(doubles([-0, 1e20, Number.NaN, Number.NEGATIVE_INFINITY]), DOUBLE);
    expect(cells).toEqual(["-0.0", "1e+20", '"NaN"', '"-Infinity"']);
  });
});

describe("a number of another type", () => {
  const MONEY = { kind: "decimal", precision: 5, scale: 2 } as const;

  test.each([
    ["a double beyond 2^53", doubles([2 ** 60, -0]), integer(64), ["1152921504606846976", "0"]],
    ["a whole double", doubles([2, -1e9]), integer(32), ["2", "-1000000000"]],
    ["text", strings([" +7 ", "1e3", "2.00", "-0"]), integer(32), ["7", "1000", "2", "0"]],
    ["a 128-bit integer", strings([`${-(2n ** 127n)}`]), integer(128), [`${-(2n ** 127n)}`]],
    ["a double", doubles([0.1, -999.99]), MONEY, ["0.1", "-999.99"]],
    ["a wider decimal", decimals([12_500n], 20, 4), MONEY, ["1.25"]],
    ["words", strings(["TRUE", "false", "1"]), { kind: "boolean" }, ["1", "0", "1"]],
    [
      "a short double",
      doubles([0.1, 1e-30]),
      FLOAT,
      [expect.stringMatching(/^(0.1|1e-1)$/), "1.0000000031710769e-30"],
    ],
  ])("is taken when it fits: %s", (_, data, target, expected) => {
    expect(csvCells(data, target, { onRounded: (value) => expect.unreachable(value) })).toEqual(expected);
  });

  test.each([
    [doubles([1.9]), integer(32), "1.9 to column `v`: it is not a whole number"],
    [strings(["1.9"]), integer(32), '"1.9" to column `v`: it is not a whole number'],
    [strings([""]), integer(32), "not a finite number"],
    [strings(["1e999999999"]), integer(64), "outside the range"],
    [strings([`${2n ** 127n}`]), integer(128), "outside the range"],
    [doubles([Number.NaN]), MONEY, "NaN to column `v`"],
    [doubles([999.995]), MONEY, "more than 3 digits before the point"],
    [column([1000], new Int32()), MONEY, "more than 3 digits before the point"],
    [column([2], new Int32()), { kind: "boolean" }, "not true, false, 1 or 0"],
    [column([true], new Bool()), { kind: "decimal", precision: 2, scale: 2 }, "Cannot write true"],
    [doubles([2 ** 31]), integer(32), "outside the range"],
    [doubles([1e39]), FLOAT, "too large for a FLOAT"],
    [doubles([Number.POSITIVE_INFINITY]), { kind: "double", finiteOnly: true }, "only finite numbers"],
  ])("is refused when it does not: case %#", (data, target, message) => {
    expect(() => csvCells(data, target)).toThrow(message);
  });

  test.each([
    [decimals([-12_350n], 10, 4), MONEY, "-1.2350", -1.24],
    [doubles([0.1 + 0.2]), MONEY, "0.30000000000000004", 0.3],
    [column([2n ** 53n + 1n], new Int64()), DOUBLE, "9007199254740993", 2 ** 53],
    [doubles([1 / 3]), FLOAT, String(1 / 3), 0.33333334],
    [doubles([1e-60]), FLOAT, "1e-60", 0],
  ])("is reported when it is rounded: case %#", (data, target, given, stored) => {
    const reported = [];
    const cells = csvCells(data, target, { onRounded: (value) => reported.push(value) });
    expect([reported, cells.map(Number)]).toEqual([[given], [stored]]);
  });

  test("is marked, not cut, when the user leaves bad values to the server", () => {
    expect(csvCells(doubles([1, 1.9]), integer(32), { lenient: true })).toEqual(["1", "?1.9"]);
    expect(jsonCells(strings(['"', "\\N"]), integer(32), { lenient: true })).toEqual(['"?\\""', '"?\\\\N"']);
  });
});
