import { ConnectionError, DatabaseError } from "../../errors.ts";
import { readBatches } from "../../types/arrow.ts";
import { type ClusterAccess, clusterKey, type Endpoint, endpointOf } from "../endpoint.ts";
import { merge } from "../merge.ts";
import { queryTimeoutOf } from "../read-options.ts";
import type { RawBatch, Scan, Transport } from "../read-source.ts";
import { selectedSql, selectSql } from "../scan-sql.ts";
import { FlightConnection } from "./connection.ts";
import { endpointsOf, type FlightEndpoint, ipcPartsOf, statementDescriptor } from "./messages.ts";
import { FlightSession } from "./session.ts";

export interface FlightAccess extends ClusterAccess {
  /** The Flight SQL port of the FEs, whose hosts are those of their HTTP addresses. */
  port(signal: AbortSignal): Promise<number> | number;
  /** Goes into a comment in front of each query. */
  readonly comment?: string | undefined;
}

/** Runs the query over Arrow Flight SQL, and fetches its result from wherever the FE says. */
export function flightTransport(access: FlightAccess): Transport {
  return {
    name: "flight",
    cluster: clusterKey(access),
    objection: () => undefined,
    async *read(scan, signal) {
      const session = await logIn(access, scan, signal);
      try {
        const hint = `/*+ SET_VAR(query_timeout = ${queryTimeoutOf(access.settings)}) */`;
        const comment = access.comment === undefined ? "" : `/* ${access.comment.replaceAll("*", "")} */ `;
        const sql =
          comment + selectSql(scan, scan.columns.map(selectedSql)).replace("SELECT", `SELECT ${hint}`);
        const info = await session.ask("GetFlightInfo", statementDescriptor(sql), signal);
        if (info === undefined)
          throw new DatabaseError("The FE did not say where the result of the query is.");
        const parts = endpointsOf(info).map(
          (part) => (stop: AbortSignal) => fetch(access, scan, session, part, stop),
        );
        yield* merge(parts, access.settings, signal);
      } finally {
        await session.close();
      }
    },
  };
}

async function logIn(access: FlightAccess, scan: Scan, signal: AbortSignal): Promise<FlightSession> {
  const port = await access.port(signal);
  let failure: unknown;
  for (const { hostname } of access.http.settings.nodes) {
    try {
      return await FlightSession.open(
        endpointOf(`${hostname}:${port}`, "arrowflight", access, scan),
        access.settings,
        signal,
      );
    } catch (error) {
      if (!(error instanceof ConnectionError)) throw error;
      failure = error;
    }
  }
  throw failure;
}

/** No location, or one that is not gRPC over TCP, means the server that was asked. */
function serverOf(
  access: FlightAccess,
  scan: Scan,
  front: Endpoint,
  { locations }: FlightEndpoint,
): Endpoint {
  const [, scheme, address] =
    locations.map((uri) => /^grpc(\+tcp|\+tls)?:\/\/([^/?]+)/.exec(uri)).find(Boolean) ?? [];
  if (address === undefined) return front;
  return endpointOf(
    `${scheme === "+tls" || front.isSecure ? "https" : "http"}://${address}`,
    "arrowflight",
    access,
    scan,
  );
}

async function* fetch(
  access: FlightAccess,
  scan: Scan,
  { endpoint, authorization }: FlightSession,
  part: FlightEndpoint,
  signal: AbortSignal,
): AsyncGenerator<RawBatch> {
  const connection = new FlightConnection(serverOf(access, scan, endpoint, part), access.settings);
  try {
    let schema: Uint8Array | undefined;
    for await (const data of connection.call({
      method: "DoGet",
      request: part.ticket,
      authorization,
      signal,
    })) {
      const parts = ipcPartsOf(data);
      if (parts.length === 0) continue;
      if (schema === undefined) {
        schema = Buffer.concat(parts);
        continue;
      }
      for (const batch of await readBatches(Buffer.concat([schema, ...parts]))) {
        yield { rows: batch.numRows, columns: batch.data.children };
      }
    }
  } finally {
    connection.close();
  }
}
