import { InvalidInputError } from "../errors.ts";
import { flightTransport } from "../source/flight/transport.ts";
import { mysqlTransport } from "../source/mysql/transport.ts";
import type { ReadSettings } from "../source/read-options.ts";
import type { Scan, Transport } from "../source/read-source.ts";
import { thriftTransport } from "../source/thrift/transport.ts";
import type { DorisCluster } from "./cluster.ts";
import { mending } from "./read-batches.ts";
import type { ReadOptions } from "./read-options.ts";

/** The transports that `read.mode` allows, best first. */
export function transportsOf(cluster: DorisCluster, settings: ReadSettings & ReadOptions): Transport[] {
  const { http, sql, options } = cluster;
  const { transport, flightPort, flightComment: comment } = settings;
  const port = (signal: AbortSignal): Promise<number> | number =>
    flightPort ?? fetchFlightPort(cluster, signal);
  const thrift = thriftTransport({ http, settings, columnOrder: "select" });
  const arrow = flightTransport({ http, settings, port, comment });
  // Doris does not escape the strings in a nested value, so there is no parser for its text.
  const mysql = mysqlTransport(sql, settings);
  if (transport !== "auto") return [mending({ thrift, arrow, mysql }[transport])];

  // Where a port was not given, a failure to learn it must not hide why Thrift failed.
  const whenNeeded = (other: Transport, givenPort: number | undefined): Transport => ({
    ...other,
    objection: (scan: Scan) =>
      givenPort === undefined && !options.fetchesFrontends && thrift.objection(scan) === undefined
        ? "its port is not given"
        : other.objection(scan),
  });
  return [thrift, whenNeeded(arrow, flightPort), whenNeeded(mysql, options.queryPort)].map(mending);
}

async function fetchFlightPort(cluster: DorisCluster, signal: AbortSignal): Promise<number> {
  const advice = 'Add it, as in .option("doris.read.arrow-flight-sql.port", "8070").';
  const frontends = await cluster.frontends(signal).catch((cause) => {
    signal.throwIfAborted();
    throw new InvalidInputError(
      `The cluster would not tell its Flight SQL port (${cause.message}). ${advice}`,
      { cause },
    );
  });
  const port = frontends.find(({ flightPort }) => flightPort !== undefined)?.flightPort;
  if (port !== undefined) return port;
  throw new InvalidInputError("No FE serves Arrow Flight SQL. Set arrow_flight_sql_port on the FEs and BEs.");
}
