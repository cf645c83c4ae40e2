import { expect, test } from "vitest";
import { isOlder } from "../../src/sql/plan/notes.ts";
import { testSession } from "../support/spark.ts";
import { COLUMN_PIPELINES } from "./column-pipelines.ts";
import { fromOurs } from "./comparable.ts";
import { type CompareOptions, differential, ourApi } from "./harness.ts";
import { FAILING_PIPELINES, JOIN_PIPELINES } from "./join-pipelines.ts";
import { createViews, type Pipelines, withTables } from "./pipeline-data.ts";
import { ORDERED_PIPELINES, ROW_PIPELINES } from "./row-pipelines.ts";

const spark = await testSession();
const version = await spark.version();
const { compare } = await differential(spark);
await compare(createViews);

function compareAll(pipelines: Pipelines, options: (name: string) => CompareOptions = () => ({})) {
  for (const [title, pipeline] of Object.entries(pipelines)) {
    const [name = "", since = "3.5"] = title.split(" @");
    test(title, async () => {
      const run: Parameters<typeof compare>[0] = (api) => pipeline(withTables(api));
      if (!isOlder(version, since)) return void (await compare(run, options(name)));
      const attempt = (async () => fromOurs(run(ourApi(spark))))();
      await expect(attempt).rejects.toThrow(`needs Spark ${since} or later; the server runs ${version}`);
    });
  }
}

compareAll({ ...COLUMN_PIPELINES, ...ROW_PIPELINES, ...JOIN_PIPELINES });
compareAll(ORDERED_PIPELINES, () => ({ ordered: true }));
compareAll(FAILING_PIPELINES, (failsWith) => ({ failsWith }));
