import { ServerError } from "../engine/errors.ts";
import type { Session } from "../engine/session.ts";
import type { Transaction } from "../engine/transactions.ts";
import type { Request } from "../http/server.ts";
import { check } from "../sql/validate-table.ts";
import { invalidArgument } from "./load-options.ts";

/** Commits or aborts, and gives the message of success. A repeat is an error. */
export async function finishTransaction(session: Session, request: Request): Promise<string> {
  const { engine } = session;
  const [database = ""] = request.parameters;
  const [operation, id, label] = ["txn_operation", "txn_id", "label"].map((name) => request.header(name));
  if (id !== undefined && !/^\d+$/.test(id)) throw invalidArgument(`convert txn_id [${id}] failed`);
  if (id === undefined && label === undefined) throw invalidArgument("Both txn_id and label are empty");
  if (operation !== "commit" && operation !== "abort")
    throw invalidArgument("transaction operation should be 'commit' or 'abort'");
  const transaction =
    id === undefined
      ? running(engine.transactions.find(database, label ?? ""), label, operation)
      : engine.transactions.findById(database, Number(id));
  if (!transaction) throw new ServerError(`transaction [${id}] not found`);
  engine.authorize(session.user, transaction.table, "INSERT");
  const { state, abortReason } = transaction;
  const subject = `transaction [${transaction.id}]`;
  if (operation === "commit") {
    check(state !== "ABORTED", `${subject} is already aborted. abort reason: ${abortReason}`);
    check(
      state === "PREPARED",
      `${subject} is ${state === "PREPARE" ? "" : "already "}${state.toLowerCase()}, not pre-committed.`,
    );
    await engine.transactions.commit(transaction);
  } else {
    check(state !== "ABORTED", `${subject} is already aborted, abort reason: ${abortReason}`);
    check(state.startsWith("PREPARE"), `${subject} is already ${state}, could not abort.`);
    engine.transactions.abort(transaction, "User Abort");
  }
  return `${id === undefined ? `label [${label}]` : subject} ${operation} successfully.`;
}

/** By label, a transaction that has committed and one that has aborted look alike. */
function running(found: Transaction | undefined, label: string | undefined, operation: string): Transaction {
  if (found?.state === "PREPARED" || (found?.state === "PREPARE" && operation === "abort")) return found;
  throw new ServerError(`${found ? "running " : ""}transaction not found, label=${label}`);
}
