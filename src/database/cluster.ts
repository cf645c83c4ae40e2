import { parseHttpAddress } from "../stream-load/address.ts";
import { ClusterHttp } from "../stream-load/cluster-http.ts";
import { CLUSTER_OPTIONS, type ClusterOptions, tlsSettings, usesTls } from "./cluster-options.ts";
import { asOption, type GivenOptions, type OptionSpec } from "./option-table.ts";
import { type SqlAddress, SqlClient } from "./sql-client.ts";

export interface HttpAccess {
  readonly addresses: readonly string[];
  /** The option that `addresses` came from. */
  readonly spec: OptionSpec;
  readonly continueTimeoutMs: number;
  readonly replyTimeoutMs: number;
}

export function httpClientOf(given: GivenOptions, options: ClusterOptions, access: HttpAccess): ClusterHttp {
  const { user, password, connectTimeoutMs, allowsHost, addressMap = new Map() } = options;
  const { continueTimeoutMs, replyTimeoutMs } = access;
  const secure = usesTls(options, "http");
  const nodes = asOption(given.nameOf(access.spec), () =>
    access.addresses.map((address) =>
      parseHttpAddress(secure ? address.replace(/^(https?:\/\/)?/i, "https://") : address),
    ),
  );
  return new ClusterHttp({
    nodes,
    user,
    password,
    addressMap,
    allowsHost,
    connectTimeoutMs,
    continueTimeoutMs,
    replyTimeoutMs,
    tls: tlsSettings(options),
    names: {
      nodes: given.nameOf(access.spec),
      addressMap: given.nameOf(CLUSTER_OPTIONS.addressMap),
      allowedHosts: given.nameOf(CLUSTER_OPTIONS.allowsHost),
      ca: given.nameOf(CLUSTER_OPTIONS.ca),
    },
  });
}

/** `spec` is the option that `url` came from. */
export function sqlClientOf(
  given: GivenOptions,
  options: ClusterOptions,
  url: SqlAddress,
  spec: OptionSpec,
): SqlClient {
  return new SqlClient(url, options, {
    url: given.nameOf(spec),
    user: given.nameOf(CLUSTER_OPTIONS.user),
    password: given.nameOf(CLUSTER_OPTIONS.password),
    ca: given.nameOf(CLUSTER_OPTIONS.ca),
  });
}
