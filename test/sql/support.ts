import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, vi } from "vitest";
import type { DataFrame } from "../../src/sql/data-frame.ts";
import { clientOf } from "../../src/sql/internals.ts";
import type { SparkSession } from "../../src/sql/session.ts";

/** Gives paths in a directory that goes when the test file ends. Spark runs on this machine, and sees it too. */
export function scratchPaths() {
  const directory = mkdtempSync(join(tmpdir(), "sparkrocks-sql-"));
  afterAll(() => rmSync(directory, { recursive: true, force: true }));
  return (name: string) => join(directory, name);
}

/** The rows as sorted tuples. */
export async function tuples(frame: DataFrame<object> | Promise<DataFrame<object>>) {
  return (await (await frame).collect()).map(Object.values).sort();
}

/** What `action` prints. */
export async function printed(action: () => Promise<void>) {
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  try {
    await action();
    return log.mock.calls.join("\n");
  } finally {
    log.mockRestore();
  }
}

/** Runs a check that must pass from a Spark release on, and on older ones must fail with an error that names it. */
export async function since(spark: SparkSession, version: string, check: () => Promise<unknown>) {
  if (await clientOf(spark).isAtLeast(version)) await check();
  else
    await expect(check()).rejects.toMatchObject({
      name: "UnsupportedError",
      message: expect.stringContaining(`needs Spark ${version}`),
    });
}
