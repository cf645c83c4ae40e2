import { createHash } from "node:crypto";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { EnvHttpProxyAgent, fetch } from "undici";
import { messageOf } from "../../src/errors.ts";
import { cached } from "./cache.ts";

const MAVEN_CENTRAL = "https://repo.maven.apache.org/maven2";
const DOWNLOAD_TIMEOUT_MS = 10 * 60 * 1000;
const ATTEMPTS = 3;
const dispatcher = new EnvHttpProxyAgent();

/**
 * The cached path of the jar `group:artifact:version[:classifier]`, without its dependencies, checked against
 * the repository's checksum. `SPARKROCKS_MAVEN_MIRROR` names a repository to use instead of Maven Central.
 */
export async function fetchMavenJar(coordinates: string): Promise<string> {
  const path = repositoryPath(coordinates);
  return cached(join("maven", path), async (scratch) => {
    console.error(`Fetching ${coordinates}…`);
    const repository = (process.env.SPARKROCKS_MAVEN_MIRROR || MAVEN_CENTRAL).replace(/\/+$/, "");
    const jar = await downloadChecked(`${repository}/${path}`).catch((cause: unknown) => {
      throw new Error(
        `Could not fetch ${coordinates}: ${messageOf(cause)}. ` +
          "SPARKROCKS_MAVEN_MIRROR can name another Maven repository.",
        { cause },
      );
    });
    const file = join(scratch, "download.jar");
    await writeFile(file, jar);
    return file;
  });
}

function repositoryPath(coordinates: string): string {
  if (!/^\w[\w.-]*(:\w[\w.-]*){2,3}$/.test(coordinates)) {
    throw new Error(`"${coordinates}" is not of the form group:artifact:version[:classifier].`);
  }
  const [group = "", artifact, version, ...classifier] = coordinates.split(":");
  const file = `${[artifact, version, ...classifier].join("-")}.jar`;
  return [...group.split("."), artifact, version, file].join("/");
}

async function downloadChecked(url: string): Promise<Buffer> {
  const [expected] = (await download(`${url}.sha1`)).toString().trim().toLowerCase().split(/\s/);
  const jar = await download(url);
  const actual = createHash("sha1").update(jar).digest("hex");
  if (actual !== expected) throw new Error(`its SHA-1 is ${actual}, but the repository lists ${expected}`);
  return jar;
}

/** Tries again after a broken connection or a server error; a refusal is final. */
async function download(url: string): Promise<Buffer> {
  for (let attempt = 1; ; attempt++) {
    let refused = false;
    try {
      const response = await fetch(url, { dispatcher, signal: AbortSignal.timeout(DOWNLOAD_TIMEOUT_MS) });
      if (response.ok) return Buffer.from(await response.arrayBuffer());
      refused = response.status < 500;
      throw new Error(`the repository answered HTTP ${response.status}`);
    } catch (error) {
      if (refused || attempt === ATTEMPTS) throw error;
      await sleep(attempt * 1000);
    }
  }
}
