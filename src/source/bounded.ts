import { onAbort } from "../connect/abort.ts";
import { CLUSTER_OPTIONS } from "../database/cluster-options.ts";
import { ConnectionError } from "../errors.ts";

/** Waits for a server's next answer, until `signal` aborts or the read timeout passes. The caller ends the work. */
export function bounded<Value>(
  answer: Promise<Value>,
  server: string,
  timeoutMs: number,
  signal?: AbortSignal,
): Promise<Value> {
  return new Promise((resolve, reject) => {
    const fail = (error: unknown): void => {
      clearTimeout(timer);
      reject(error);
    };
    const timer = setTimeout(() => {
      const advice = `If the query is only slow, raise ${CLUSTER_OPTIONS.readTimeoutMs.name}.`;
      fail(new ConnectionError(`${server} sent nothing for ${timeoutMs} ms. ${advice}`));
    }, timeoutMs);
    const forget = onAbort(signal, () => fail(signal?.reason));
    answer.then(resolve, reject).finally(() => {
      clearTimeout(timer);
      forget();
    });
  });
}
