import { type ErrorKind, messageOf, ServerError } from "../engine/errors.ts";

const CODES: Partial<Record<ErrorKind, [number, string]>> = {
  "unknown-database": [5501, "3F000"],
  "unknown-table": [5502, "42602"],
  "unknown-variable": [1193, "HY000"],
  "table-exists": [1050, "42S01"],
  denied: [5203, "42000"],
};

/** An error as the MySQL port reports it. */
export function describeError({ kind, message }: ServerError): {
  code: number;
  sqlState: string;
  message: string;
} {
  const [code, sqlState] = CODES[kind] ?? [1064, "HY000"];
  if (kind === "syntax") return { code, sqlState, message: `Getting syntax error ${message}.` };
  const verbatim = kind === "runtime" || kind === "denied";
  return {
    code,
    sqlState,
    message: verbatim ? message : `Getting analyzing error. Detail message: ${message}.`,
  };
}

/** An error as a load's reply reports it. */
export function errorMessage(error: unknown): string {
  return error instanceof ServerError && error.kind === "syntax"
    ? describeError(error).message
    : messageOf(error);
}
