import { setTimeout } from "node:timers/promises";

/** Waits, and ends early when `signal` aborts. The caller decides what an abort means. */
export async function pause(ms: number, signal?: AbortSignal): Promise<void> {
  await setTimeout(ms, undefined, { signal }).catch(() => {});
}
