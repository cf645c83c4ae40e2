import type { StreamingQueryProgress } from "./progress.ts";

export interface QueryStartedEvent {
  readonly id: string;
  readonly runId: string;
  readonly name: string | null;
  readonly timestamp: string;
}

export interface QueryProgressEvent {
  readonly progress: StreamingQueryProgress;
}

/** The query has found no new data for a while. */
export interface QueryIdleEvent {
  readonly id: string;
  readonly runId: string;
  readonly timestamp: string;
}

export interface QueryTerminatedEvent {
  readonly id: string;
  readonly runId: string;
  /** The message of the error that ended the query. */
  readonly exception: string | null;
  readonly errorClassOnException: string | null;
}

/** What `spark.streams.on` can hear, by name. */
export interface StreamingEvents {
  readonly started: QueryStartedEvent;
  readonly progress: QueryProgressEvent;
  readonly idle: QueryIdleEvent;
  readonly terminated: QueryTerminatedEvent;
}

/** The same events, in PySpark's form. */
export interface StreamingQueryListener {
  onQueryStarted?(event: QueryStartedEvent): unknown;
  onQueryProgress?(event: QueryProgressEvent): unknown;
  onQueryIdle?(event: QueryIdleEvent): unknown;
  onQueryTerminated?(event: QueryTerminatedEvent): unknown;
}

export const LISTENER_METHODS = {
  started: "onQueryStarted",
  progress: "onQueryProgress",
  idle: "onQueryIdle",
  terminated: "onQueryTerminated",
} as const;
