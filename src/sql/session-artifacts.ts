import { readFile } from "node:fs/promises";
import type { CallOptions } from "../call-options.ts";
import type { ArtifactKind } from "../connect/artifacts.ts";
import type { ConnectClient } from "../connect/client.ts";
import { InvalidInputError, messageOf } from "../errors.ts";
import { requireOptions, splitOptions } from "./arguments.ts";
import { requireText, wrongArgument } from "./column-expression.ts";

/** `args` are paths, then perhaps options. */
export async function addArtifacts(client: ConnectClient, args: readonly unknown[]): Promise<void> {
  const [paths, given] = splitOptions<ArtifactKind & CallOptions>(args);
  const options = requireOptions("addArtifacts()", given, ["file", "archive", "pyfile", "signal"]);
  await client.addLocalArtifacts(
    paths.flat().map((path) => requireText("addArtifacts()", "paths", path)),
    options,
  );
}

export async function copyToServer(
  client: ConnectClient,
  path: string,
  destination: string,
  options?: CallOptions,
): Promise<void> {
  if (typeof destination !== "string" || !destination.startsWith("/")) {
    throw wrongArgument("copyFromLocalToFs()", "an absolute destination with no scheme", destination);
  }
  const data = await readFile(path, { signal: options?.signal }).catch((cause: unknown) => {
    options?.signal?.throwIfAborted();
    throw new InvalidInputError(`Cannot read ${path}: ${messageOf(cause)}`, { cause });
  });
  await client.addArtifacts([{ name: `forward_to_fs${destination}`, data }], options);
}
