import { pause } from "../pause.ts";
import type { LabelState, Load, LoadProtocol } from "./protocol.ts";

export interface Watch {
  /** States to wait out. */
  readonly while: readonly LabelState[];
  readonly timeoutMs: number;
  /** Rolls back a transaction that is found open. */
  readonly rollBack?: boolean;
  readonly signal?: AbortSignal | undefined;
}

const MAX_POLL_MS = 2000;
const MAX_FAILED_POLLS = 4;

/** The label's state once it has moved on or time is up; nothing when the cluster will not tell. */
export async function watchLabel(
  protocol: LoadProtocol,
  load: Load,
  watch: Watch,
): Promise<LabelState | undefined> {
  const { signal } = watch;
  const deadline = performance.now() + watch.timeoutMs;
  let failedPolls = 0;
  for (let delayMs = 20; ; delayMs = Math.min(delayMs * 2, MAX_POLL_MS)) {
    const state = await protocol.labelState(load.database, load.label, signal).catch(() => undefined);
    failedPolls = state === undefined ? failedPolls + 1 : 0;
    const moved = state === undefined ? failedPolls === MAX_FAILED_POLLS : !watch.while.includes(state);
    if (moved || signal?.aborted || performance.now() >= deadline) return state;
    if (state !== undefined && watch.rollBack) await protocol.rollBack(load, signal).catch(() => {});
    await pause(delayMs, signal);
  }
}
