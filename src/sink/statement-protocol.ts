import { DatabaseError, messageOf } from "../errors.ts";
import type { LoadProtocol, Outcome } from "../stream-load/protocol.ts";
import { failureOf } from "../stream-load/replies.ts";

/** A labelled statement as a load, so that it is retried and settled by its label like any other. */
export function statementProtocol(loads: LoadProtocol, execute: () => Promise<number>): LoadProtocol {
  return {
    honoursLabel: () => true,
    labelState: (database, label, signal) => loads.labelState(database, label, signal),
    rollBack: () => Promise.resolve(),
    // An INSERT can return before its rows are visible.
    send: () =>
      execute().then(
        (rowsLoaded): Outcome => ({ kind: "committed", counts: { rowsLoaded, rowsFiltered: 0 } }),
        outcomeOf,
      ),
  };
}

function outcomeOf(error: unknown): Outcome {
  const reason = messageOf(error);
  if (!(error instanceof DatabaseError)) return { kind: "doubt", reason, cause: error, delivered: true };
  return /label.*already been used/i.test(reason)
    ? { kind: "label-in-use", reason, finished: false }
    : failureOf(reason, {});
}
