import { existsSync } from "node:fs";
import { mkdir, mkdtemp, readdir, rename, rm, stat } from "node:fs/promises";
import { homedir } from "node:os";
import { dirname, join, resolve } from "node:path";

const ABANDONED_AFTER_MS = 3 * 60 * 60 * 1000;

/** Where downloads are kept: `SPARKROCKS_CACHE`, else the user's cache folder. */
export function cacheDirectory(): string {
  const { SPARKROCKS_CACHE, XDG_CACHE_HOME } = process.env;
  if (SPARKROCKS_CACHE) return resolve(SPARKROCKS_CACHE);
  const platformCache = process.platform === "darwin" ? "Library/Caches" : ".cache";
  return join(XDG_CACHE_HOME || join(homedir(), platformCache), "sparkrocks");
}

/**
 * The path of a cache entry, made first if it is missing. `make` builds a file or folder inside a scratch
 * folder and returns its path. One rename publishes it, so no process ever sees half an entry.
 */
export async function cached(name: string, make: (scratch: string) => Promise<string>): Promise<string> {
  const entry = join(cacheDirectory(), name);
  if (existsSync(entry)) return entry;

  const unfinished = join(cacheDirectory(), "unfinished");
  await mkdir(unfinished, { recursive: true });
  await mkdir(dirname(entry), { recursive: true });
  await removeAbandoned(unfinished);
  const scratch = await mkdtemp(join(unfinished, "fetch-"));
  try {
    await rename(await make(scratch), entry);
  } catch (error) {
    // Another process may have published the same entry meanwhile.
    if (!existsSync(entry)) throw error;
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
  return entry;
}

async function removeAbandoned(unfinished: string): Promise<void> {
  for (const name of await readdir(unfinished)) {
    const path = join(unfinished, name);
    const status = await stat(path).catch(() => undefined);
    if (status && Date.now() - status.mtimeMs > ABANDONED_AFTER_MS) {
      await rm(path, { recursive: true, force: true });
    }
  }
}
