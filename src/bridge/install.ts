import type { CallOptions } from "../call-options.ts";
import { untilAborted } from "../connect/abort.ts";
import type { ConnectClient } from "../connect/client.ts";
import { SparkError } from "../connect/spark-error.ts";
import { UnsupportedError } from "../errors.ts";
import { callBridge } from "./call.ts";

/** Why a server does not run the bridge, or `undefined` if it does. */
export type Refusal = SparkError | UnsupportedError | undefined;

const installations = new WeakMap<ConnectClient, Promise<Refusal>>();

/** Uploads the bridge's jar once for each session. A refusal is remembered; any other failure is not. */
export function installBridge(client: ConnectClient, { signal }: CallOptions = {}): Promise<Refusal> {
  let installation = installations.get(client);
  if (!installation) {
    installation = install(client);
    installations.set(client, installation);
    installation.catch(() => installations.delete(client));
  }
  return untilAborted(installation, signal);
}

/** Installs the bridge for a feature that cannot do without it. */
export async function requireBridge(
  client: ConnectClient,
  feature: string,
  options?: CallOptions,
): Promise<void> {
  const cause = await installBridge(client, options);
  if (!cause) return;
  throw new UnsupportedError(
    `${feature} needs a small jar that sparkrocks uploads to the session, and Spark at ${client.address} ` +
      `did not accept it. Use a server that allows session artifacts. It said: ${cause.message}`,
    { cause },
  );
}

async function install(client: ConnectClient): Promise<Refusal> {
  const { JAR_BASE64, SOURCE_DIGEST } = await import("./gen/jar.ts");
  const jar = {
    name: `jars/sparkrocks-bridge-${SOURCE_DIGEST}.jar`,
    data: Buffer.from(JAR_BASE64, "base64"),
  };
  const uploadRefusal = await refusalOf(client.addArtifacts([jar]));
  // The probe decides, because an upload is also refused when the session already has the jar.
  const probeRefusal = await refusalOf(callBridge(client, "Probe", {}));
  return probeRefusal && (uploadRefusal ?? probeRefusal);
}

async function refusalOf(request: Promise<unknown>): Promise<Refusal> {
  try {
    await request;
    return undefined;
  } catch (error) {
    if (error instanceof UnsupportedError) return error;
    if (error instanceof SparkError && error.errorClass !== "OPERATION_CANCELED") return error;
    throw error;
  }
}
