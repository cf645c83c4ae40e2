import { isIPv6 } from "node:net";
import { InvalidInputError } from "../errors.ts";

const DEFAULT_PORT = 15002;

export interface ConnectionString {
  /** An IPv6 address keeps its brackets. */
  readonly host: string;
  readonly port: number;
  /** By lower-case name. */
  readonly parameters: ReadonlyMap<string, string>;
}

/** The message never quotes the string, because any part of a malformed one may be a token. */
export function invalidConnectionString(problem: string): InvalidInputError {
  return new InvalidInputError(
    `The Spark Connect string ${problem}. Its form is sc://host:port/;name=value;name=value.`,
  );
}

function parseParameter(text: string, index: number): [string, string] {
  const [, name, value] = /^\s*([\w.-]+)\s*=(.*)$/s.exec(text) ?? [];
  if (name === undefined || value === undefined) {
    throw invalidConnectionString(`has a parameter (number ${index + 1}) that is not name=value`);
  }
  try {
    return [name.toLowerCase(), decodeURIComponent(value.trim())];
  } catch {
    throw invalidConnectionString(`has a stray % in parameter number ${index + 1}: write it as %25`);
  }
}

/** Splits `sc://host:port/;name=value;…` into its parts. */
export function parseConnectionString(url: string): ConnectionString {
  const [, authority, path, parameters = ""] =
    /^sc:\/\/([^/;?]*)([^;]*)(?:;(.*))?$/is.exec(String(url).trim()) ?? [];
  if (authority === undefined) throw invalidConnectionString("must start with sc://");
  if (authority.includes("@"))
    throw invalidConnectionString("takes user_id and token as parameters, not before an @");
  if (path !== "" && path !== "/") throw invalidConnectionString("cannot have a path or a ?query");
  const [, host, portText] = /^([\p{L}\p{N}_.-]+|\[[^\]]+\])(?::([^:]*))?$/u.exec(authority) ?? [];
  if (host === undefined || (host.startsWith("[") && !isIPv6(host.slice(1, -1)))) {
    throw invalidConnectionString("needs a host name or address (IPv6 in brackets, as in [::1])");
  }
  const port = portText === undefined ? DEFAULT_PORT : Number(/^\d+$/.exec(portText)?.[0]);
  if (!(port >= 1 && port <= 65535)) throw invalidConnectionString("needs a port from 1 to 65535");
  const pairs = parameters.split(";").filter((part) => part.trim() !== "");
  return { host, port, parameters: new Map(pairs.map(parseParameter)) };
}
