/** Runs a bounded number of loads at once, and stops starting them after the first failure. */
export class LoadQueue {
  readonly #failure = new AbortController();
  readonly #pending = new Set<Promise<void>>();

  /** Aborts with the first error. */
  get failed(): AbortSignal {
    return this.#failure.signal;
  }

  /** With `inOrder`, the load starts only when all before it have committed. */
  add(load: () => Promise<void>, inOrder: boolean): void {
    const done: Promise<void> = Promise.all(inOrder ? this.#pending : [])
      .then(() => (this.failed.aborted ? undefined : load()))
      .catch((error: unknown) => this.fail(error))
      .finally(() => this.#pending.delete(done));
    this.#pending.add(done);
  }

  fail(error: unknown): void {
    this.#failure.abort(error);
  }

  /** Waits until fewer than `limit` loads are pending. */
  async room(limit: number): Promise<void> {
    while (this.#pending.size >= limit && !this.failed.aborted) await Promise.race(this.#pending);
    this.failed.throwIfAborted();
  }

  /** Lets the running loads end, even after a failure, so that what was committed is known. */
  async drain(): Promise<void> {
    await Promise.all(this.#pending);
    this.failed.throwIfAborted();
  }
}
