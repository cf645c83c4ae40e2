import { createHash } from "node:crypto";
import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import { basename } from "node:path";
import { fileURLToPath } from "node:url";
import { crc32 } from "node:zlib";
import { InvalidInputError, messageOf } from "../errors.ts";
import type { AddArtifactsRequest, AddArtifactsRequest_ArtifactChunk } from "./gen/base.ts";
import type { Settings } from "./settings.ts";

const CHUNK_BYTES = 2 ** 20;
const ARCHIVE = /\.(zip|jar|tar|tar\.gz|tgz)$/;

/** `name` starts with the folder that tells Spark what to do with it: `jars/`, `files/`, `archives/`, `cache/`… */
export type Artifact = { readonly name: string } & (
  | { readonly data: Uint8Array }
  | { readonly path: string; readonly size: number }
);

/** What a file is for. With none set, it must be a jar, which goes on the session's class path. */
export interface ArtifactKind {
  /** A file that every executor gets a copy of. */
  readonly file?: boolean | undefined;
  /** An archive that every executor unpacks. `path#name` names the directory. */
  readonly archive?: boolean | undefined;
  /** Code for the Python UDFs that the server has. */
  readonly pyfile?: boolean | undefined;
}

/** Data that Spark keeps in its block manager, under its SHA-256. */
export function blobArtifact(data: Uint8Array): Artifact & { readonly hash: string } {
  const hash = createHash("sha256").update(data).digest("hex");
  return { name: `cache/${hash}`, hash, data };
}

function folderFor(name: string, { file, archive, pyfile }: ArtifactKind): string {
  if ([file, archive, pyfile].filter(Boolean).length > 1) {
    throw new InvalidInputError("Set only one of file, archive and pyfile for an artifact.");
  }
  if (file) return "files";
  const [folder, pattern, advice] = archive
    ? ["archives", ARCHIVE, "An archive must end in .zip, .jar, .tar, .tar.gz or .tgz."]
    : pyfile
      ? ["pyfiles", /\.(py|zip|egg|jar)$/, "A pyfile must end in .py, .zip, .egg or .jar."]
      : ["jars", /\.jar$/, "It is not a .jar, so say what it is: { file: true } or { archive: true }."];
  if (!pattern.test(name)) throw new InvalidInputError(`Cannot add ${name} as an artifact. ${advice}`);
  return folder;
}

/** A file on this machine, by path or `file:` URL. */
export async function localArtifact(location: string, kind: ArtifactKind): Promise<Artifact> {
  const fragment = (kind.archive && /#[^#/\\]+$/.exec(location)?.[0]) || "";
  const place = location.slice(0, location.length - fragment.length);
  const path = place.startsWith("file:") ? fileURLToPath(place) : place;
  const name = `${folderFor(basename(path), kind)}/${basename(path)}${fragment}`;
  const stats = await stat(path).catch((cause: unknown) => {
    throw new InvalidInputError(`Cannot add ${basename(path)} as an artifact: ${messageOf(cause)}`, {
      cause,
    });
  });
  if (!stats.isFile()) throw new InvalidInputError(`Cannot add ${path} as an artifact: it is not a file.`);
  return { name, path, size: stats.size };
}

async function* chunksOf(artifact: Artifact, chunkBytes: number): AsyncGenerator<Uint8Array> {
  if ("data" in artifact) {
    for (let start = 0; start < artifact.data.length; start += chunkBytes)
      yield artifact.data.subarray(start, start + chunkBytes);
    return;
  }
  let size = 0;
  try {
    for await (const chunk of createReadStream(artifact.path, {
      highWaterMark: chunkBytes,
    }) as AsyncIterable<Buffer>) {
      size += chunk.length;
      if (size > artifact.size) break;
      yield chunk;
    }
  } catch (cause) {
    throw new InvalidInputError(`Cannot read the artifact ${artifact.path}: ${messageOf(cause)}`, { cause });
  }
  if (size !== artifact.size)
    throw new InvalidInputError(`${artifact.path} changed while it was being uploaded.`);
}

function checked(data: Uint8Array): AddArtifactsRequest_ArtifactChunk {
  return { data, crc: BigInt(crc32(data)) };
}

/** The requests of one AddArtifacts call. Files are read as they are sent. */
export async function* artifactRequests(
  artifacts: readonly Artifact[],
  { maxMessageBytes = Infinity }: Settings,
): AsyncGenerator<AddArtifactsRequest> {
  const chunkBytes = Math.min(CHUNK_BYTES, Math.floor(maxMessageBytes / 2));
  for (const artifact of artifacts) {
    const { name } = artifact;
    const size = "data" in artifact ? artifact.data.length : artifact.size;
    if (size === 0) yield { batch: { artifacts: [{ name, data: {} }] } };
    const totals = { name, totalBytes: BigInt(size), numChunks: BigInt(Math.ceil(size / chunkBytes)) };
    let isFirst = true;
    for await (const data of chunksOf(artifact, chunkBytes)) {
      // Spark fails on a chunked artifact of one chunk.
      if (size <= chunkBytes) yield { batch: { artifacts: [{ name, data: checked(data) }] } };
      else if (isFirst) yield { beginChunk: { ...totals, initialChunk: checked(data) } };
      else yield { chunk: checked(data) };
      isFirst = false;
    }
  }
}
