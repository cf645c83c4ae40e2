// `npm run faults -- [--writes 1000] [--seed 1] [--database starrocks]`: writes through a proxy that drops,
// delays and cuts requests and replies, then checks every write's rows against its report or its error.
import { setTimeout as sleep } from "node:timers/promises";
import { parseArgs } from "node:util";
import mysql, { type RowDataPacket } from "mysql2/promise";
import { ConnectionError, LoadError, SparkSession } from "sparkrocks";
import { StreamLoader } from "sparkrocks/stream-load";
import { type Fault, type FaultProxy, startFaultProxy } from "../test/support/fault-proxy.ts";
import { FAULT_TARGETS, ROWS_PER_LOAD } from "./fault-targets.ts";
import { type SeededRandom, seededRandom } from "./seeded-random.ts";
import { useSpark } from "./spark/start-spark.ts";
import { type DatabaseName, useDatabase } from "./use-database.ts";

const { values: flags } = parseArgs({
  options: {
    writes: { type: "string", default: "1000" },
    seed: { type: "string", default: "1" },
    database: { type: "string", default: "starrocks" },
  },
});
const WORKERS = 6;
/** Longer than the client waits, so that a request can arrive after it was given up. */
const LONG_DELAY_MS = 900;
const FAULT_PERCENT = 22;
const DATABASE = "sparkrocks_faults";

const chosen = flags.database;
if (chosen !== "starrocks" && chosen !== "doris") throw new Error("--database takes starrocks or doris.");
const format: DatabaseName = chosen;
const target = FAULT_TARGETS[format];

function randomFault(random: SeededRandom): Fault | undefined {
  if (random.below(100) >= FAULT_PERCENT) return undefined;
  const ms = random.pick([20, LONG_DELAY_MS]);
  return random.pick<Fault>([
    { kind: "drop" },
    { kind: "drop-reply" },
    { kind: "cut-request", afterBytes: random.below(150) },
    { kind: "cut-reply" },
    { kind: "delay", ms },
    { kind: "delay-reply", ms },
    { kind: "answer", status: 504, body: "<html>Gateway Time-out</html>", forward: random.below(2) === 0 },
  ]);
}

interface Claim {
  readonly outcome: "succeeded" | "failed" | "failed with a doubt";
  /** How many rows the write's report or error says that the table holds. */
  readonly rows: number;
}

async function writeOnce(id: number, proxy: FaultProxy): Promise<Claim> {
  const random = seededRandom(`${flags.seed}/${id}`);
  const style = random.pick(Object.values(target.styles));
  const rows = ROWS_PER_LOAD * (1 + random.below(3));
  const options = {
    fenodes: proxy.address,
    "table.identifier": `${DATABASE}.writes`,
    user: database.user,
    password: database.password,
    ...target.options(database, random),
    ...style,
  };
  proxy.reset();
  proxy.script(() => randomFault(random));
  const frame = spark
    .range(0, rows, 1, 1)
    .selectExpr(`${id} AS write_id`, "id AS row_id", "'some text' AS note");
  try {
    const { rowsLoaded } = await frame.write.format(format).options(options).save();
    if (rowsLoaded !== rows) throw new Error(`Write ${id} reported ${rowsLoaded} of its ${rows} rows.`);
    return { outcome: "succeeded", rows };
  } catch (error) {
    if (error instanceof ConnectionError) return { outcome: "failed", rows: 0 };
    if (!(error instanceof LoadError)) throw error;
    if (error.uncertainLabels.length === 0) return { outcome: "failed", rows: error.committed.rowsLoaded };
    const late = await committedAmong(error.uncertainLabels);
    const rowsPerLabel = "write.atomic" in style ? rows : ROWS_PER_LOAD;
    return { outcome: "failed with a doubt", rows: error.committed.rowsLoaded + late * rowsPerLabel };
  }
}

/** Asks as a user would, once every delayed request has arrived. */
async function committedAmong(labels: readonly string[]): Promise<number> {
  await sleep(3 * LONG_DELAY_MS);
  const states = await Promise.all(labels.map((label) => direct.labelState(DATABASE, label)));
  return states.filter((state) => state === "visible" || state === "committed").length;
}

const [server, database] = await Promise.all([useSpark(), useDatabase(format)]);
const { user, password } = database;
const direct = new StreamLoader({ server: format, nodes: [database.feHttp], user, password });
const spark = await SparkSession.builder.remote(server.remote).getOrCreate();
const sql = await mysql.createConnection({ uri: `mysql://${database.mysql}`, user, password });
try {
  await sql.query(`CREATE DATABASE IF NOT EXISTS ${DATABASE}`);
  await sql.query(`DROP TABLE IF EXISTS ${DATABASE}.writes`);
  await sql.query(
    `CREATE TABLE ${DATABASE}.writes (write_id INT, row_id BIGINT, note STRING) DUPLICATE KEY (write_id) DISTRIBUTED BY HASH(write_id)`,
  );

  const claims: Claim[] = [];
  let next = 0;
  let faults = 0;
  const worker = async (): Promise<void> => {
    await using proxy = await startFaultProxy(database.feHttp);
    for (let id = next++; id < Number(flags.writes); id = next++) {
      claims[id] = await writeOnce(id, proxy);
      faults += proxy.requests.filter(({ fault }) => fault !== undefined).length;
    }
    await sleep(2 * LONG_DELAY_MS);
  };
  await Promise.all(Array.from({ length: WORKERS }, worker));

  const [held] = await sql.query<RowDataPacket[]>(
    `SELECT write_id, count(*) AS total, count(DISTINCT row_id) AS different FROM ${DATABASE}.writes GROUP BY write_id`,
  );
  const wrong = claims.flatMap((claim, id) => {
    const { total, different } = held.find((row) => row.write_id === id) ?? { total: 0, different: 0 };
    return total === claim.rows && different === claim.rows ? [] : [{ id, ...claim, total, different }];
  });
  const tally = (outcome: Claim["outcome"]): string =>
    `${claims.filter((claim) => claim.outcome === outcome).length} ${outcome}`;
  console.log(
    `Seed ${flags.seed}, ${faults} faults: ${tally("succeeded")}, ${tally("failed")}, ${tally("failed with a doubt")}.`,
  );
  if (wrong.length > 0) console.table(wrong);
  console.log(
    `${claims.length - wrong.length} of ${claims.length} writes left exactly the rows that they claimed.`,
  );
  process.exitCode = wrong.length === 0 && faults > 0 ? 0 : 1;
} finally {
  await Promise.all([sql.end(), spark.stop()]);
  await Promise.all([server.stop(), database.stop()]);
}
