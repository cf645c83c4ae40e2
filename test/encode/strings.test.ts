import { Binary, LargeUtf8 } from "apache-arrow";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { column, csvCells, jsonCells, rawStrings, SEED, strings, TEXT } from "./support.ts";

const awkward = fc.constantFrom(
  '"',
  "\\",
  "\n",
  "\t",
  "\0",
  "\x7f",
  " ",
  "!",
  "#",
  "a",
  "é",
  "城",
  "😀",
  "\u2028",
);
const text = fc.oneof(
  fc.string({ unit: awkward, maxLength: 400, size: "max" }),
  fc.string({ unit: awkward }),
  fc.string(),
);
const texts = fc.array(fc.option(text), { minLength: 1 });

test("strings keep their bytes, with small and with large offsets", () => {
  const check = (values: (string | null)[], large: boolean) => {
    const data = large ? column(values, new LargeUtf8()) : strings(values);
    expect(csvCells(data, TEXT)).toEqual(values.map((value) => value ?? "\\N"));
    expect(jsonCells(data, TEXT)).toEqual(values.map((value) => JSON.stringify(value)));
  };
  fc.assert(fc.property(texts, fc.boolean(), check), { ...SEED, numRuns: 300 });
});

test("each character that JSON escapes is found at each position", () => {
  const values = Array.from(
    { length: 128 * 9 },
    (_, n) => `${"é".repeat(n % 2)}${"x".repeat(n % 9)}${String.fromCharCode(n / 9)}yyyyy`,
  );
  expect(jsonCells(strings(values), TEXT)).toEqual(values.map((value) => JSON.stringify(value)));
});

test("a 10 MB string that grows sixfold when escaped arrives, and so do its neighbours", () => {
  const values = ["before", "\x01".repeat(5 << 20) + "z".repeat(5 << 20), "after"];
  expect(
    jsonCells(strings(values), TEXT).join() === values.map((value) => JSON.stringify(value)).join(),
  ).toBe(true);
  expect(csvCells(strings(values), TEXT).join() === values.join()).toBe(true);
});

test("bytes are base64", () => {
  const check = (values: Uint8Array[]) => {
    const cells = csvCells(column(values, new Binary()), { kind: "binary", maxBytes: 400 });
    expect(cells).toEqual(values.map((value) => Buffer.from(value).toString("base64")));
  };
  fc.assert(
    fc.property(fc.array(fc.uint8Array({ maxLength: 400, size: "max" }), { minLength: 1 }), check),
    SEED,
  );
});

test.each([8, 5000])("a limit of %i counts bytes", (maxBytes) => {
  const full = "😀".repeat(maxBytes / 4);
  const values = (last: string) => strings([...Array(70).fill("a"), last]);
  expect(csvCells(values(full), { kind: "text", maxBytes }).at(-1)).toBe(full);
  expect(() => csvCells(values(`${full}a`), { kind: "text", maxBytes })).toThrow(
    `it takes ${maxBytes + 1} bytes`,
  );
});

test("invalid UTF-8 is refused, also where two broken values join into a valid character", () => {
  expect(() => jsonCells(rawStrings([Uint8Array.of(0x61, 0xff)]), TEXT)).toThrow(
    "the bytes 0x61ff to column `v`",
  );
  expect(() => csvCells(rawStrings([Uint8Array.of(0xc3), Uint8Array.of(0xa9)]), TEXT)).toThrow(
    "not valid UTF-8",
  );
});

describe("a JSON column", () => {
  const JSON_TARGET = { kind: "json" } as const;

  test("takes JSON text as its value, on one line", () => {
    const check = (value: unknown) => {
      const data = strings([` ${JSON.stringify(value, null, "\t")}\r\n`]);
      expect(jsonCells(data, JSON_TARGET)).toEqual([JSON.stringify(value)]);
    };
    fc.assert(fc.property(fc.jsonValue({ stringUnit: "binary" }), check), SEED);
  });

  test("tells JSON from other text as JSON.parse does", () => {
    const token = fc.constantFrom(
      ...'[]{},:"\\ 0-.e1',
      '"a"',
      "true",
      "nul",
      "null",
      "\\u00e9",
      "[]",
      "{}",
      '{"a":',
    );
    const check = (tokens: string[]) => {
      const input = tokens.join("");
      const [cell] = jsonCells(strings([input, "1"]), JSON_TARGET);
      let expected: unknown = input;
      try {
        expected = JSON.parse(input);
      } catch {}
      expect(JSON.parse(cell)).toEqual(expected);
    };
    fc.assert(fc.property(fc.array(token, { maxLength: 6 }), check), { ...SEED, numRuns: 4000 });
  });

  test.each(["", "{bad", '"\\ud800"', "[1e999]", "[".repeat(2000) + "]".repeat(2000)])(
    "takes what the server could not parse as a JSON string: case %#",
    (input) => {
      expect(csvCells(strings([input]), JSON_TARGET)).toEqual([JSON.stringify(input)]);
    },
  );

  test("keeps the digits of numbers", () => {
    expect(csvCells(strings(["[9007199254740993, 1.10]", "null"]), JSON_TARGET)).toEqual([
      "[9007199254740993,1.10]",
      "\\N",
    ]);
  });
});
