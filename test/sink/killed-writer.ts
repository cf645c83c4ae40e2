// A write for a test to kill. Takes the format, the mode and the options as JSON.
import { SparkSession } from "sparkrocks";

const [format = "", mode = "", options = "{}"] = process.argv.slice(2);
const spark = await SparkSession.builder.getOrCreate();
const rows = spark.range(0, 1000, 1, 4).selectExpr("id", "concat('row ', id) AS name");
await rows.write
  .format(format)
  .mode(mode as "append" | "overwrite")
  .options(JSON.parse(options))
  .save();
