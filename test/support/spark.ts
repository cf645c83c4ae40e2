import { SparkSession } from "sparkrocks";
import { afterAll } from "vitest";

/** A session of its own for one test file, stopped when the file ends. Await it at the top of the file. */
export async function testSession(config: Record<string, string> = {}) {
  const spark = await SparkSession.builder.config(config).create();
  afterAll(() => spark.stop());
  return spark;
}
