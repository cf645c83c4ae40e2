import { ConnectionError, InvalidInputError, LoadError, type SparkRocksError } from "sparkrocks";
import { expect, test } from "vitest";
import { starRocksDatabase } from "../support/databases.ts";
import { testSession } from "../support/spark.ts";
import { createTable, sql, starrocks, uniqueName } from "../support/starrocks.ts";
import { closedAddress, failureOf, proxyFor, SCORE_TABLE, UPLOAD, warningsOf } from "../support/writes.ts";

const spark = await testSession();
const table = await createTable(SCORE_TABLE);
const nowhere = await closedAddress();
const scores = spark.createDataFrame([[1, "a", 1]], "id INT, name STRING, score INT");

const CASES: [string, Record<string, string>, typeof SparkRocksError, RegExp][] = [
  [
    "an empty FE address",
    { "fe.http.url": " " },
    InvalidInputError,
    /starrocks.fe.http.url is missing.*127.0.0.1:8030/,
  ],
  [
    "a JDBC URL as the FE address",
    { "fe.http.url": "jdbc:mysql://fe:9030" },
    InvalidInputError,
    /fe.http.url.*host:port/,
  ],
  [
    "a login in the FE address",
    { "fe.http.url": "http://root:hunter2@fe:8030" },
    InvalidInputError,
    /must not hold a login/,
  ],
  [
    "a table without its database",
    { "table.identifier": "scores" },
    InvalidInputError,
    /table.identifier.*database.table/,
  ],
  [
    "an unknown table",
    { "table.identifier": `${table.identifier}x` },
    InvalidInputError,
    new RegExp(`does not exist. Did you mean ${table.name}\\?`),
  ],
  [
    "an unknown database",
    { "table.identifier": "no_such_database.t" },
    InvalidInputError,
    /database no_such_database .* does not exist/,
  ],
  ["an unknown column", { columns: "id,nmae" }, InvalidInputError, /nmae/],
  ["a wrong password", { password: "hunter2" }, ConnectionError, /login was refused.*starrocks.password/],
  [
    "an FE that is down",
    { "fe.http.url": nowhere },
    ConnectionError,
    new RegExp(`${nowhere}.*starrocks.fe.http.url`),
  ],
  [
    "the MySQL port for HTTP",
    { "fe.http.url": starrocks.mysql },
    ConnectionError,
    /takes the FE's HTTP port/,
  ],
  [
    "a MySQL port that is down",
    { "fe.jdbc.url": `jdbc:mysql://${nowhere}` },
    ConnectionError,
    new RegExp(`${nowhere}.*starrocks.fe.jdbc.url`),
  ],
  [
    "the HTTP port for MySQL",
    { "fe.jdbc.url": `jdbc:mysql://${starrocks.feHttp}`, "request.connect.timeout.ms": "2000" },
    ConnectionError,
    /no MySQL greeting.*MySQL port/,
  ],
  [
    "a line break in a header",
    { "write.properties.where": "id > 0\r\nlabel: x" },
    InvalidInputError,
    /write.properties.where.*line break/,
  ],
  [
    "a label of the user's",
    { "write.properties.label": "mine" },
    InvalidInputError,
    /properties.label cannot be set/,
  ],
  [
    "an unknown codec",
    { "write.properties.compression": "rar" },
    InvalidInputError,
    /compression.*lz4_frame, gzip/,
  ],
  [
    "an unknown partition column",
    { "write.num.partitions": "2", "write.partition.columns": "idd" },
    InvalidInputError,
    /idd.*Did you mean id/,
  ],
  [
    "merge commit in an atomic write",
    { "write.atomic": "true", "write.properties.enable_merge_commit": "true" },
    InvalidInputError,
    /ignores labels/,
  ],
  [
    "a missing CA file",
    { "tls.ca-certificate-path": "no-such.pem" },
    InvalidInputError,
    /ca-certificate-path.*cannot read/,
  ],
];

test.each(CASES)("%s is named before any row is sent", async (_, options, type, message) => {
  const proxy = await proxyFor(starRocksDatabase);
  const writer = scores.write
    .format("starrocks")
    .options(table.options)
    .options(starRocksDatabase.tuning({ feHttp: proxy.address, shared: options }));
  const error = await failureOf(writer.save(), type);
  expect(error.message).toMatch(message);
  expect(error.message).not.toContain("hunter2");
  expect(proxy.matching({ method: "PUT" })).toEqual([]);
});

test.each(Object.keys(table.options))("%s is required", async (name) => {
  const { [name]: _, ...others } = table.options;
  await expect(scores.write.format("starrocks").options(others).save()).rejects.toThrow(`${name} is missing`);
});

test("options work as people type them, and a misspelt one gets a warning", async () => {
  const target = await createTable(SCORE_TABLE);
  const writer = scores.write.format(" StarRocks ").options({
    " StarRocks.FE.HTTP.URL ": ` http://${starrocks.feHttp}/ `,
    "starrocks.fe.jdbc.url": ` jdbc:mysql://${starrocks.mysql}/${target.database}?useUnicode=true `,
    "STARROCKS.TABLE.IDENTIFIER": `\`${target.database}\`.\`${target.name}\` `,
    user: starrocks.user,
    password: starrocks.password,
    "starrocks.columns": " `ID` , Name ",
    "starrocks.write.properties.Partial_Update": "TRUE",
    "starrocks.write.max.retry": 1,
  });
  expect(await warningsOf(() => writer.save())).toEqual([
    expect.stringContaining("Did you mean starrocks.write.max.retries?"),
  ]);
  expect(await target.rows()).toEqual([{ id: 1, name: "a", score: 0 }]);
});

test("a rejected load gives the server's reason and sample rows, and is not retried", async () => {
  const proxy = await proxyFor(starRocksDatabase);
  const ranged = await createTable(
    '(id INT, name STRING) DUPLICATE KEY (id) PARTITION BY RANGE (id) (PARTITION low VALUES LESS THAN ("10")) DISTRIBUTED BY HASH(id)',
  );
  const rows = spark.createDataFrame(
    [
      [1, "fits"],
      [77, "too high"],
    ],
    "id INT, name STRING",
  );
  const writer = rows.write
    .format("starrocks")
    .options(ranged.options)
    .option("starrocks.fe.http.url", proxy.address);
  const error = await failureOf(writer.save(), LoadError);
  expect(error).toMatchObject({
    table: ranged.identifier,
    label: proxy.matching(UPLOAD)[0]?.headers.label,
    reason: expect.stringContaining("too many filtered rows"),
    rejectedRows: [expect.stringContaining("77")],
    committed: { rowsLoaded: 0, labels: [] },
    uncertainLabels: [],
  });
  expect(error.message).toMatch(/77.*Nothing was committed/s);
  expect(proxy.matching(UPLOAD)).toHaveLength(1);
  expect(await ranged.count()).toBe(0);

  const report = await writer.option("starrocks.write.properties.max_filter_ratio", 0.5).save();
  expect(report).toMatchObject({ rowsLoaded: 1, rowsFiltered: 1 });
});

test("SELECT and INSERT privileges suffice for an append, an atomic one too", async () => {
  const [user, password, target] = [uniqueName("u"), "pä:ss wörd", await createTable(SCORE_TABLE)];
  await sql(`CREATE USER '${user}' IDENTIFIED BY '${password}'`);
  await sql(`GRANT SELECT ON TABLE ${target.identifier} TO USER '${user}'`);
  const writer = scores.write
    .format("starrocks")
    .options({ ...target.options, "starrocks.user": user, "starrocks.password": password });
  await expect(writer.save()).rejects.toThrow(/access denied/i);

  await sql(`GRANT INSERT ON TABLE ${target.identifier} TO USER '${user}'`);
  expect((await writer.save()).rowsLoaded).toBe(1);
  expect((await writer.option("starrocks.write.atomic", true).save()).rowsLoaded).toBe(1);
  await expect(writer.mode("overwrite").save()).rejects.toThrow(
    /Cannot create a stage table.*write.stage.database/,
  );
});

test.each([table.options, new Map(Object.entries(table.options))])(
  "options in the wrong argument stay out of the error",
  (options) => {
    expect(() => scores.write.format(options as never)).toThrow(/needs .*, not a set of options\.$/);
  },
);
