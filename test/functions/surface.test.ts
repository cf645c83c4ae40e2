import { execFile } from "node:child_process";
import { mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, onTestFinished, test } from "vitest";

const run = (...args: string[]) => promisify(execFile)(process.execPath, ["--import", "tsx", ...args]);

test("every public name of PySpark's is present, or listed as left out", async () => {
  const { stdout } = await run("scripts/compare-surface.ts");
  expect(stdout).toMatch(/^functions: 5\d\d of 5\d\d$/m);
});

test("the comparison reports names that are missing, or wrongly listed", async () => {
  const directory = await mkdtemp(join(tmpdir(), "left-out-"));
  onTestFinished(() => rm(directory, { recursive: true }));
  const page = join(directory, "left-out.md");
  await writeFile(
    page,
    (await readFile("docs/left-out.md", "utf8")).replace("`rdd`", "`select`, `invented`"),
  );

  const { code, stderr } = await run("scripts/compare-surface.ts", "--left-out", page).catch(
    (error) => error,
  );
  expect(code).toBe(1);
  expect(stderr).toContain("DataFrame.rdd is missing");
  expect(stderr).toContain("DataFrame.select is listed as left out, but exists");
  expect(stderr).toContain("DataFrame.invented is listed as left out, but PySpark has no such name");
});

test("the generated functions match their table", async () => {
  await expect(run("scripts/functions/generate.ts", "--check")).resolves.toMatchObject({ stderr: "" });
});
