const listeners = new WeakMap<AbortSignal, Set<() => void>>();

/**
 * Calls `listener` when `signal` aborts, until the returned function is called. All share one listener on the signal,
 * because Node warns of a leak at the eleventh.
 */
export function onAbort(signal: AbortSignal | undefined, listener: () => void): () => void {
  if (signal === undefined) return () => {};
  if (signal.aborted) listener();
  const set = listeners.get(signal) ?? new Set();
  if (!listeners.has(signal)) {
    listeners.set(signal, set);
    signal.addEventListener("abort", () => {
      for (const each of set) each();
    });
  }
  set.add(listener);
  return () => set.delete(listener);
}

/** Stops waiting for work that others share, without cancelling it. */
export function untilAborted<T>(work: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  return new Promise((resolve, reject) => {
    const forget = onAbort(signal, () => reject(signal?.reason));
    work.then(resolve, reject).finally(forget);
  });
}
