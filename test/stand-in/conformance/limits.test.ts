import mysql from "mysql2/promise";
import { expect, onTestFinished, test } from "vitest";
import { createTable, sql } from "../../support/starrocks.ts";
import { startStandIn } from "../index.ts";
import { basic, EXPECT, follow, type Headers, load } from "./raw-http.ts";

test("rows of every shape survive a load of several chunks", async () => {
  const table = await createTable("(id INT, name STRING, n BIGINT, items ARRAY<STRING>) DUPLICATE KEY (id)");
  const rows = Array.from({ length: 5000 }, (_, id) => ({
    id,
    name: id % 7 ? `${"x".repeat(id % 15)}${id % 4 ? "" : "é"}` : null,
    n: id % 5 ? String(-(id ** 4)) : null,
    items: id % 3 ? JSON.stringify(Array(id % 4).fill(`item ${id} of many`)) : null,
  }));
  await load(
    table,
    rows
      .map((row) =>
        Object.values(row)
          .map((value) => value ?? "\\N")
          .join("\t"),
      )
      .join("\n"),
  );
  expect(await table.rows()).toEqual(rows);
  const matching = rows.filter(({ name }) => name === "xx").length;
  expect(await sql(`SELECT count(*) AS n FROM ${table.identifier} WHERE name = 'xx'`)).toEqual([
    { n: String(matching) },
  ]);
});

// These settings hold for a whole cluster, so the test has one to itself.
test("open transactions are limited, and an expired label loads again", async () => {
  const { starrocks, stop } = await startStandIn();
  onTestFinished(stop);
  const connection = await mysql.createConnection(`mysql://root@${starrocks.mysql}`);
  const configure = (key: string, value: number) =>
    connection.query(`ADMIN SET FRONTEND CONFIG ("${key}" = "${value}")`);
  await connection.query("CREATE DATABASE d");
  await connection.query("CREATE TABLE d.t (id INT)");
  const call = async (path: string, headers: Headers) =>
    (
      await follow(
        "PUT",
        `http://${starrocks.feHttp}/api/${path}`,
        { ...basic("root", ""), ...EXPECT, ...headers },
        "1",
      )
    ).json;
  const loadOnce = () => call("d/t/_stream_load", { label: "once" });

  expect([await loadOnce(), await loadOnce()]).toMatchObject([
    { Status: "Success" },
    { Status: "Label Already Exists" },
  ]);
  await configure("label_keep_max_num", 0);
  await configure("label_clean_interval_second", 0);
  expect(await loadOnce()).toMatchObject({ Status: "Success" });

  await configure("max_running_txn_num_per_db", 1);
  await call("transaction/begin", { label: "open", db: "d", table: "t" });
  expect((await loadOnce()).Message).toContain("current running txns on db");
  await connection.end();
});
