// Makes a Doris cluster Spark's default catalog, so that its tables need no definitions.
import { SparkSession } from "sparkrocks";
import { doris, sparkRemote } from "../cluster.ts";

await doris.recreate("fruit", "(id INT, name VARCHAR(20)) UNIQUE KEY (id) DISTRIBUTED BY HASH(id)");

let builder = SparkSession.builder
  .remote(sparkRemote)
  .config("spark.sql.catalog.warehouse", "org.apache.doris.spark.catalog.DorisTableCatalog")
  .config("spark.sql.defaultCatalog", "warehouse");
for (const [key, value] of Object.entries(doris.optionsFor("fruit"))) {
  if (key !== "doris.table.identifier") builder = builder.config(`spark.sql.catalog.warehouse.${key}`, value);
}
const spark = await builder.getOrCreate();

const databases = await (await spark.sql("SHOW DATABASES")).collect();
console.log(`Has the database: ${databases.some((row) => row.namespace === doris.database)}`);
await spark.sql(`USE ${doris.database}`);
const tables = await (await spark.sql("SHOW TABLES LIKE 'fr*'")).collect();
console.log(`Tables: ${tables.map((row) => row.tableName).join(", ")}`);

await spark.sql("INSERT INTO fruit VALUES (1, 'apple')");
await spark.sql(`INSERT INTO warehouse.${doris.database}.fruit SELECT id + 1, 'pear' FROM fruit`);
const fruit = await (
  await spark.sql(`SELECT name FROM warehouse.${doris.database}.fruit ORDER BY id`)
).collect();
console.log(`Fruit: ${fruit.map((row) => row.name).join(", ")}`);

await spark.stop();
