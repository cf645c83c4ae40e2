// Writes proto/ from the pinned Spark's wire definitions, and src/connect/gen from proto/.
// Usage: tsx scripts/proto/generate.ts [--check]
import { execFileSync } from "node:child_process";
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { basename, delimiter, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { fromBinary } from "@bufbuild/protobuf";
import { FileDescriptorSetSchema } from "@bufbuild/protobuf/wkt";
import { unzipSync } from "fflate";
import { fetchSpark, SPARK_VERSIONS } from "../spark/fetch-spark.ts";
import { printFile } from "./print.ts";
import { selectUsed } from "./select.ts";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const [PINNED_VERSION] = SPARK_VERSIONS;
const OUTPUTS = ["proto", "src/connect/gen"];
const HAND_WRITTEN = "proto/status.proto";

function buf(directory: string, ...args: string[]): Buffer {
  const PATH = [join(ROOT, "node_modules/.bin"), process.env.PATH].join(delimiter);
  return execFileSync("buf", args, { cwd: directory, env: { ...process.env, PATH }, maxBuffer: 2 ** 26 });
}

function write(path: string, content: string | Uint8Array): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
}

function extractDefinitions(sparkHome: string, directory: string): void {
  const jar = readdirSync(join(sparkHome, "jars")).find((name) => name.startsWith("spark-connect_"));
  if (jar === undefined) throw new Error(`${sparkHome} has no spark-connect jar.`);
  const entries = unzipSync(readFileSync(join(sparkHome, "jars", jar)), {
    filter: ({ name }) => /^spark\/connect\/\w+\.proto$/.test(name),
  });
  for (const [name, content] of Object.entries(entries)) write(join(directory, name), content);
}

function generate(sparkHome: string, directory: string): void {
  extractDefinitions(sparkHome, join(directory, "spark"));
  const image = buf(
    directory,
    "build",
    "spark",
    "--exclude-source-info",
    "--as-file-descriptor-set",
    "-o",
    "-",
  );
  const files = selectUsed(fromBinary(FileDescriptorSetSchema, image).file);
  for (const file of files) write(join(directory, "proto", basename(file.name)), printFile(file, files));
  cpSync(join(ROOT, HAND_WRITTEN), join(directory, HAND_WRITTEN));
  buf(directory, "generate", "proto", "--template", join(ROOT, "buf.gen.yaml"));
}

function read(path: string): string | undefined {
  return existsSync(path) ? readFileSync(path, "utf8") : undefined;
}

function staleFiles(fresh: string): string[] {
  return OUTPUTS.flatMap((folder) => {
    const names = [ROOT, fresh]
      .map((root) => join(root, folder))
      .flatMap((path) => (existsSync(path) ? readdirSync(path) : []));
    return [...new Set(names)].map((name) => join(folder, name));
  }).filter((path) => read(join(ROOT, path)) !== read(join(fresh, path)));
}

const { values } = parseArgs({ options: { check: { type: "boolean" } } });
const fresh = mkdtempSync(join(tmpdir(), "sparkrocks-proto-"));
try {
  generate(await fetchSpark(PINNED_VERSION), fresh);
  const stale = staleFiles(fresh);
  if (values.check && stale.length > 0) {
    console.error(`Not current: ${stale.join(", ")}. Run this script without --check.`);
    process.exitCode = 1;
  } else {
    for (const path of stale) {
      const content = read(join(fresh, path));
      if (content === undefined) rmSync(join(ROOT, path));
      else write(join(ROOT, path), content);
    }
  }
} finally {
  rmSync(fresh, { recursive: true });
}
