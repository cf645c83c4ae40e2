import { readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { unzipSync, zipSync } from "fflate";
import { cached } from "./cache.ts";
import { fetchMavenJar } from "./maven.ts";

const VERSION = "25.1.0";
const PROCESSOR = "org/apache/doris/spark/client/write/StreamLoadProcessor.class";
const WRITER = "org/apache/spark/sql/execution/arrow/ArrowWriter";
const CONSTANTS = [
  WRITER,
  `(Lorg/apache/doris/shaded/org/apache/arrow/vector/VectorSchemaRoot;)L${WRITER};`,
  `L${WRITER};`,
];

/**
 * The official Doris connector for Spark 3.5, as jars in class-path order. As released it cannot write Arrow: it hands
 * its shaded Arrow to Spark's ArrowWriter. The first jar points that one class at the connector's own
 * DorisArrowWriter, as its later source does.
 */
export async function dorisConnectorJars(): Promise<string[]> {
  const jar = await fetchMavenJar(`org.apache.doris:spark-doris-connector-spark-3.5:${VERSION}`);
  const mended = await cached(`doris-arrow-writer-${VERSION}.jar`, async (scratch) => {
    const classes = unzipSync(await readFile(jar), { filter: ({ name }) => name === PROCESSOR });
    let bytes = Buffer.from(classes[PROCESSOR] ?? []).toString("latin1");
    for (const text of CONSTANTS)
      bytes = bytes.replace(constant(text), constant(text.replace("/ArrowWriter", "/DorisArrowWriter")));
    const file = join(scratch, "mended.jar");
    await writeFile(file, zipSync({ [PROCESSOR]: Buffer.from(bytes, "latin1") }));
    return file;
  });
  return [mended, jar];
}

/** A short text in a class file's constant pool: a tag, a length and the bytes. */
function constant(text: string): string {
  return String.fromCharCode(1, 0, text.length) + text;
}
