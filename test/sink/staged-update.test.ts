import { cleanStageTables, LoadError } from "sparkrocks";
import { expect, test } from "vitest";
import { stageTableName } from "../../src/sink/stage-name.ts";
import { starRocksDatabase } from "../support/databases.ts";
import { testSession } from "../support/spark.ts";
import { createTable, sql, starrocks, uniqueName } from "../support/starrocks.ts";
import { DUPLICATE_TABLE, failureOf, proxyFor, UPLOAD } from "../support/writes.ts";

const spark = await testSession();
const EXTRA = Array.from({ length: 10 }, (_, index) => `c${index} INT DEFAULT "${index}"`);
const WIDE = `(id INT NOT NULL, name STRING, score INT, ${EXTRA.join(", ")}) PRIMARY KEY (id) DISTRIBUTED BY HASH(id)`;
const changes = spark
  .createDataFrame(
    [
      [1, "first", 12],
      [2, "lower", 5],
      [9, "new", 1],
      [1, "second", 11],
      [3, null, 7],
      [9, "newer", 2],
    ],
    "id INT, name STRING, score INT",
  )
  .coalesce(1);

async function setUp(shared: Record<string, string | number>, definition = WIDE) {
  const [table, proxy] = await Promise.all([createTable(definition), proxyFor(starRocksDatabase)]);
  if (definition === WIDE) {
    await sql(
      `INSERT INTO ${table.identifier} (id, name, score, c0) VALUES (1, "a", 10, -1), (2, "b", 10, -2), (3, "c", NULL, -3), (4, "d", 10, -4)`,
    );
  }
  const stageDatabase = uniqueName("stage");
  const options = starRocksDatabase.tuning({
    feHttp: proxy.address,
    partial: true,
    rowsPerLoad: 2,
    shared: { "write.stage.database": stageDatabase, ...shared },
  });
  return {
    table,
    proxy,
    writer: changes.write.format("starrocks").options(table.options).options(options),
    staged: () => proxy.matching(UPLOAD).some(({ path }) => path.includes(stageDatabase)),
    stageTables: () => sql(`SHOW TABLES FROM ${stageDatabase}`),
  };
}

test.each([
  [{ "write.properties.partial_update_mode": "column" }, ["second", "lower", null, "d", "newer"]],
  [{ "write.properties.merge_condition": "score" }, ["first", "b", null, "d", "newer"]],
])(
  "with %j the result equals the unstaged one, new and repeated keys included",
  async (properties, names) => {
    const [plain, staged] = await Promise.all([
      setUp(properties),
      setUp({ ...properties, "write.stage.use": "always" }),
    ]);
    const reports = [await plain.writer.save(), await staged.writer.save()];
    expect([plain.staged(), staged.staged()]).toEqual([false, true]);
    expect((await staged.table.rows()).map(({ name }) => name)).toEqual(names);
    expect(await staged.table.rows()).toEqual(await plain.table.rows());
    expect(reports.map(({ rowsLoaded }) => rowsLoaded)).toEqual([6, 6]);
    expect(await staged.stageTables()).toEqual([]);
  },
);

test.each([
  [61, WIDE, true],
  [60, WIDE, false],
  [100, WIDE.replace(/, c5 .*"9"/, ""), false],
])("auto at the ratio %d (case %#)", async (ratio, definition, expected) => {
  const { writer, staged } = await setUp(
    { "write.stage.use": "auto", "write.stage.columns.update.ratio": ratio },
    definition,
  );
  await writer.save();
  expect(staged()).toBe(expected);
});

test("a failure drops the stage table and leaves the table alone", async () => {
  const { table, proxy, writer, stageTables } = await setUp({ "write.stage.use": "always" });
  const before = await table.rows();
  proxy.script((request) =>
    request === proxy.matching(UPLOAD)[1]
      ? { kind: "answer", body: { Status: "Fail", Message: "too many filtered rows" } }
      : undefined,
  );
  expect((await failureOf(writer.save(), LoadError)).committed).toEqual({ rowsLoaded: 0, labels: [] });
  expect(await table.rows()).toEqual(before);
  expect(await stageTables()).toEqual([]);
});

test.each([
  [{ "write.stage.session.no.such.thing": 1 }, WIDE, /write.stage.session.*no_such_thing/],
  [{ "write.stage.session.a = 1; DROP": 1 }, WIDE, /not the name of a session variable/],
  [{ "write.atomic": "true" }, WIDE, /cannot be atomic/],
  [
    { "write.properties.partial_update": "false" },
    WIDE,
    /needs starrocks.write.properties.partial_update=true/,
  ],
  [{}, DUPLICATE_TABLE.replace("STRING", "STRING, score INT"), /Primary Key/],
])("always is refused with %j before any row is sent", async (options, definition, message) => {
  const { proxy, writer } = await setUp({ "write.stage.use": "always", ...options }, definition);
  await expect(writer.save()).rejects.toThrow(message);
  expect(proxy.matching(UPLOAD)).toEqual([]);
});

test("the clean-up drops old stage tables of this product, and nothing else", async () => {
  const database = uniqueName("stage");
  const hoursAgo = (hours: number) => stageTableName(Date.now() - hours * 3_600_000);
  // Spelt out, because later releases must still know the tables that this one leaves.
  const released = "sparkrocks_stage_1700000000000_0123456789ab_0bbd6a66";
  const stale = [released, hoursAgo(25)];
  const kept = [hoursAgo(23), "temp_results", `${released}_copy`, released.replace("0123", "3210")];
  await sql(`CREATE DATABASE ${database}`);
  for (const name of [...stale, ...kept]) await sql(`CREATE TABLE ${database}.${name} ${DUPLICATE_TABLE}`);
  const left = async () =>
    (await sql(`SHOW TABLES FROM ${database}`)).map((row) => Object.values(row)[0]).sort();
  const login = { address: starrocks.mysql, user: starrocks.user, password: starrocks.password };

  expect(await cleanStageTables({ ...login, dryRun: true })).toEqual(
    stale.map((name) => `${database}.${name}`),
  );
  expect(await left()).toHaveLength(6);
  expect(await cleanStageTables(login)).toHaveLength(2);
  expect(await left()).toEqual(kept.toSorted());
  expect(await cleanStageTables({ ...login, olderThanMs: 22 * 3_600_000 })).toEqual([
    `${database}.${kept[0]}`,
  ]);
});
