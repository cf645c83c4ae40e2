import type { Body } from "./exchange.ts";

/** Rows that commit together under one label. */
export interface Load {
  readonly database: string;
  readonly table: string;
  readonly label: string;
  readonly headers: Readonly<Record<string, string>>;
  /** One for each request. More than one takes a transaction. */
  readonly bodies: readonly Body[];
  /** How many rows the bodies hold, where the caller knows. */
  readonly rows?: number | undefined;
  /** An earlier process may have left this label open, and must give it up. */
  readonly takeOver?: boolean;
  /** Stops when it is prepared, for the caller to commit. */
  readonly twoPhase?: boolean;
}

export type LabelState = "unknown" | "running" | "prepared" | "committed" | "visible" | "aborted";

export interface RowCounts {
  readonly rowsLoaded: number;
  readonly rowsFiltered: number;
}

/** What one attempt at a load showed. */
export type Outcome =
  /** `empty`: a filter left no row, so there was nothing to commit. */
  | { readonly kind: "visible" | "committed" | "prepared" | "empty"; readonly counts?: RowCounts | undefined }
  | Failure;

export type Failure =
  /** Rolled back. Only `rejected` would fail again. */
  | {
      readonly kind: "rejected" | "transient" | "overloaded";
      readonly reason: string;
      readonly errorUrl?: string | undefined;
      readonly cause?: unknown;
    }
  | { readonly kind: "label-in-use"; readonly reason: string; readonly finished: boolean }
  | Doubt;

/** An attempt whose result only the label's state can tell. */
export interface Doubt {
  readonly kind: "doubt";
  readonly reason: string;
  readonly cause?: unknown;
  /** Everything needed for a commit has left this machine, and may yet arrive. */
  readonly delivered: boolean;
  /** It may have left a transaction open, with this much of the rows in it. */
  readonly open?: "some-rows" | "all-rows" | undefined;
  /** Known when only the commit's reply is missing. */
  readonly counts?: RowCounts | undefined;
}

export interface Attempt {
  readonly signal: AbortSignal | undefined;
  /** An earlier upload broke off, perhaps because the server refused it from its headers. */
  readonly askFirst: boolean;
}

/** The calls and replies in which StarRocks and Doris differ. */
export interface LoadProtocol {
  /** Reports a network failure as a `Doubt`; throws only what no retry can mend. */
  send(load: Load, attempt: Attempt): Promise<Outcome>;
  /** False where the server ignores the label, so that a resend could load twice. */
  honoursLabel(load: Load): boolean;
  /** Throws when the cluster cannot be asked. */
  labelState(database: string, label: string, signal?: AbortSignal): Promise<LabelState>;
  /** Asks the server to roll back an open transaction. Its state tells whether that worked. */
  rollBack(load: Load, signal?: AbortSignal): Promise<void>;
}
