import { InvalidInputError } from "../errors.ts";

export interface SqlHost {
  readonly host: string;
  readonly port: number;
}

export interface JdbcUrl {
  readonly hosts: readonly SqlHost[];
  /** `preferred` goes on without TLS where the server has none. */
  readonly tls: "off" | "preferred" | "required";
  /** False only when the URL turns the check off in so many words. */
  readonly verifiesCertificate: boolean;
  readonly verifiesHostname: boolean;
}

const DEFAULT_PORT = 9030;
const SCHEME =
  /^(?:jdbc:)?(?:mysql|mariadb|starrocks|doris)(?::(?:loadbalance|replication|failover|sequential))?:\/\//i;

/** Takes the hosts and TLS settings of a JDBC URL. Its database and other parameters mean nothing here. */
export function parseJdbcUrl(text: string): JdbcUrl {
  const [address = "", query = ""] = text
    .trim()
    .replace(SCHEME, "")
    .split(/\?(.*)/s);
  const hosts = address.includes("://") ? [] : (address.split("/")[0] ?? "").split(",").map(parseHost);
  if (hosts.length === 0 || !hosts.every((host) => host !== undefined)) {
    // The text stays out of the message: it may hold a password.
    throw new InvalidInputError("write it as jdbc:mysql://host:9030, with commas between several hosts");
  }
  const parameters = new URLSearchParams(query.toLowerCase());
  const mode = parameters.get("sslmode");
  const asksForTls = parameters.get("usessl") === "true" || parameters.get("requiressl") === "true";
  const required = mode === null ? asksForTls : !/^disabled?$/.test(mode);
  return {
    hosts,
    tls: mode === "preferred" ? "preferred" : required ? "required" : "off",
    verifiesCertificate: parameters.get("verifyservercertificate") !== "false",
    verifiesHostname: mode !== "verify_ca",
  };
}

function parseHost(text: string): SqlHost | undefined {
  const [, bracketed, name, port = DEFAULT_PORT] =
    /^(?:\[([\da-f:.]+)\]|([\w.-]+))(?::(\d+))?$/i.exec(text.trim()) ?? [];
  const host = bracketed ?? name;
  return host !== undefined && Number(port) > 0 && Number(port) < 65_536
    ? { host, port: Number(port) }
    : undefined;
}
