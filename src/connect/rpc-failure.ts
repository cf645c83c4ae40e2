import { SparkRocksError } from "../errors.ts";

/** The gRPC status codes that we tell apart, without loading the library. */
export const Code = {
  ok: 0,
  cancelled: 1,
  deadlineExceeded: 4,
  resourceExhausted: 8,
  unimplemented: 12,
  internal: 13,
  unavailable: 14,
  unauthenticated: 16,
} as const;

/** A call that ended with a gRPC status other than OK. Users see it only as a `cause`. */
export class RpcFailure extends SparkRocksError {
  override readonly name: string = "RpcFailure";
  readonly code: number;
  /** What Spark says about its exception. Absent when the failure is not Spark's own. */
  readonly info: Readonly<Record<string, string>> | undefined;

  constructor(code: number, details: string, info?: Readonly<Record<string, string>>) {
    super(details);
    this.code = code;
    this.info = info;
  }

  /** Spark 3.5 gives the class only in the message. */
  get errorClass(): string | undefined {
    return this.info && (this.info.errorClass ?? /^\s*\[([A-Z][A-Z\d_.]+)\]/.exec(this.message)?.[1]);
  }

  /** Whether the way to Spark failed, rather than the request. */
  get isTransient(): boolean {
    if (this.info) return this.errorClass === "INVALID_CURSOR.DISCONNECTED";
    if (this.code === Code.internal) return /RST_STREAM|^Write error/.test(this.message);
    return (
      this.code === Code.unavailable || this.code === Code.cancelled || this.code === Code.deadlineExceeded
    );
  }
}

/** The client gave up on a connection that did not answer. */
export class SilenceFailure extends RpcFailure {
  constructor(details: string) {
    super(Code.unavailable, details);
  }
}

export function isTransient(error: unknown): error is RpcFailure {
  return error instanceof RpcFailure && error.isTransient;
}
