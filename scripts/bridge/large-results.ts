// Reads results of several GB through Sparks with an untouched 1 GB driver, and kills executors along the way.
// --short is the form for CI. --version and --master pick one Spark, and --only the scenarios whose name has a text.
import assert from "node:assert/strict";
import { readdir, readFile } from "node:fs/promises";
import { setTimeout as sleep } from "node:timers/promises";
import { parseArgs } from "node:util";
import { ConnectClient } from "../../src/connect/client.ts";
import { messageOf } from "../../src/errors.ts";
import { chosenSparkVersion, SPARK_VERSIONS } from "../spark/fetch-spark.ts";
import { type LocalSpark, startSpark } from "../spark/start-spark.ts";
import { FAULT_SCENARIOS, type Scenario, SIZE_SCENARIOS } from "./scenarios.ts";

const LOCAL = "local[2]";
const CLUSTER = "local-cluster[2,1,1024]";
const MAX_RSS_MB = 512;
const SHORT_SCALE = 0.1;
/** Larger than the driver's heap even in the short form. */
const FAT = { name: "one fat partition", shortScale: 0.4 };
const RELEASE_TIMEOUT_MS = 60_000;

const { values: flags } = parseArgs({
  options: {
    short: { type: "boolean" },
    version: { type: "string" },
    master: { type: "string" },
    only: { type: "string", default: "" },
  },
});

function sparksToRun(): { version: string; master: string }[] {
  const { version = chosenSparkVersion(), master } = flags;
  if (master) return [{ version, master }];
  if (flags.short) return [{ version, master: CLUSTER }];
  const versions = flags.version ? [version] : SPARK_VERSIONS;
  return [...versions.map((each) => ({ version: each, master: LOCAL })), { version, master: CLUSTER }];
}

async function expectReleased({ directory }: LocalSpark): Promise<void> {
  for (const deadline = Date.now() + RELEASE_TIMEOUT_MS; ; await sleep(200)) {
    // A folder can vanish during the walk.
    const names = await readdir(`${directory}/tmp`, { recursive: true }).catch(() => undefined);
    if (names && !names.some((name) => /\/rdd_\d+_\d+$/.test(name))) return;
    assert.ok(Date.now() < deadline, "Pieces are still on the executors' disks.");
  }
}

async function run(
  spark: LocalSpark,
  client: ConnectClient,
  name: string,
  scenario: Scenario,
): Promise<void> {
  const shortScale = name === FAT.name ? FAT.shortScale : SHORT_SCALE;
  const start = performance.now();
  const bytes = await scenario(client, flags.short ? shortScale : 1);
  const seconds = ((performance.now() - start) / 1000).toFixed(1);
  const rssMb = Math.round(process.resourceUsage().maxRSS / 1024);
  // A killed executor leaves its files behind.
  if (name in SIZE_SCENARIOS) await expectReleased(spark);
  assert.doesNotMatch(await readFile(spark.logFile, "utf8"), /OutOfMemoryError/);
  assert.ok(rssMb <= MAX_RSS_MB, `The client grew to ${rssMb} MB.`);
  console.log(`  ok    ${name}: ${Math.round(bytes / 1e6)} MB in ${seconds} s, peak client RSS ${rssMb} MB`);
}

for (const { version, master } of sparksToRun()) {
  console.log(`Spark ${version}, ${master}`);
  const spark = await startSpark({ version, master });
  const client = new ConnectClient(spark.remote);
  const scenarios = { ...SIZE_SCENARIOS, ...(master.startsWith("local-cluster") ? FAULT_SCENARIOS : {}) };
  for (const [name, scenario] of Object.entries(scenarios).filter(([name]) => name.includes(flags.only))) {
    await run(spark, client, name, scenario).catch((error: unknown) => {
      console.log(`  FAIL  ${name}: ${messageOf(error).slice(0, 2000)}`);
      process.exitCode = 1;
    });
  }
  await client.close();
  await spark.stop();
}
