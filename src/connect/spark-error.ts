import { SparkRocksError } from "../errors.ts";

/** The place in a query that an error points to. */
export interface QueryContext {
  readonly type: "sql" | "dataframe";
  /** The SQL text, or the name of the DataFrame function, at fault. */
  readonly fragment: string;
  /** Where the fragment starts and ends (inclusive) in the SQL text. */
  readonly startIndex: number;
  readonly stopIndex: number;
  /** The kind and name of the view or function that holds the SQL. Empty for the query itself. */
  readonly objectType: string;
  readonly objectName: string;
  readonly callSite: string;
  readonly summary: string;
}

type SparkErrorDetails = Partial<
  Pick<
    SparkError,
    "errorClass" | "sqlState" | "messageParameters" | "queryContext" | "exceptionClasses" | "serverStack"
  >
>;

/** Spark refused a request, or failed while it ran one. */
export class SparkError extends SparkRocksError {
  override readonly name: string = "SparkError";
  /** Spark's error condition, such as `TABLE_OR_VIEW_NOT_FOUND`. */
  readonly errorClass: string | undefined;
  /** The five-character SQLSTATE. Spark 3.5 sends none. */
  readonly sqlState: string | undefined;
  // Declared, then defined as not enumerable, so that a printed error stays short.
  /** The values that Spark put into the message. Empty on Spark 3.5. */
  declare readonly messageParameters: Readonly<Record<string, string>>;
  /** Where in the query the error arose. Empty on Spark 3.5. */
  declare readonly queryContext: readonly QueryContext[];
  /** The class of the JVM exception, then its superclasses. */
  declare readonly exceptionClasses: readonly string[];
  /** The JVM stack trace with its causes, where the server shares it. */
  declare readonly serverStack: string | undefined;

  constructor(message: string, details: SparkErrorDetails & { cause?: unknown } = {}) {
    super(message, "cause" in details ? { cause: details.cause } : undefined);
    this.errorClass = details.errorClass;
    this.sqlState = details.sqlState;
    Object.defineProperties(this, {
      messageParameters: { value: details.messageParameters ?? {} },
      queryContext: { value: details.queryContext ?? [] },
      exceptionClasses: { value: details.exceptionClasses ?? [] },
      serverStack: { value: details.serverStack },
    });
  }
}

/** Spark restarted, or closed the session. Its views, settings and running work are gone: make a new session. */
export class SessionLostError extends SparkRocksError {
  override readonly name: string = "SessionLostError";
}
