import type { Dialect, RejectionWording } from "../engine/dialect.ts";
import { stringSql } from "../engine/duck-values.ts";
import { type ErrorKind, messageOf, ServerError } from "../engine/errors.ts";
import type { Field } from "../engine/types.ts";

const CODES: Partial<Record<ErrorKind, [number, string]>> = {
  "unknown-database": [1049, "42000"],
  "unknown-variable": [1193, "HY000"],
  "table-exists": [1050, "42S01"],
};
const PRIVILEGE_NAMES: Record<string, string> = {
  INSERT: "LOAD",
  DELETE: "LOAD",
  UPDATE: "LOAD",
  ANY: "SHOW",
};

/** A refusal by a BE, which names its own status. */
export class BackendError extends ServerError {
  readonly status: string;

  constructor(status: string, message: string) {
    super(message, "runtime");
    this.status = status;
  }
}

export function frontendMessage(error: unknown): string {
  const message = messageOf(error)
    .replace(/^Unknown table '([^.]*)\.(.*)'$/, "Table [$2] does not exist in database [$1].")
    .replace(
      /^Access denied; you need \(at least one of\) the (\w+).*$/,
      (_, privilege: string) =>
        `Access denied; you need (at least one of) the (${PRIVILEGE_NAMES[privilege] ?? privilege}) privilege(s) for this operation`,
    );
  const isSyntax = error instanceof ServerError && error.kind === "syntax";
  return `errCode = 2, detailMessage = ${isSyntax ? "Syntax error " : ""}${message}`;
}

export const describeError: Dialect["describeError"] = (error) => {
  const [code, sqlState] = CODES[error.kind] ?? [1105, "HY000"];
  return { code, sqlState, message: frontendMessage(error) };
};

/** An error as a BE reports it: its own, or one that it got from the FE. */
export function backendFailure(error: unknown): { status: string; message: string } {
  const isOwn = error instanceof BackendError;
  const status = isOwn ? error.status : "ANALYSIS_ERROR";
  return { status, message: `[${status}]${isOwn ? error.message : `TStatus: ${frontendMessage(error)}`}` };
}

export const REJECTIONS: RejectionWording = {
  nullValue: ({ name }) => `column(${name}) values is null while columns is not nullable`,
  tooLong: ({ name }, limit, value) =>
    `${stringSql(`column_name[${name}], the length of input is too long than schema. first 32 bytes of input str: [`)} || left(${value}, 32) || '] schema length: ${limit}; actual length: ' || strlen(${value}) || '; '`,
  noPartition: "no partition for this tuple",
  line: (reason, row) => `Reason: ${reason}. src line [${row}]; `,
};

export const checkInsert: Dialect["checkInsert"] = (session, rejectedShare, _, samples) => {
  const strict = session.variable("enable_insert_strict");
  const tolerated = strict ? 0 : Number(session.variable("insert_max_filter_ratio"));
  if (rejectedShare <= tolerated) return;
  const what = strict ? "Insert has filtered data in strict mode" : "Insert has too many filtered data";
  throw new ServerError(`${what}. url: ${session.engine.saveErrorLog(samples)}`, "runtime");
};

export function strictModeReason({ name }: Field, text: string): string {
  return `column(${name}) value is incorrect while strict mode is true, src value is ${text.slice(0, 1024)}`;
}
