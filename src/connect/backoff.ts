import { pause } from "../pause.ts";

const FIRST_DELAY_MS = 25;
const MAX_DELAY_MS = 3000;

/** Growing pauses between attempts, within a limit of time that starts at the first failure. */
export class Backoff {
  readonly #limitMs: number;
  #deadline: number | undefined;
  #delayMs = FIRST_DELAY_MS;

  constructor(limitMs: number) {
    this.#limitMs = limitMs;
  }

  /** Waits until the next attempt is due. False when the time is used up. */
  async pause(signal?: AbortSignal): Promise<boolean> {
    this.#deadline ??= performance.now() + this.#limitMs;
    const leftMs = this.#deadline - performance.now();
    if (leftMs <= 0) return false;
    await pause(Math.min(leftMs, this.#delayMs * (0.5 + Math.random())), signal);
    signal?.throwIfAborted();
    this.#delayMs = Math.min(MAX_DELAY_MS, this.#delayMs * 2);
    return true;
  }

  reset(): void {
    this.#deadline = undefined;
    this.#delayMs = FIRST_DELAY_MS;
  }
}
