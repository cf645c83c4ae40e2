// `npm run crashes -- [--kills 50] [--seed 1] [--database starrocks]`: kills a stream's client or its Spark before,
// during and after commits, then checks that a Duplicate Key table holds every input row exactly once.
import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import mysql, { type RowDataPacket } from "mysql2/promise";
import { streamFolders } from "../examples/stream-folders.ts";
import { type Fault, type ProxiedRequest, startFaultProxy } from "../test/support/fault-proxy.ts";
import type { ClientSettings } from "./crash-client.ts";
import { CRASH_TARGETS, type LoadStyle } from "./crash-targets.ts";
import { seededRandom } from "./seeded-random.ts";
import { SHORT_LIVED, startSpark } from "./spark/start-spark.ts";

const { values: flags } = parseArgs({
  options: {
    kills: { type: "string", default: "50" },
    seed: { type: "string", default: "1" },
    database: { type: "string", default: "starrocks" },
  },
});
const TABLE = "sparkrocks_crashes.events";
const ROWS_PER_FILE = 200;
const REPEATED_ROWS = 20;
const FILES_PER_ROUND = 2;
/** Shares no factor with the number of moments, so that Spark dies at each of them. */
const SPARK_KILL_EVERY = 6;
const STEP_TIMEOUT_MS = 180_000;

interface Moment {
  readonly name: string;
  readonly request: "upload" | "commit";
  readonly fault?: Fault;
  readonly afterReply?: boolean;
  readonly maxDelayMs?: number;
}

const MOMENTS: readonly Moment[] = [
  {
    name: "during an upload",
    request: "upload",
    fault: { kind: "slow-read", bytesPerSecond: 4000 },
    maxDelayMs: 300,
  },
  { name: "before a commit", request: "commit", fault: { kind: "hang" } },
  {
    name: "after a commit, before its reply",
    request: "commit",
    fault: { kind: "hang", forward: true },
    afterReply: true,
  },
  { name: "around the checkpoint's commit", request: "commit", afterReply: true, maxDelayMs: 60 },
  { name: "in the next micro-batch", request: "commit", afterReply: true, maxDelayMs: 600 },
];

const kills = Number(flags.kills);
const target = CRASH_TARGETS[flags.database];
if (!target || !Number.isInteger(kills) || kills < MOMENTS.length) {
  const names = Object.keys(CRASH_TARGETS).join(", ");
  throw new Error(`--kills takes a number from ${MOMENTS.length}, and --database one of ${names}.`);
}
const random = seededRandom(flags.seed);
const { connect, options: optionsFor, styles } = target;
let inputRows = 0;

/** Each file repeats some rows of the one before, which the query's state must remember across crashes. */
async function addFile(): Promise<void> {
  const first = Math.max(0, inputRows - REPEATED_ROWS);
  inputRows += ROWS_PER_FILE;
  await folders.add(
    ...Array.from({ length: inputRows - first }, (_, at) => `${first + at},row ${first + at}`),
  );
}

function startClient(style: LoadStyle, drains: boolean): ChildProcess {
  const settings: ClientSettings = {
    remote: spark.remote,
    input: folders.input,
    format: flags.database,
    outputMode: "append",
    options: {
      ...optionsFor(database, proxy.address, TABLE),
      ...style.options,
      checkpointLocation: folders.checkpoint,
    },
    drains,
  };
  const script = fileURLToPath(new URL("crash-client.ts", import.meta.url));
  const client = spawn(process.execPath, ["--import", "tsx", script, JSON.stringify(settings)], {
    stdio: ["ignore", "ignore", "pipe"],
    timeout: STEP_TIMEOUT_MS,
    killSignal: "SIGKILL",
  });
  clientErrors = "";
  client.stderr.on("data", (text) => (clientErrors += text));
  return client;
}

/** Lets up to one micro-batch pass, and resolves at the moment in the next. */
async function reach(moment: Moment, style: LoadStyle, client: ChildProcess): Promise<void> {
  let toPass = random.below(FILES_PER_ROUND);
  // More than one, because a server that refuses a label in use may close the socket before its reply is read.
  const hits: ProxiedRequest[] = [];
  proxy.script((request) => {
    if (!style[moment.request](request) || toPass-- > 0) return undefined;
    hits.push(request);
    return moment.fault;
  });
  while (!hits.some(({ reply }) => reply || !moment.afterReply)) {
    if (client.exitCode !== null || client.signalCode !== null) {
      const last = proxy.requests
        .slice(-8)
        .map(({ path, reply }) => `${path} ${reply?.body ?? "(no reply)"}`);
      const log = (await readFile(spark.logFile, "utf8")).slice(-4000);
      throw new Error(
        `The client ended or stalled before its moment.\n${clientErrors}\n${last.join("\n")}\n${log}`,
      );
    }
    await sleep(2);
  }
  await sleep(random.below(moment.maxDelayMs ?? 1));
}

async function crash(round: number): Promise<void> {
  const moment = MOMENTS[round % MOMENTS.length] as Moment;
  const style = random.pick(styles);
  const killsSpark = round % SPARK_KILL_EVERY === 2;
  for (let file = 0; file < FILES_PER_ROUND; file++) await addFile();
  const client = startClient(style, false);
  const exited = once(client, "close");
  await reach(moment, style, client);
  if (killsSpark) await spark.kill();
  else client.kill("SIGKILL");
  const [code] = await exited;
  if (killsSpark && code !== 1)
    throw new Error(`Without Spark the client ended with ${code}, not with an error.`);
  if (killsSpark) spark = await startSpark({ conf: SHORT_LIVED });
  console.log(`${round + 1}. Killed ${killsSpark ? "Spark" : "the client"} ${moment.name} (${style.name}).`);
}

let clientErrors = "";
let spark = await startSpark({ conf: SHORT_LIVED });
const [database, folders] = await Promise.all([connect(), streamFolders()]);
const proxy = await startFaultProxy(database.feHttp);
const { user, password } = database;
const sql = await mysql.createConnection({ uri: `mysql://${database.mysql}`, user, password });
try {
  await sql.query(`CREATE DATABASE IF NOT EXISTS ${TABLE.split(".")[0]}`);
  await sql.query(`DROP TABLE IF EXISTS ${TABLE}`);
  await sql.query(
    `CREATE TABLE ${TABLE} (id BIGINT, name STRING) DUPLICATE KEY (id) DISTRIBUTED BY HASH(id)`,
  );
  for (let round = 0; round < kills; round++) await crash(round);

  proxy.script(() => undefined);
  const [code] = await once(startClient(random.pick(styles), true), "close");
  if (code !== 0) throw new Error(`The last run failed.\n${clientErrors}`);

  const [rows] = await sql.query<RowDataPacket[]>(`SELECT id, name FROM ${TABLE}`);
  const ids = new Set(
    rows.filter(({ id, name }) => id < inputRows && name === `row ${id}`).map(({ id }) => id),
  );
  const skipped = proxy
    .matching({ path: /get_load_state/ })
    .filter(({ reply }) => /VISIBLE|COMMITTED/.test(reply?.body ?? ""));
  console.log(
    `Seed ${flags.seed}, ${kills} kills, ${skipped.length} replays of a committed micro-batch: ` +
      `${inputRows} rows in, ${inputRows - ids.size} missing, ${rows.length - ids.size} extra.`,
  );
  process.exitCode = ids.size === inputRows && rows.length === inputRows && skipped.length > 0 ? 0 : 1;
} finally {
  await Promise.all([sql.end(), proxy.close(), spark.stop()]);
  await Promise.all([database.stop(), folders.remove()]);
}
