import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { expect, onTestFinished } from "vitest";
import type { TestDatabase } from "./databases.ts";
import { type FaultProxyOptions, startFaultProxy } from "./fault-proxy.ts";

export const DUPLICATE_TABLE = "(id BIGINT, name STRING) DUPLICATE KEY (id) DISTRIBUTED BY HASH(id)";
export const SCORE_TABLE =
  '(id INT NOT NULL, name STRING DEFAULT "", score INT NOT NULL DEFAULT "0") PRIMARY KEY (id) DISTRIBUTED BY HASH(id)';

/** The upload of a one-request load. */
export const UPLOAD = { hop: "be", path: /_stream_load\??$/ } as const;

/** A fault proxy in front of the database, closed when the test ends. */
export async function proxyFor(db: TestDatabase, options?: FaultProxyOptions) {
  const proxy = await startFaultProxy(db.cluster.feHttp, options);
  onTestFinished(() => proxy.close());
  return proxy;
}

/** The error that `promise` rejects with, which must be a `type`. */
export async function failureOf<Type>(
  promise: Promise<unknown>,
  type: new (...args: never[]) => Type,
): Promise<Type> {
  const error = await promise.then(
    () => expect.fail("it succeeded"),
    (error: unknown) => error,
  );
  if (!(error instanceof type)) throw error;
  return error;
}

/** A loopback address where nothing listens. */
export async function closedAddress() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return `127.0.0.1:${port}`;
}

/** The warnings that the process emits while `work` runs. */
export async function warningsOf(work: () => unknown) {
  const messages: string[] = [];
  const listen = (warning: Error) => messages.push(warning.message);
  process.on("warning", listen);
  try {
    await work();
    await new Promise(setImmediate);
  } finally {
    process.off("warning", listen);
  }
  return messages;
}
