// Writes src/sql/functions/generated from signatures.txt. With --check, only reports what is out of date.
import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { renderTopic } from "./render.ts";
import { readTopics } from "./signature.ts";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const OUTPUT = join(ROOT, "src/sql/functions/generated");
const BIOME = createRequire(import.meta.url).resolve("@biomejs/biome/bin/biome");

function format(file: string, input: string): string {
  const args = [BIOME, "format", `--stdin-file-path=${file}`];
  return execFileSync(process.execPath, args, { cwd: ROOT, input, encoding: "utf8" });
}

const { values } = parseArgs({ options: { check: { type: "boolean" } } });
const wanted = new Map(
  readTopics().map((topic) => [`${topic.name}.ts`, format(`${topic.name}.ts`, renderTopic(topic))]),
);

mkdirSync(OUTPUT, { recursive: true });
const present = new Map(readdirSync(OUTPUT).map((file) => [file, readFileSync(join(OUTPUT, file), "utf8")]));
const stale = [...new Set([...wanted.keys(), ...present.keys()])].filter(
  (file) => wanted.get(file) !== present.get(file),
);

if (!values.check) {
  for (const file of stale) {
    const source = wanted.get(file);
    if (source === undefined) rmSync(join(OUTPUT, file));
    else writeFileSync(join(OUTPUT, file), source);
  }
} else if (stale.length > 0) {
  console.error(`Out of date: ${stale.join(", ")}. Run: npx tsx scripts/functions/generate.ts`);
  process.exitCode = 1;
}
