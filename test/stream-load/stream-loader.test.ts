import { LoadError, StreamLoader } from "sparkrocks/stream-load";
import { describe, expect, test } from "vitest";
import { DATABASES } from "../support/databases.ts";
import { uniqueName } from "../support/starrocks.ts";
import { failureOf } from "../support/writes.ts";

describe.each(DATABASES)("$format", (db) => {
  const { feHttp, beHttp = feHttp, user, password } = db.cluster;
  const loaderAt = (node: string) =>
    new StreamLoader({ server: db.format, nodes: [node], user, password, retryIntervalMs: 1 });
  const newTable = () => db.createTable("(id INT, `城市` STRING) DUPLICATE KEY (id) DISTRIBUTED BY HASH(id)");

  test.each([feHttp, beHttp])(
    "loads a body once under its label, with non-ASCII headers (case %#)",
    async (node) => {
      const table = await newTable();
      const label = uniqueName("label");
      const request = {
        database: table.database,
        table: table.name,
        label,
        body: "北京,1\n",
        headers: { columns: "`城市`,id", Column_Separator: "," },
      };
      expect(await loaderAt(feHttp).labelState(table.database, label)).toBe("unknown");
      expect(await loaderAt(node).load(request)).toEqual({ label, rowsLoaded: 1, rowsFiltered: 0 });
      expect(await loaderAt(node).load(request)).toEqual({
        label,
        rowsLoaded: undefined,
        rowsFiltered: undefined,
      });
      expect(await loaderAt(feHttp).labelState(table.database, label)).toBe("visible");
      expect(await table.rows()).toEqual([{ id: 1, 城市: "北京" }]);
    },
  );

  test("is strict by default", async () => {
    const table = await newTable();
    const error = await failureOf(
      loaderAt(feHttp).load({ database: table.database, table: table.name, body: "one\tx\n" }),
      LoadError,
    );
    expect(error.rejectedRows).toEqual([expect.stringContaining("one")]);
  });

  test("hears a refusal that comes while a large body is still on its way", async () => {
    const { database, name } = await newTable();
    const load = loaderAt(feHttp).load({
      database,
      table: name,
      body: Buffer.alloc(32 << 20, "1\tx\n"),
      headers: { format: "yaml" },
    });
    expect((await failureOf(load, LoadError)).reason).toMatch(/format/i);
  });
});
