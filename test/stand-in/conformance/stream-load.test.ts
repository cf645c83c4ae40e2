import { gzipSync } from "node:zlib";
import { compressFrame } from "lz4-napi";
import { expect, test } from "vitest";
import { createTable, sql, starrocks, uniqueName } from "../../support/starrocks.ts";
import { basic, contents, EXPECT, follow, load, loadState, loadUrl, send } from "./raw-http.ts";

const plain = () => createTable("(id INT NOT NULL, name VARCHAR(4)) DUPLICATE KEY (id)");
const keyed = () =>
  createTable(
    `(id INT, name STRING DEFAULT "none", score INT NOT NULL DEFAULT "0") PRIMARY KEY (id) DISTRIBUTED BY HASH (id)`,
  );

test("the FE redirects without asking for the body, and demands Expect and a login", async () => {
  const table = await plain();
  const redirect = await send("PUT", loadUrl(table), EXPECT, "1\ta");
  expect(redirect).toMatchObject({ status: 307, continued: false });
  expect(new URL(redirect.location ?? "")).toMatchObject({
    username: "",
    pathname: new URL(loadUrl(table)).pathname,
  });
  expect((await send("PUT", loadUrl(table), {})).json).toEqual({
    Status: "FAILED",
    Message: expect.stringContaining("no 100-continue header"),
  });

  const wrong = { ...EXPECT, ...basic("root", "wrong") };
  expect(await send("PUT", loadUrl(table), wrong)).toMatchObject({ status: 401, json: { status: "FAILED" } });
  expect(await send("PUT", redirect.location ?? "", wrong)).toMatchObject({
    status: 200,
    continued: false,
    json: { Status: "Fail" },
  });
});

test("a label loads once, unless its load was aborted", async () => {
  const table = await plain();
  const label = uniqueName();
  expect(await loadState(table, label)).toBe("UNKNOWN");
  expect(await load(table, "\\N\ta", { label })).toMatchObject({ Status: "Fail" });
  expect(await loadState(table, label)).toBe("ABORTED");
  expect(await load(table, "1\ta", { label })).toMatchObject({
    Status: "Success",
    NumberLoadedRows: 1,
    LoadBytes: 3,
  });
  expect(await loadState(table, label)).toBe("VISIBLE");
  expect(await load(table, "1\ta", { label })).toMatchObject({
    Status: "Label Already Exists",
    ExistingJobStatus: "FINISHED",
    NumberLoadedRows: 0,
  });
  expect(await load(table, "1\ta", { label: "a.b" })).toMatchObject({ Status: "Fail" });
  expect(await table.count()).toBe(1);
});

test("a load of no rows fails", async () => {
  expect(await load(await plain(), "")).toMatchObject({
    Status: "Fail",
    Message: expect.stringMatching(/no (load )?(partitions|data|rows)/i),
  });
});

test("a bad value is a silent NULL unless the load is strict", async () => {
  const table = await plain();
  const body = "1\tabcde\n2\tok\n";
  const refused = await load(table, body, { strict_mode: "true" });
  expect(refused).toMatchObject({ Status: "Fail", Message: "too many filtered rows", NumberFilteredRows: 1 });
  expect(await (await fetch(String(refused.ErrorURL))).text()).toContain("Row: 1\tabcde");
  expect(await load(table, body)).toMatchObject({ Status: "Success", NumberFilteredRows: 0 });
  expect(await contents(table)).toEqual([
    [1, null],
    [2, "ok"],
  ]);
});

test("the filter ratio leaves out the rows that `where` drops", async () => {
  const table = await plain();
  const body = "1\ta\n2\tb\n3\tc\n4\ttoo\tmany\n";
  expect(await load(table, body, { where: "id > 2", max_filter_ratio: "0.4" })).toMatchObject({
    Status: "Fail",
  });
  expect(await load(table, body, { where: "id > 2", max_filter_ratio: "0.5" })).toMatchObject({
    NumberTotalRows: 4,
    NumberLoadedRows: 1,
    NumberFilteredRows: 1,
    NumberUnselectedRows: 2,
  });
});

test.each<[Record<string, string>, RegExp]>([
  [{ format: "xml" }, /unknown data format/],
  [{ strict_mode: "yes" }, /Invalid strict mode/],
  [{ timeout: "259201" }, /timeout/i],
  [{ row_delimiter: "\\x0D\\x0A" }, /hex/],
  [{ columns: "id,id" }, /Duplicate column/],
  [{ columns: "name" }, /Column has no default value/],
  [{ columns: "id,name,other=id" }, /not in table/],
  [{ columns: "id,order" }, /syntax error/],
  [{ partial_update: "true" }, /primary key/i],
  [{ partitions: "nowhere" }, /partition/i],
])("the headers %j are refused before the body is sent", async (headers, message) => {
  const reply = await follow("PUT", loadUrl(await plain()), { ...EXPECT, ...headers }, "1\ta");
  expect(reply).toMatchObject({
    continued: false,
    json: { Status: "Fail", Message: expect.stringMatching(message) },
  });
});

test("a JSON body that declares more than 100 MiB is refused", async () => {
  const reply = await load(await plain(), "", {
    format: "json",
    "content-length": String(100 * 2 ** 20 + 1),
  });
  expect(reply.Message).toContain("ignore_json_size");
});

test("JSON names its codec in `compression`, and CSV in `format`", async () => {
  const table = await plain();
  await load(table, await compressFrame('{"id":1}'), { format: "json", compression: "lz4_frame" });
  await load(table, gzipSync('{"id":2}'), { format: "json", "content-encoding": "gzip" });
  await load(table, await compressFrame("3\ta"), {
    format: "lz4",
    compression: "lz4_frame",
    "transfer-encoding": "chunked",
  });
  expect(await contents(table)).toEqual([
    [1, null],
    [2, null],
    [3, "a"],
  ]);
});

test("`columns` reorders, drops, computes and defaults", async () => {
  const table = await createTable(
    `(id BIGINT NOT NULL AUTO_INCREMENT, a INT, b STRING, c INT DEFAULT "5", twice BIGINT AS a * 2) DUPLICATE KEY (id) DISTRIBUTED BY HASH (id)`,
  );
  await load(table, "xy\tdropped\t4", { columns: "t, scratch, `A`, b = if(t = '', NULL, substr(t, 2))" });
  expect(await contents(table)).toEqual([[expect.stringMatching(/^\d+$/), 4, "y", 5, "8"]]);
  expect(await load(table, "\\N\t1", { columns: "id,a", max_filter_ratio: "1" })).toMatchObject({
    Status: "Fail",
  });
});

test("a Primary Key table upserts, deletes and updates in part or on a condition", async () => {
  const table = await keyed();
  await load(table, "1\ta\t100\n2\tb\t1\n2\tb\t100\n3\tc\t100");
  await load(table, "1\tpart\t0\n3\tc\t1\n4\tnew\t0", { columns: "id,name,__op", partial_update: "true" });
  expect(await contents(table)).toEqual([
    [1, "part", 100],
    [2, "b", 100],
    [4, "new", 0],
  ]);
  await load(table, "1\tlower\t99\n2\tequal\t100", { merge_condition: "score" });
  await load(table, '{"id":4,"score":0,"__op":1}', { format: "json" });
  await load(table, "5", { columns: "id" });
  expect(await contents(table)).toEqual([
    [1, "part", 100],
    [2, "equal", 100],
    [5, "none", 0],
  ]);
  expect((await load(table, "x", { columns: "name", partial_update: "true" })).Message).toContain(
    "key column id",
  );
});

test("Aggregate and Unique Key tables merge rows with one key", async () => {
  const table = await createTable(
    "(k INT, s BIGINT SUM, lo INT MIN, hi INT MAX, r INT REPLACE, n INT REPLACE_IF_NOT_NULL, b BITMAP BITMAP_UNION, h HLL HLL_UNION) AGGREGATE KEY (k) DISTRIBUTED BY HASH (k)",
  );
  const columns = "k,v,s=v,lo=v,hi=v,r=v,n=v,b=to_bitmap(v),h=hll_hash(v)";
  await load(table, "1\t7\n1\t3", { columns });
  await load(table, "1\t5\n1\t\\N", { columns });
  expect(
    await sql(
      `SELECT s, lo, hi, r, n, bitmap_to_string(b) AS b, hll_cardinality(h) AS h FROM ${table.identifier}`,
    ),
  ).toEqual([{ s: "15", lo: 3, hi: 7, r: null, n: 5, b: "3,5,7", h: "3" }]);
  expect((await load(table, "1\t1", { columns: "k,h" })).Message).toContain("hll_hash");

  const unique = await createTable("(k INT, v INT) UNIQUE KEY (k) DISTRIBUTED BY HASH (k)");
  await load(unique, "\\N\t1\n1\t1");
  await load(unique, "\\N\t2");
  expect(await contents(unique)).toEqual([
    [null, 2],
    [1, 1],
  ]);
});

test("a row needs a partition, which only expression partitioning creates", async () => {
  const ranged = await createTable(
    `(day DATE) DUPLICATE KEY (day) PARTITION BY RANGE (day) (START ("2024-01-01") END ("2024-01-03") EVERY (INTERVAL 1 DAY))`,
  );
  const days = "2024-01-01\n2024-01-02\n2024-01-03";
  expect(await load(ranged, days, { max_filter_ratio: "1" })).toMatchObject({ NumberFilteredRows: 1 });
  expect(await load(ranged, days, { max_filter_ratio: "1", partitions: "p20240102" })).toMatchObject({
    NumberFilteredRows: 2,
  });

  const automatic = await createTable("(day DATE) DUPLICATE KEY (day) PARTITION BY date_trunc('month', day)");
  await load(automatic, "2024-01-31\n2024-02-01");
  expect(
    (await sql(`SHOW PARTITIONS FROM ${automatic.identifier}`)).map((row) => row.PartitionName).sort(),
  ).toEqual(["p202401", "p202402"]);
});

test("a load needs the INSERT privilege and no other", async () => {
  const table = await plain();
  const user = uniqueName("u");
  await sql(`CREATE USER ${user} IDENTIFIED BY 'pass:word'`);
  const login = basic(user, "pass:word");
  expect((await follow("PUT", loadUrl(table), { ...EXPECT, ...login }, "1\ta")).status).toBe(401);
  await sql(`GRANT INSERT ON TABLE ${table.identifier} TO ${user}`);
  expect(await load(table, "1\ta", login)).toMatchObject({ Status: "Success" });
  await sql(`DROP USER ${user}`);
});

test.runIf(starrocks.followerHttp)("a follower sends questions about labels to the leader", async () => {
  const path = `/api/${starrocks.database}/get_load_state?label=x`;
  expect(await send("GET", `http://${starrocks.followerHttp}${path}`, {})).toMatchObject({
    status: 307,
    location: `http://${starrocks.feHttp}${path}`,
  });
});
