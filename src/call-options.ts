/** What every call that talks to a server accepts. */
export interface CallOptions {
  /** Cancels the call, and the work that it started on the server. */
  readonly signal?: AbortSignal | undefined;
}
