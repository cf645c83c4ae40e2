import { Wakeup } from "./wakeup.ts";

/** What has been received and not yet asked for. One task fills it and one empties it. */
export class ResponseQueue<T> {
  #items: { item: T; bytes: number }[] = [];
  #bytes = 0;
  #end: { error?: unknown } | undefined;
  readonly #filled = new Wakeup();
  readonly #emptied = new Wakeup();

  push(item: T, bytes: number): void {
    if (this.#end) return;
    this.#items.push({ item, bytes });
    this.#bytes += bytes;
    this.#filled.notify();
  }

  /** The reader gets what is queued, then the error if there is one. */
  end(end: { error?: unknown } = {}): void {
    this.#end ??= end;
    this.#filled.notify();
  }

  /** The reader gets `error` next. */
  discard(error: unknown): void {
    this.#items = [];
    this.#bytes = 0;
    this.#end = { error };
    this.#filled.notify();
    this.#emptied.notify();
  }

  async shift(): Promise<T | undefined> {
    while (this.#items.length === 0 && !this.#end) await this.#filled.wait();
    const next = this.#items.shift();
    if (next === undefined && this.#end && "error" in this.#end) throw this.#end.error;
    this.#bytes -= next?.bytes ?? 0;
    this.#emptied.notify();
    return next?.item;
  }

  /** Waits until less than `bytes` is queued, or until `deadline` on the clock of `performance.now()`. */
  async waitForRoom(bytes: number, deadline = Infinity): Promise<void> {
    if (this.#bytes < bytes) return;
    let isDue = false;
    const onDue = (): void => {
      isDue = true;
      this.#emptied.notify();
    };
    if (deadline <= performance.now()) return;
    const timer = deadline === Infinity ? undefined : setTimeout(onDue, deadline - performance.now()).unref();
    while (this.#bytes >= bytes && !isDue) await this.#emptied.wait();
    clearTimeout(timer);
  }
}
