import { ConnectionError, InvalidInputError, UnsupportedError } from "../errors.ts";
import type {
  FetchErrorDetailsResponse,
  FetchErrorDetailsResponse_QueryContext,
  FetchErrorDetailsResponse_Error as JvmError,
} from "./gen/base.ts";
import { Code, type RpcFailure } from "./rpc-failure.ts";
import type { Settings } from "./settings.ts";
import { type QueryContext, SparkError } from "./spark-error.ts";

const ADVICE: readonly (readonly [RegExp, string])[] = [
  [
    /^INVALID_HANDLE\.OPERATION_ABANDONED/,
    "Spark drops a result that nobody reads for spark.connect.execute.manager.detachedTimeout: read it sooner, or raise that.",
  ],
  [
    /^INVALID_CURSOR\.POSITION_NOT_AVAILABLE/,
    "The connection broke with more in flight than Spark keeps to send again: raise spark.connect.execute.reattachable.observerRetryBufferSize.",
  ],
];

function parseJson<T>(text: string | undefined): T | undefined {
  try {
    return text === undefined ? undefined : (JSON.parse(text) as T);
  } catch {
    return undefined;
  }
}

function causeChain({ errors = [], rootErrorIdx }: FetchErrorDetailsResponse): JvmError[] {
  const chain: JvmError[] = [];
  for (
    let error = errors[rootErrorIdx ?? -1];
    error && !chain.includes(error);
    error = errors[error.causeIdx ?? -1]
  ) {
    chain.push(error);
  }
  return chain;
}

function headline({ errorTypeHierarchy = [], message }: JvmError): string {
  return [errorTypeHierarchy[0], message].filter(Boolean).join(": ");
}

function stackOf(chain: readonly JvmError[]): string | undefined {
  if (!chain.some((error) => error.stackTrace)) return undefined;
  const frames = ({ stackTrace = [] }: JvmError): string[] =>
    stackTrace.map(
      (at) =>
        `\n\tat ${at.declaringClass}.${at.methodName}(${at.fileName ?? "Unknown Source"}:${at.lineNumber ?? 0})`,
    );
  return chain.map((error) => headline(error) + frames(error).join("")).join("\nCaused by: ");
}

function contextOf(context: FetchErrorDetailsResponse_QueryContext): QueryContext {
  const {
    fragment = "",
    startIndex = 0,
    stopIndex = 0,
    objectType = "",
    objectName = "",
    callSite = "",
    summary = "",
  } = context;
  return {
    type: context.contextType ? "dataframe" : "sql",
    fragment,
    startIndex,
    stopIndex,
    objectType,
    objectName,
    callSite,
    summary,
  };
}

/** A failed task puts whole JVM stack traces into its message. */
function withoutFrames(message: string): string {
  return message.replace(/\n\t(at |\.\.\. \d+ more).*|\n+Driver stacktrace:/g, "").trim();
}

/** The error for an exception in Spark. `details` is the answer to FetchErrorDetails, which Spark 3.5 lacks. */
export function sparkErrorOf(failure: RpcFailure, details: FetchErrorDetailsResponse = {}): SparkError {
  const chain = causeChain(details);
  const info = failure.info ?? {};
  const exceptionClasses = chain[0]?.errorTypeHierarchy ?? parseJson<string[]>(info.classes);
  const throwable = chain.find((error) => error.sparkThrowable?.errorClass)?.sparkThrowable;
  const errorClass = throwable?.errorClass ?? failure.errorClass;
  const fullMessage = chain[0]?.message || failure.message;
  const message = withoutFrames(fullMessage) || exceptionClasses?.[0] || "Spark failed and gave no reason.";
  const rootCause = chain.length > 1 ? chain.at(-1) : undefined;
  const lines = [
    message,
    rootCause &&
      !fullMessage.includes(rootCause.message ?? "") &&
      `Caused by: ${withoutFrames(headline(rootCause))}`,
    ADVICE.find(([pattern]) => pattern.test(errorClass ?? ""))?.[1],
  ];
  return new SparkError(lines.filter(Boolean).join("\n"), {
    errorClass,
    sqlState: throwable?.sqlState ?? info.sqlState,
    messageParameters:
      throwable?.messageParameters ?? parseJson<Record<string, string>>(info.messageParameters),
    queryContext: throwable?.queryContexts?.map(contextOf),
    exceptionClasses,
    serverStack:
      stackOf(chain) ?? info.stackTrace ?? (fullMessage.includes("\n\tat ") ? fullMessage : undefined),
  });
}

function reasonOf({ message }: RpcFailure): string {
  const tlsReason = /:SSL routines:\w*:([^:]+)/.exec(message)?.[1];
  if (tlsReason) return `TLS failed (${tlsReason})`;
  return message
    .replace(
      /^No connection established\. Last error: (Error: )?|\.? Resolution note:.*$| \(\d{4}-[\d-]+T[\d:.]+Z\)/gs,
      "",
    )
    .trim()
    .replace(/\.$/, "");
}

function adviceToConnect(reason: string, { tls }: Settings): string {
  if (/altnames/i.test(reason))
    return "Use the host name in the server's certificate, or pass it as tls.serverName.";
  if (/certificate required|alert (bad certificate|unknown ca)/i.test(reason))
    return "Pass a client certificate that the server trusts as tls.cert and tls.key.";
  if (/certificate/i.test(reason))
    return "Pass the authority that signed the server's certificate as tls.ca.";
  if (/ECONNREFUSED|ENOTFOUND|EHOSTUNREACH|ENETUNREACH|Name resolution/.test(reason)) {
    return "Check the host and port, and that the Spark Connect server is running.";
  }
  return `Check that this is the Spark Connect port (15002 by default), and ${
    tls
      ? "that it speaks TLS, which use_ssl and a token turn on, and whether it wants a client certificate"
      : "add ;use_ssl=true if it speaks TLS"
  }.`;
}

/** How often a request is sent to a server that is there and drops it. */
export const MAX_SENDS = 4;

/** Spark 3.5 drops a request that is too large, and gives no reason. So do some proxies. */
export function neverArrivedError({ address }: Settings, cause: RpcFailure): ConnectionError {
  return new ConnectionError(
    `The request was sent ${MAX_SENDS} times and never reached Spark at ${address}. If it is large, check spark.connect.grpc.maxInboundMessageSize and the limits of any proxy in between.`,
    { cause },
  );
}

/** The error for a failure that did not come from an exception in Spark. */
export function transportErrorOf(failure: RpcFailure, settings: Settings, isFirstContact: boolean): Error {
  const { address, headers, retryTimeoutMs } = settings;
  const reason = reasonOf(failure);
  const options = { cause: failure };
  if (failure.code === Code.unauthenticated) {
    const advice = headers.has("authorization") ? "Check the token." : "Add ;token=… to the sc:// string.";
    return new ConnectionError(`Spark at ${address} refused the login: ${reason}. ${advice}`, options);
  }
  if (isFirstContact) {
    return new ConnectionError(
      `Cannot connect to Spark at ${address}: ${reason}. ${adviceToConnect(reason, settings)}`,
      options,
    );
  }
  if (failure.isTransient) {
    return new ConnectionError(
      `Lost the connection to Spark at ${address}, and could not restore it within ${retryTimeoutMs} ms (retryTimeoutMs): ${reason}. A command that was under way may or may not have run.`,
      options,
    );
  }
  if (failure.code === Code.unimplemented)
    return new UnsupportedError(`Spark at ${address} lacks this: ${reason}.`, options);
  if (failure.code === Code.resourceExhausted && reason.includes("exceeds maximum size")) {
    const advice =
      "Pass large data through createDataFrame, or raise spark.connect.grpc.maxInboundMessageSize.";
    return new InvalidInputError(`The request is too large for Spark: ${reason}. ${advice}`, options);
  }
  if (
    failure.code === Code.resourceExhausted &&
    /message (larger than max|with a size larger)/.test(reason)
  ) {
    return new InvalidInputError(
      `${reason}. Raise or remove grpc_max_message_size in the sc:// string.`,
      options,
    );
  }
  return new SparkError(
    `Spark at ${address} failed the request (gRPC status ${failure.code}): ${reason || "no reason given"}.`,
    options,
  );
}
