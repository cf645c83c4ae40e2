import { expect, test } from "vitest";
import { readTopics } from "../../scripts/functions/signature.ts";
import * as F from "../../src/functions.ts";
import type { SparkSession } from "../../src/sql/session.ts";
import { callGroups } from "./calls/index.ts";
import { traced } from "./calls/trace.ts";
import { ourApi } from "./harness.ts";

/** These give no rows in a select, so functions.test.ts has a test of its own for each. */
const TESTED_APART = ["broadcast", "partitioning", "years", "months", "days", "hours", "bucket"];

/** The numbers of arguments that the functions outside the table take, where there is a choice. */
const IRREGULAR_FORMS = {
  ...{ log: [1, 2], trim: [1, 2], ltrim: [1, 2], rtrim: [1, 2], instr: [2, 3, 4], window: [2, 3, 4] },
  ...{ unix_timestamp: [0, 1, 2], make_timestamp: [2, 3, 6, 7], try_make_timestamp: [2, 3, 6, 7] },
  ...{ make_timestamp_ntz: [2, 6], try_make_timestamp_ntz: [2, 6] },
};

const { api, argumentCounts } = traced(ourApi({} as SparkSession));
for (const group of callGroups) group.calls(api);

test("every function is compared with PySpark's", () => {
  expect(
    Object.keys(F)
      .filter((name) => !argumentCounts.has(name))
      .sort(),
  ).toEqual(TESTED_APART.toSorted());
});

test("so is each form with optional arguments", () => {
  const tableForms = readTopics()
    .flatMap((topic) => topic.signatures)
    .filter(({ parameters }) => parameters.some((parameter) => parameter.isOptional))
    .map(({ name, parameters }) => {
      const counts = parameters.flatMap((parameter, index) => (parameter.isOptional ? [index] : []));
      return [name, [...counts, parameters.length]] as const;
    });
  const missing = [...tableForms, ...Object.entries(IRREGULAR_FORMS)].flatMap(([name, counts]) =>
    counts.filter((count) => !argumentCounts.get(name)?.has(count)).map((count) => `${name} with ${count}`),
  );
  expect(missing).toEqual([]);
});
