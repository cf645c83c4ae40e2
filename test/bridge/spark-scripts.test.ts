import { spawn } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { mkdir, mkdtemp, readdir, readFile, rm, writeFile } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterEach, beforeEach, expect, onTestFinished, test, vi } from "vitest";
import { cached } from "../../scripts/spark/cache.ts";
import { fetchSpark } from "../../scripts/spark/fetch-spark.ts";
import { fetchMavenJar } from "../../scripts/spark/maven.ts";
import { freePort, startServer } from "../../scripts/spark/server-process.ts";
import { startSpark } from "../../scripts/spark/start-spark.ts";

let folder: string;

beforeEach(async () => {
  folder = await mkdtemp(join(tmpdir(), "sparkrocks-scripts-"));
  vi.stubEnv("SPARKROCKS_CACHE", folder);
});

afterEach(async () => {
  vi.unstubAllEnvs();
  await rm(folder, { recursive: true, force: true });
});

test("a failed fetch leaves no cache entry, and concurrent ones leave one whole entry", async () => {
  const make = async (scratch: string) => {
    await mkdir(join(scratch, "entry"));
    await writeFile(join(scratch, "entry", "file"), "whole");
    return join(scratch, "entry");
  };
  const failing = cached("x", (scratch) => make(scratch).then(() => Promise.reject(new Error("cut"))));
  await expect(failing).rejects.toThrow("cut");
  expect(existsSync(join(folder, "x"))).toBe(false);
  for (const entry of await Promise.all([cached("x", make), cached("x", make)])) {
    expect(await readFile(join(entry, "file"), "utf8")).toBe("whole");
  }
  expect(await readdir(join(folder, "unfinished"))).toEqual([]);
});

test("a jar comes from the mirror, and only if it matches its checksum", async () => {
  const sha1 = createHash("sha1").update("jar").digest("hex");
  const files: Record<string, string> = {
    "/a/b/good/1/good-1.jar": "jar",
    "/a/b/good/1/good-1.jar.sha1": `${sha1}  good-1.jar\n`,
    "/a/b/bad/1/bad-1.jar": "damaged",
    "/a/b/bad/1/bad-1.jar.sha1": sha1,
  };
  const mirror = createServer(({ url = "" }, reply) =>
    reply.writeHead(url in files ? 200 : 404).end(files[url]),
  );
  await once(mirror.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void mirror.close());
  vi.stubEnv("SPARKROCKS_MAVEN_MIRROR", `http://127.0.0.1:${(mirror.address() as AddressInfo).port}/`);

  expect(await readFile(await fetchMavenJar("a.b:good:1"), "utf8")).toBe("jar");
  await expect(fetchMavenJar("a.b:bad:1")).rejects.toThrow("its SHA-1 is");
  await expect(fetchMavenJar("a.b:absent:1")).rejects.toThrow("HTTP 404");
});

test("a missing Java or Python is named, with the way around it", async () => {
  vi.stubEnv("JAVA_HOME", folder);
  vi.stubEnv("PATH", folder);
  await expect(startSpark()).rejects.toThrow(/needs Java 17 or later.*SPARK_REMOTE/);
  await expect(fetchSpark()).rejects.toThrow(/no Python 3 with pip.*SPARK_REMOTE/);
});

test("a server that fails to start shows its log", async () => {
  const launch = { name: "It", program: "sh", args: ["-c", "echo no luck"], directory: folder };
  await expect(startServer({ ...launch, port: await freePort() })).rejects.toThrow(
    /failed to start.*\nno luck/,
  );
});

test("a server and its folder go when its parent is killed", async () => {
  const port = await freePort();
  const args = ["-e", `require("node:net").createServer().listen(${port}, "127.0.0.1")`];
  const launch = JSON.stringify({ name: "It", program: process.execPath, args, directory: folder, port });
  const script = `const { startServer } = await import("./scripts/spark/server-process.ts");
    await startServer(${launch}); console.log("ready");`;
  const parent = spawn(process.execPath, ["--import", "tsx", "--input-type=module", "-e", script]);
  await once(parent.stdout, "data");
  await expect(freePort(port)).rejects.toThrow("is taken");
  parent.kill("SIGKILL");
  await vi.waitFor(async () => {
    await freePort(port);
    expect(existsSync(folder)).toBe(false);
  }, 30_000);
});
