import type { SparkSession, SqlParameters } from "sparkrocks";
import type { TestDatabase } from "../support/databases.ts";
import { type TestTable, uniqueName } from "../support/starrocks.ts";
import { SCORE_TABLE } from "../support/writes.ts";

export type Options = Record<string, string | number | boolean>;

export const CATALOG_CLASSES = {
  starrocks: "com.starrocks.connector.spark.catalog.StarRocksCatalog",
  doris: "org.apache.doris.spark.catalog.DorisTableCatalog",
};

export function using(db: TestDatabase, options: Options) {
  const entries = Object.entries(options).map(([key, value]) => `"${key}"="${value}"`);
  return `USING ${db.format} OPTIONS(${entries.join(", ")})`;
}

/** A new table of the database, defined in Spark under the same name. */
export async function defined(spark: SparkSession, db: TestDatabase, ddl = SCORE_TABLE, more: Options = {}) {
  const table = await db.createTable(ddl);
  await spark.sql(`CREATE TABLE ${table.name} ${using(db, { ...table.options, ...more })}`);
  return table;
}

export async function stored(table: TestTable) {
  return (await table.rows()).map((row) => Object.values(row));
}

export async function answer(spark: SparkSession, text: string, parameters?: SqlParameters) {
  return (await (await spark.sql(text, parameters)).collect()).map((row) => Object.values(row));
}

/** The settings of a new catalog over the table's cluster, with the class last. */
export function catalogOf(db: TestDatabase, table: TestTable) {
  const name = uniqueName("cat");
  const options = Object.entries(table.options).filter(([key]) => !key.endsWith("table.identifier"));
  const settings = Object.fromEntries(
    options.map(([key, value]) => [`spark.sql.catalog.${name}.${key}`, value]),
  );
  return { name, settings: { ...settings, [`spark.sql.catalog.${name}`]: CATALOG_CLASSES[db.format] } };
}
