import { ExchangeError } from "./exchange.ts";
import type { Failure, LabelState } from "./protocol.ts";

/** What the failed attempts at one load add up to. */
export class AttemptHistory {
  /** An upload broke off, which may hide the server's reason for refusing it. */
  brokeOff = false;
  /** An attempt may have left a transaction open. */
  leftOpen = false;
  /** The same server could not be reached twice. */
  keepsMissing = false;
  /** A whole request is unaccounted for: it may sit in a proxy and commit later. */
  #stray = false;
  #labelBusy = false;
  #attempts = 0;
  readonly #unreached = new Set<string>();

  /** The load may commit, or may have committed, although no attempt was seen to succeed. */
  get uncertain(): boolean {
    return this.#stray || this.#labelBusy;
  }

  /** `state` is what the label showed after the attempt, if it was asked and answered. */
  record(failure: Failure, state: LabelState | undefined): void {
    const ended = state === "aborted" || state === "unknown";
    if (failure.kind === "label-in-use" || ended) this.#labelBusy = !ended;
    if (failure.kind === "doubt") {
      this.brokeOff ||= failure.cause instanceof ExchangeError && failure.cause.progress !== "unreached";
      this.leftOpen ||= failure.open !== undefined;
      // After the first attempt, "aborted" may be the trace of an earlier one.
      const accountedFor = state === "aborted" && (this.#attempts === 0 || failure.open !== undefined);
      this.#stray ||= failure.delivered && !accountedFor;
    }
    const server = unreachedServer(failure);
    if (server !== undefined) {
      this.keepsMissing = this.#unreached.has(server);
      this.#unreached.add(server);
    }
    this.#attempts++;
  }
}

export function unreachedServer(failure: Failure): string | undefined {
  const cause = failure.kind === "doubt" ? failure.cause : undefined;
  return cause instanceof ExchangeError && cause.progress === "unreached" ? cause.url.origin : undefined;
}
