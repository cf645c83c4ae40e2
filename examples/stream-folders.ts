import { mkdir, mkdtemp, rename, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Temporary folders for a stream. They are on this machine, so Spark must be too, as in `npm run sandbox`. */
export interface StreamFolders {
  readonly input: string;
  readonly checkpoint: string;
  /** Puts a file of these lines into `input`, whole, as Spark's file source expects. */
  add(...lines: string[]): Promise<void>;
  remove(): Promise<void>;
}

export async function streamFolders(): Promise<StreamFolders> {
  const root = await mkdtemp(join(tmpdir(), "sparkrocks-stream-"));
  const input = join(root, "input");
  let files = 0;
  await mkdir(input);
  return {
    input,
    checkpoint: join(root, "checkpoint"),
    async add(...lines): Promise<void> {
      const name = `${files++}.csv`;
      await writeFile(join(root, name), `${lines.join("\n")}\n`);
      await rename(join(root, name), join(input, name));
    },
    remove: () => rm(root, { recursive: true, force: true, maxRetries: 3 }),
  };
}
