import { userInfo } from "node:os";
import { InvalidInputError } from "../errors.ts";
import type { ConnectionOptions, SparkTlsOptions } from "./connection-options.ts";
import { invalidConnectionString, parseConnectionString } from "./connection-string.ts";

/** The connection string, the options and the environment, merged and checked. */
export interface Settings {
  readonly address: string;
  readonly isLoopback: boolean;
  readonly tls: SparkTlsOptions | undefined;
  /** By lower-case name, with the token as `authorization`. */
  readonly headers: ReadonlyMap<string, string>;
  readonly userId: string;
  readonly userAgent: string;
  readonly sessionId: string | undefined;
  readonly maxMessageBytes: number | undefined;
  readonly connectTimeoutMs: number;
  readonly retryTimeoutMs: number;
  readonly keepalive: {
    readonly enabled: boolean;
    readonly withoutCalls: boolean;
    readonly timeMs: number;
    readonly timeoutMs: number;
  };
}

const MAX_INT32 = 2 ** 31 - 1;
const MAX_USER_AGENT = 2048;
const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;
const LOOPBACK = /^(localhost|127(\.\d+){3}|\[::1\])$/i;
const RESERVED_HEADER =
  /^(grpc-.*|content-(type|length)|te|host|connection|keep-alive|proxy-connection|transfer-encoding|upgrade|http2-settings)$/;

/** Hands out each parameter once. What is left over are headers. */
class Parameters {
  readonly rest: Map<string, string>;

  constructor(parameters: ReadonlyMap<string, string>) {
    this.rest = new Map(parameters);
  }

  text(name: string): string | undefined {
    const value = this.rest.get(name);
    this.rest.delete(name);
    if (value === "") throw invalidConnectionString(`has an empty ${name}`);
    return value;
  }

  flag(name: string): boolean | undefined {
    const value = this.text(name)?.toLowerCase();
    if (value === undefined) return undefined;
    if (value !== "true" && value !== "false")
      throw invalidConnectionString(`needs true or false for ${name}`);
    return value === "true";
  }

  integer(name: string, least: number): number | undefined {
    const value = this.text(name);
    return value === undefined ? undefined : checkInteger(name, Number(value), least);
  }
}

function checkInteger(name: string, value: number | undefined, least: number): number | undefined {
  if (value === undefined || (Number.isInteger(value) && value >= least && value <= MAX_INT32)) return value;
  throw new InvalidInputError(`${name} must be a whole number from ${least} to ${MAX_INT32}.`);
}

function checkHeader([anyCase, value]: [string, string]): [string, string] {
  const name = anyCase.toLowerCase();
  if (!/^[\w.-]+$/.test(name)) {
    throw new InvalidInputError(
      'The name of a header for Spark can hold only letters, digits, "_", "-" and ".".',
    );
  }
  if (RESERVED_HEADER.test(name)) throw new InvalidInputError(`gRPC reserves the header ${name} for itself.`);
  if (typeof value !== "string" || !/^[ -~]*$/.test(value)) {
    const subject = name === "authorization" ? "The token" : `The header ${name}`;
    throw new InvalidInputError(`${subject} must be printable ASCII text, with no line break.`);
  }
  return [name, value];
}

function checkNames(prefix: string, options: object, known: readonly string[]): void {
  const unknown = Object.keys(options).find((name) => !known.includes(name));
  if (unknown === undefined) return;
  const names = known.map((name) => prefix + name).join(", ");
  throw new InvalidInputError(`There is no connection option ${prefix}${unknown}. There are ${names}.`);
}

function systemUser(): string {
  try {
    return process.env.SPARK_USER || userInfo().username;
  } catch {
    // A container's user may have no entry in the password file.
    return "";
  }
}

function chooseTls(
  host: string,
  useSsl: boolean | undefined,
  hasToken: boolean,
  options: ConnectionOptions,
): SparkTlsOptions | undefined {
  const tokenNeedsTls = hasToken && !LOOPBACK.test(host);
  if (useSsl === false && (options.tls || tokenNeedsTls)) {
    const reason = options.tls ? "the tls option is set" : "a token goes to another machine only over TLS";
    throw new InvalidInputError(
      `The Spark Connect string says use_ssl=false, but ${reason}. Remove one of them.`,
    );
  }
  return options.tls || (useSsl || tokenNeedsTls ? {} : undefined);
}

export function resolveSettings(url: string, options: ConnectionOptions = {}): Settings {
  checkNames("", options, ["token", "headers", "tls", "connectTimeoutMs", "retryTimeoutMs", "keepaliveMs"]);
  checkNames("tls.", options.tls ?? {}, ["ca", "cert", "key", "passphrase", "serverName"]);
  const { host, port, parameters: given } = parseConnectionString(url);
  const parameters = new Parameters(given);
  const urlToken = parameters.text("token");
  const token = (options.token || urlToken || process.env.SPARK_CONNECT_AUTHENTICATE_TOKEN)?.trim();
  const sessionId = parameters.text("session_id");
  if (sessionId !== undefined && !UUID.test(sessionId))
    throw invalidConnectionString("needs a UUID for session_id");
  const userAgent = parameters.text("user_agent") ?? (process.env.SPARK_CONNECT_USER_AGENT || "sparkrocks");
  if (encodeURIComponent(userAgent).length > MAX_USER_AGENT) {
    throw new InvalidInputError(
      `user_agent can be at most ${MAX_USER_AGENT} characters long once URL-escaped.`,
    );
  }
  const urlKeepaliveMs = parameters.integer("grpc_keepalive_time_ms", 1);
  const timeMs = checkInteger("keepaliveMs", options.keepaliveMs, 1) ?? urlKeepaliveMs ?? 15_000;
  return {
    address: `${host}:${port}`,
    isLoopback: LOOPBACK.test(host),
    tls: chooseTls(host, parameters.flag("use_ssl"), Boolean(token), options),
    userId: parameters.text("user_id") ?? systemUser(),
    userAgent: `${userAgent} os/${process.platform} node/${process.versions.node}`,
    sessionId,
    maxMessageBytes: parameters.integer("grpc_max_message_size", 4096),
    connectTimeoutMs: checkInteger("connectTimeoutMs", options.connectTimeoutMs, 1) ?? 10_000,
    retryTimeoutMs: checkInteger("retryTimeoutMs", options.retryTimeoutMs, 0) ?? 120_000,
    keepalive: {
      enabled: parameters.flag("grpc_keepalive_enabled") ?? true,
      withoutCalls: parameters.flag("grpc_keepalive_without_calls") ?? false,
      timeMs,
      timeoutMs: parameters.integer("grpc_keepalive_timeout_ms", 1) ?? timeMs,
    },
    // Last, when the known parameters have been taken.
    headers: new Map(
      [
        ...parameters.rest,
        ...(token ? Object.entries({ authorization: `Bearer ${token}` }) : []),
        ...Object.entries(options.headers ?? {}),
      ].map(checkHeader),
    ),
  };
}
