import type { Dialect, RejectionWording } from "../engine/dialect.ts";
import { stringSql } from "../engine/duck-values.ts";
import { type ErrorKind, messageOf, ServerError } from "../engine/errors.ts";

const CODES: Partial<Record<ErrorKind, [number, string]>> = {
  "unknown-database": [5501, "3F000"],
  "unknown-table": [5502, "42602"],
  "unknown-variable": [1193, "HY000"],
  "table-exists": [1050, "42S01"],
  denied: [5203, "42000"],
};

export const REJECTIONS: RejectionWording = {
  nullValue: ({ name }) => `NULL value in non-nullable column '${name}'`,
  tooLong: ({ name }, limit, value) =>
    `'String ''' || left(${value}, 100) || '''(length=' || strlen(${value}) || ${stringSql(`) is too long. The max length of '${name}' is ${limit}`)}`,
  noPartition: "The row is out of partition ranges. Please add a new partition.",
  line: (reason, row) => `Error: ${reason}. Row: ${row}`,
};

export const checkInsert: Dialect["checkInsert"] = (session, rejectedShare, id) => {
  const strict = session.variable("enable_insert_strict");
  if (!strict || rejectedShare <= Number(session.variable("insert_max_filter_ratio"))) return;
  throw new ServerError(
    `Insert has filtered data, txn_id = ${id}, tracking sql = select tracking_log from information_schema.load_tracking_logs where job_id=${id}`,
    "runtime",
  );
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
