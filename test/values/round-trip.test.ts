import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { DATABASES } from "../support/databases.ts";
import { testSession } from "../support/spark.ts";
import { type Kind, orNull, probesOf, SCHEMAS } from "./arbitraries.ts";
import { formatsOf, save, tableWith } from "./support.ts";

const spark = await testSession();
const RUNS = {
  seed: Number(process.env.PROPERTY_SEED ?? 7),
  numRuns: Number(process.env.PROPERTY_RUNS ?? 10),
  endOnFailure: true,
};

const writesOf = (kinds: Kind[]) =>
  fc.record({
    // A failure then shows the types, not their generators.
    kinds: fc.constant(
      Object.assign(kinds, { [fc.toStringMethod]: () => kinds.map((kind) => kind.database).join() }),
    ),
    rows: fc.array(fc.tuple(...kinds.map(orNull)), { minLength: 1, maxLength: 5 }),
    zone: fc.constantFrom("UTC", "+05:45", "America/Sao_Paulo", "Australia/Lord_Howe"),
    separator: fc.constantFrom("\\t", ",", "||", "\\x01\\x02", "é", '"'),
  });

describe.each(DATABASES)("$format", (db) => {
  // Doris has no column for bytes.
  const families = Object.entries(SCHEMAS).filter(([name]) => db.format !== "doris" || name !== "with bytes");

  describe.concurrent.each(formatsOf(db))("asked for %s", (format) => {
    test.each(families)("keeps random values in random schemas: %s", async (_, schemas) => {
      const roundTrip = fc.asyncProperty(
        schemas.chain(writesOf),
        async ({ kinds, rows, zone, separator }) => {
          const columns = (side: "spark" | "database") =>
            kinds.map((kind, index) => `c${index} ${kind[side]}`).join(", ");
          const table = await tableWith(db, columns("database"));
          const frame = spark.createDataFrame(
            rows.map((row, id) => [id, ...row]),
            `id INT, ${columns("spark")}`,
          );
          await save(db, frame, table, {
            shared: { timezone: zone },
            properties: { format, column_separator: separator },
          }).catch(async (error) => {
            // Doris has no format for such a time beside a value that needs Arrow.
            if (db.format !== "doris" || !error.message.includes("cannot carry a time before 1970"))
              throw error;
            expect(await table.count()).toBe(0);
            fc.pre(false);
          });

          expect(await table.count()).toBe(rows.length);
          for (const [id, row] of rows.entries()) {
            const probes = kinds.flatMap((kind, index) => probesOf(kind, `c${index}`, row[index], zone));
            const selected = probes.map(([sql], index) => `${sql} AS p${index}`).join(", ");
            const [found] = await db.sql(`SELECT ${selected} FROM ${table.identifier} WHERE id = ${id}`);
            const results = probes.map(([sql, , read], index) => [
              sql,
              read ? read(found[`p${index}`]) : found[`p${index}`],
            ]);
            expect(results).toEqual(probes.map(([sql, expected]) => [sql, expected]));
          }
        },
      );
      await fc.assert(roundTrip, { ...RUNS, seed: RUNS.seed + formatsOf(db).indexOf(format) });
    });
  });
});
