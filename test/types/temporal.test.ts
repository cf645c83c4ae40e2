import { inspect } from "node:util";
import { Temporal } from "temporal-polyfill";
import { expect, test, vi } from "vitest";
import { UnsupportedError } from "../../src/errors.ts";
import { dateOf, dateTimeOf, durationOf, instantOf } from "../../src/types/temporal.ts";
import { tuneTemporal } from "../../src/types/temporal-tuning.ts";

const { set } = WeakMap.prototype;
const madeBefore = new Temporal.Instant(1000n);
tuneTemporal();

test("new values stay out of the WeakMap, whose size V8 cannot scale", () => {
  expect(WeakMap.prototype.set).toBe(set);
  const spy = vi.spyOn(WeakMap.prototype, "set");
  const values = [instantOf(1n), dateTimeOf(1n), dateOf(1), durationOf(1, 0, 0n)];
  const keys = spy.mock.calls.map(([key]) => key);
  spy.mockRestore();
  expect(values.filter((value) => keys.includes(value))).toEqual([]);
});

test("values from before and after the tuning work together", () => {
  const madeAfter = Object.freeze(instantOf(3000n));
  expect(madeAfter).toBeInstanceOf(Temporal.Instant);
  expect(Reflect.ownKeys(madeAfter)).toEqual([]);
  expect(madeAfter.since(madeBefore).total("microseconds")).toBe(2);
  expect(Temporal.Instant.compare("1970-01-01T00:00Z", madeAfter)).toBe(-1);
  expect(() => Temporal.Instant.prototype.toString.call(1)).toThrow(TypeError);
});

test("console.log shows a value", () => {
  expect(inspect({ day: dateOf(19783) })).toContain("2024-03-01");
});

test("what Temporal cannot hold is refused", () => {
  expect(() => dateOf(2 ** 31 - 1)).toThrow(UnsupportedError);
  expect(() => instantOf((2n ** 63n - 1n) * 1000n)).toThrow(/Cast the column to STRING/);
  expect(() => durationOf(1, -1, 0n)).toThrow(/mixes signs/);
});
