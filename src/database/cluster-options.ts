import { readFileSync } from "node:fs";
import type { ConnectionOptions } from "node:tls";
import { InvalidInputError, messageOf } from "../errors.ts";
import { type AddressMap, addressMapOf, hostMatcher } from "../stream-load/address.ts";
import type { OptionTable, OptionValues } from "./option-table.ts";
import { flag, listOf, oneOf, type Parser, refuse, text, timeout } from "./option-values.ts";

const addressMap: Parser<AddressMap> = (value) => addressMapOf(listOf(addressPair)(value));

function addressPair(pair: string): [string, string] {
  const [advertised, reachable, ...more] = pair.split("=");
  return advertised && reachable && more.length === 0
    ? [advertised, reachable]
    : refuse(pair, "advertised:port=reachable:port");
}

const pemFile: Parser<string> = (path) => {
  let pem: string;
  try {
    pem = readFileSync(path, "utf8");
  } catch (error) {
    throw new InvalidInputError(`cannot read the file (${messageOf(error)})`, { cause: error });
  }
  return pem.includes("-----BEGIN CERTIFICATE-----")
    ? pem.replace(/^\uFEFF/, "")
    : refuse(path, "a PEM certificate file");
};

/** How to reach and log in to a cluster: the options that StarRocks and Doris share. */
export const CLUSTER_OPTIONS = {
  user: {
    name: "user",
    aliases: ["request.auth.user"],
    parse: text,
    example: "root",
    doc: "The user to log in as.",
  },
  password: {
    name: "password",
    aliases: ["request.auth.password"],
    parse: text,
    example: "",
    verbatim: true,
    doc: "The user's password, which may be empty.",
  },
  connectTimeoutMs: {
    name: "request.connect.timeout.ms",
    parse: timeout(30_000),
    default: "30000",
    doc: "The longest wait for a connection to open.",
  },
  readTimeoutMs: {
    name: "request.read.timeout.ms",
    parse: timeout(3_600_000),
    default: "30000",
    doc: "The longest wait for a table's schema, or for the next rows of a read.",
  },
  addressMap: {
    name: "be.address.map",
    parse: addressMap,
    doc: "Where to reach servers that advertise another address: `advertised:port=reachable:port,…`. The reachable side may start with `https://`.",
  },
  allowsHost: {
    name: "allowed.hosts",
    parse: (value: string) => hostMatcher(listOf(text)(value)),
    doc: "The only hosts, besides the listed FEs, that the cluster may send this client and its credentials to: names, `*.domain`, addresses or CIDR ranges.",
  },
  tlsEnabled: {
    name: "enable.tls",
    parse: flag,
    default: "false",
    doc: "Use TLS for every protocol, without `https://` in each address.",
  },
  tlsExcluded: {
    name: "tls.excluded-protocols",
    parse: listOf(oneOf("http", "mysql", "thrift", "arrowflight")),
    doc: "Protocols that `enable.tls` leaves out: `http`, `mysql`, `thrift`, `arrowflight`.",
  },
  ca: {
    name: "tls.ca-certificate-path",
    parse: pemFile,
    doc: "A PEM file of the CAs to trust, in place of the usual ones.",
  },
  skipHostnameCheck: {
    name: "tls.skip-hostname-verification",
    parse: flag,
    default: "false",
    doc: "Accept a trusted certificate that names another host.",
  },
} as const satisfies OptionTable;

export type ClusterOptions = OptionValues<typeof CLUSTER_OPTIONS>;

export function usesTls(
  options: ClusterOptions,
  protocol: "http" | "mysql" | "thrift" | "arrowflight",
): boolean {
  return options.tlsEnabled && !options.tlsExcluded?.includes(protocol);
}

export function tlsSettings({ ca, skipHostnameCheck }: ClusterOptions): ConnectionOptions {
  return {
    ...(ca === undefined ? {} : { ca }),
    ...(skipHostnameCheck ? { checkServerIdentity: () => undefined } : {}),
  };
}
