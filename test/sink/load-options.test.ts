import * as F from "sparkrocks/functions";
import { expect, test } from "vitest";
import { starRocksDatabase } from "../support/databases.ts";
import { testSession } from "../support/spark.ts";
import { createTable, sql } from "../support/starrocks.ts";
import { DUPLICATE_TABLE, proxyFor, UPLOAD, warningsOf } from "../support/writes.ts";

const spark = await testSession();
const numbered = (rows: number, partitions = 1) =>
  spark.range(0, rows, 1, partitions).selectExpr("id", "concat('row ', id) AS name");

async function setUp(shared: Record<string, string | number | boolean> = {}, frame = numbered(1000)) {
  const [table, proxy] = await Promise.all([createTable(DUPLICATE_TABLE), proxyFor(starRocksDatabase)]);
  const writer = frame.write
    .format("starrocks")
    .options(table.options)
    .options(starRocksDatabase.tuning({ feHttp: proxy.address, shared }));
  const totals = async () =>
    (await sql(`SELECT count(*) AS n, count(DISTINCT name) AS names FROM ${table.identifier}`))[0];
  return { table, proxy, writer, totals, uploads: () => proxy.matching({ hop: "be", method: "PUT" }) };
}

test("with no mode it appends, strictly, and reports what it did", async () => {
  const { writer, uploads, totals } = await setUp();
  await writer.save();
  const progress: number[] = [];
  const report = await writer.save({ onProgress: ({ rowsLoaded }) => progress.push(rowsLoaded) });
  const { headers, body } = uploads()[1] ?? expect.fail();
  expect(report).toEqual({
    rowsLoaded: 1000,
    rowsFiltered: 0,
    bytes: body.length,
    labels: [headers.label],
    durationMs: expect.any(Number),
  });
  expect(headers).toMatchObject({ strict_mode: "true", label: expect.stringMatching(/^spark-/) });
  expect([progress[0], progress.at(-1)]).toEqual([0, 1000]);
  expect(await totals()).toEqual({ n: "2000", names: "1000" });
});

test.each([3, 0])("a table with a non-ASCII name loads (retries: %d)", async (maxRetries) => {
  const { table, writer } = await setUp({ "write.max.retries": maxRetries });
  const identifier = `${table.database}.\`城市_${table.name}\``;
  await sql(`CREATE TABLE ${identifier} ${DUPLICATE_TABLE}`);
  await writer.option("starrocks.table.identifier", identifier).save();
  expect(await sql(`SELECT count(*) AS n FROM ${identifier}`)).toEqual([{ n: "1000" }]);
});

test.each([false, true])("an empty DataFrame sends no load (atomic: %s)", async (atomic) => {
  const { writer, proxy } = await setUp({ "write.atomic": atomic }, numbered(10).where("id < 0"));
  expect(await writer.save()).toMatchObject({ rowsLoaded: 0, bytes: 0, labels: [] });
  expect(proxy.requests.filter(({ method }) => method !== "GET")).toEqual([]);
});

test("buffer.rows and label.prefix shape the loads", async () => {
  const { writer, uploads } = await setUp(
    { "write.buffer.rows": 300, "write.label.prefix": "nightly" },
    numbered(1000, 7),
  );
  const { labels } = await writer.save();
  expect(
    uploads()
      .map(({ body }) => body.toString().split("\n").length - 1)
      .sort(),
  ).toEqual([100, 300, 300, 300]);
  expect(new Set(labels.filter((label) => label.startsWith("nightly-"))).size).toBe(4);
});

test.each(["write.buffer.size", "write.chunk.limit"])("%s bounds every body", async (name) => {
  const { writer, uploads, totals } = await setUp({ [name]: "2k" });
  const { bytes } = await writer.save();
  const sizes = uploads().map(({ body }) => body.length);
  expect(Math.max(...sizes)).toBeLessThanOrEqual(2048);
  expect(sizes.length).toBeLessThan((2 * bytes) / 2048);
  expect(await totals()).toEqual({ n: "1000", names: "1000" });
});

test("a row over buffer.size goes alone, and one over chunk.limit is refused", async () => {
  const { writer } = await setUp(
    { "write.buffer.size": 100 },
    spark.range(2).selectExpr("id", "repeat('x', 500) AS name"),
  );
  expect((await writer.save()).labels).toHaveLength(2);
  await expect(writer.option("starrocks.write.chunk.limit", 200).save()).rejects.toThrow("write.chunk.limit");
});

test("a where that drops a whole load is no failure", async () => {
  const { writer, table } = await setUp({ "write.buffer.rows": 500, "write.properties.where": "id >= 900" });
  expect(await writer.save()).toMatchObject({ rowsLoaded: 100, labels: [expect.any(String)] });
  expect(await table.count()).toBe(100);
});

test("num.partitions and partition.columns repartition the rows", async () => {
  const { writer, uploads } = await setUp(
    { "write.num.partitions": 4, "write.partition.columns": "NAME" },
    numbered(100),
  );
  await writer.save();
  const shuffled = await numbered(100).repartition(4, "name").select(F.col("id").cast("string")).collect();
  expect(uploads()[0]?.body.toString().match(/^\d+/gm)).toEqual(shuffled.map(({ id }) => id));
  expect(shuffled.map(({ id }) => Number(id))).not.toEqual([...Array(100).keys()]);
});

test("partition.columns alone gets a warning", async () => {
  const { writer } = await setUp({ "write.partition.columns": "id" });
  expect(await warningsOf(() => writer.save())).toEqual([expect.stringContaining("no effect without")]);
});

test.each([
  [{ compression: "LZ4_FRAME" }, { format: "lz4", compression: "lz4_frame" }],
  [{ format: "lz4" }, { format: "lz4", compression: "lz4_frame" }],
  [
    { format: "JSON", compression: "lz4_frame" },
    { format: "json", compression: "lz4_frame" },
  ],
  [
    { format: "json", compression: "gzip" },
    { format: "json", compression: "gzip" },
  ],
  [{ compression: "deflate" }, { format: "deflate" }],
])("%j compresses the body", async (properties, headers) => {
  const { writer, proxy, totals } = await setUp({}, numbered(30_000, 3));
  const { bytes } = await writer.options(starRocksDatabase.tuning({ properties })).save();
  expect(proxy.matching(UPLOAD)[0]?.headers).toMatchObject(headers);
  expect(proxy.matching(UPLOAD)[0]?.body.length).toBeLessThan(bytes * 0.8);
  expect(await totals()).toEqual({ n: "30000", names: "30000" });
});

test("LZ4 carries bytes that do not shrink", async () => {
  const { writer, table } = await setUp({ "write.properties.compression": "lz4" }, numbered(1));
  await writer.save();
  expect(await table.rows()).toEqual([{ id: "0", name: "row 0" }]);
});

test("loads overlap on a Duplicate Key table, up to write.concurrency", async () => {
  const { writer, proxy, uploads } = await setUp({ "write.buffer.rows": 100, "write.concurrency": 3 });
  let release = () => {};
  proxy.inject(UPLOAD, { kind: "delay", until: new Promise<void>((resolve) => (release = resolve)) }, 10);
  const saved = writer.save();
  await expect.poll(() => uploads().length, { timeout: 30_000 }).toBe(3);
  await new Promise((resolve) => setTimeout(resolve, 200));
  expect(uploads()).toHaveLength(3);
  release();
  expect((await saved).rowsLoaded).toBe(1000);
});

test("flush.interval.ms sends rows that would wait for a slow query", async () => {
  const slowTail = numbered(2, 2).where(
    "id = 0 OR reflect('java.lang.Thread', 'sleep', id * 1500) IS NOT NULL",
  );
  const { writer } = await setUp({ "write.flush.interval.ms": 50 }, slowTail);
  expect((await writer.save()).labels).toHaveLength(2);
});

test("2,000 rows of 500 KB wait in Spark while the server is slow", async () => {
  const wide = spark.range(0, 2000, 1, 100).selectExpr("id", "repeat('x', 500000) AS name");
  const [table, proxy] = await Promise.all([
    createTable(DUPLICATE_TABLE.replace("STRING", "VARCHAR(1048576)")),
    proxyFor(starRocksDatabase, { recordBodies: false }),
  ]);
  // The server discards, since the point is what the client holds.
  proxy.inject(UPLOAD, { kind: "delay", ms: 1000 }, 2);
  proxy.inject(UPLOAD, { kind: "answer", body: { Status: "Success" } }, Infinity);
  let mostRowsHeld = 0;
  const { rowsLoaded } = await wide.write
    .format("starrocks")
    .options({
      ...table.options,
      "starrocks.fe.http.url": proxy.address,
      "starrocks.write.buffer.size": "10m",
    })
    .save({ onProgress: (done) => (mostRowsHeld = Math.max(mostRowsHeld, done.rowsRead - done.rowsLoaded)) });
  expect(rowsLoaded).toBe(2000);
  // Two loads of 20 rows, and the batch that waits for room.
  expect(mostRowsHeld).toBeLessThanOrEqual(50);
});
