export type ErrorKind =
  | "syntax"
  | "analysis"
  | "unknown-database"
  | "unknown-table"
  | "unknown-variable"
  | "table-exists"
  | "denied"
  | "runtime";

/** A refusal that reaches the client. The dialect adds its error number and framing. */
export class ServerError extends Error {
  readonly kind: ErrorKind;

  constructor(message: string, kind: ErrorKind = "analysis") {
    super(message);
    this.kind = kind;
  }
}

/** For what a real server may well accept. The wording keeps it apart from a real server's errors. */
export function notImplemented(what: string): ServerError {
  return new ServerError(`The stand-in does not implement ${what}`, "runtime");
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
