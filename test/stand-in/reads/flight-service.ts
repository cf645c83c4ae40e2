import { randomUUID } from "node:crypto";
import { Readable } from "node:stream";
import { promisify } from "node:util";
import * as grpc from "@grpc/grpc-js";
import type { Engine } from "../engine/engine.ts";
import { messageOf, notImplemented, ServerError } from "../engine/errors.ts";
import { Session } from "../engine/session.ts";
import type { RowSet } from "../engine/storage.ts";
import type { ClusterPorts } from "../index.ts";
import { Cursor } from "../sql/cursor.ts";
import { execute, textRows } from "../sql/execute.ts";
import { atQuery } from "../sql/parse-query.ts";
import { ArrowWriter, inBatches } from "./arrow.ts";
import { encode, fieldOf, flightData, SQL_TYPE_PREFIX, schemaMessage } from "./flight-wire.ts";
import type { ReadDialect } from "./read-dialect.ts";

const BATCH_ROWS = 4096;
const RESULT_KEPT_MS = 300_000;
const SESSION_CLOSED = 1n;

type Call = grpc.ServerUnaryCall<Buffer, Buffer>;
type StreamCall = grpc.ServerWritableStream<Buffer, Buffer>;
/** Results that wait for their one `DoGet`, as FlightData messages. */
type Results = Map<string, AsyncIterable<Buffer>>;

/** Starts Flight SQL on an FE and a BE, and returns their ports. The FE does not proxy the BE's results. */
export async function serveFlight(
  engine: Engine,
  dialect: ReadDialect,
  ports: ClusterPorts,
): Promise<{ frontendPort: number; backendPort: number }> {
  const sessions = new Map<string, Session>();
  const [onFrontend, onBackend]: [Results, Results] = [new Map(), new Map()];

  /** Any call may log in with Basic credentials. Its reply then carries the token of a new session. */
  function authenticate(call: Call | StreamCall): Session {
    const [scheme, credentials = ""] = String(call.metadata.get("authorization")[0]).split(" ");
    if (scheme === "Bearer") {
      const session = sessions.get(credentials);
      if (!session) throw new FlightError("UNAUTHENTICATED", "invalid bearer token");
      return session;
    }
    const [name = "", ...password] = Buffer.from(credentials, "base64").toString().split(":");
    const user = engine.users.get(name);
    if (scheme !== "Basic" || user?.password !== password.join(":"))
      throw new FlightError("UNAUTHENTICATED", `Access denied for user '${name}'`);
    const [token, session] = [randomUUID(), new Session(engine, user)];
    sessions.set(token, session);
    engine.sessions.set(session.id, session);
    session.disconnect = () => {
      sessions.delete(token);
      engine.sessions.delete(session.id);
    };
    sendToken(call, token);
    return session;
  }

  async function flightInfo(call: Call): Promise<Buffer> {
    const session = authenticate(call);
    const sql = unpack(fieldOf(call.request, 2), "CommandStatementQuery");
    const result = await execute(session, sql);
    const rows = "batches" in result ? result : textRows(["StatusResult"], [["0"]]);
    const writer = new ArrowWriter(rows.columns, dialect.flightTypes(session));
    const isQuery = atQuery(new Cursor(sql, engine.dialect.grammar));
    const [handle, results] = [randomUUID(), isQuery ? onBackend : onFrontend];
    results.set(handle, messages(writer, rows));
    setTimeout(() => results.delete(handle), RESULT_KEPT_MS);
    const ticket = encode({ 1: `${SQL_TYPE_PREFIX}TicketStatementQuery`, 2: encode({ 1: handle }) });
    const location = encode({ 1: `grpc+tcp://127.0.0.1:${isQuery ? backendPort : frontendPort}` });
    const endpoint = encode({ 1: encode({ 1: ticket }), 2: location });
    return encode({ 1: schemaMessage(writer.stream()), 2: call.request, 3: endpoint, 4: -1n, 5: -1n });
  }

  const backendPort = await listen(ports.beFlight ?? 0, {
    // A BE checks no login, and gives everyone the same token.
    Handshake: streaming((call) => {
      sendToken(call, "bearertoken");
      return [];
    }),
    DoGet: streaming((call) => fetchResult(onBackend, call)),
  });
  const frontendPort = await listen(ports.flightPort ?? 0, {
    Handshake: streaming((call) => {
      authenticate(call);
      return [];
    }),
    GetFlightInfo: (call: Call, reply: grpc.sendUnaryData<Buffer>) =>
      flightInfo(call).then(
        (info) => reply(null, info),
        (error) => reply(toStatus(error)),
      ),
    DoGet: streaming((call) => {
      authenticate(call);
      return fetchResult(onFrontend, call);
    }),
    DoAction: streaming((call) => {
      const session = authenticate(call);
      const action = fieldOf(call.request, 1).toString();
      if (action !== "CloseSession")
        throw new FlightError("UNIMPLEMENTED", notImplemented(`the action ${action}`).message);
      session.running?.controller.abort(new ServerError("The session was closed", "runtime"));
      session.disconnect();
      return dialect.confirmsClose ? [encode({ 1: encode({ 1: SESSION_CLOSED }) })] : [];
    }),
  });
  return { frontendPort, backendPort };

  function toStatus(error: unknown): Partial<grpc.StatusObject> {
    if (error instanceof FlightError) return error;
    const details =
      error instanceof ServerError ? engine.dialect.describeError(error).message : messageOf(error);
    return { code: grpc.status.INTERNAL, details };
  }

  function streaming(
    handle: (call: StreamCall) => Iterable<Buffer> | AsyncIterable<Buffer>,
  ): (call: StreamCall) => void {
    return (call) => {
      const fail = (error: unknown): boolean => call.emit("error", toStatus(error));
      try {
        Readable.from(handle(call), { highWaterMark: 1 }).on("error", fail).pipe(call);
      } catch (error) {
        fail(error);
      }
    };
  }
}

function sendToken(call: Call | StreamCall, token: string): void {
  const headers = new grpc.Metadata();
  headers.set("authorization", `Bearer ${token}`);
  call.sendMetadata(headers);
}

class FlightError extends Error {
  readonly code: grpc.status;

  constructor(code: keyof typeof grpc.status, message: string) {
    super(message);
    this.code = grpc.status[code];
  }
}

/** The first field of the Flight SQL message inside an `Any`. */
function unpack(any: Buffer, type: string): string {
  const found = fieldOf(any, 1).toString();
  if (found !== SQL_TYPE_PREFIX + type)
    throw new FlightError("UNIMPLEMENTED", notImplemented(`'${found}' here`).message);
  return fieldOf(fieldOf(any, 2), 1).toString();
}

function fetchResult(results: Results, call: StreamCall): AsyncIterable<Buffer> {
  const handle = unpack(fieldOf(call.request, 1), "TicketStatementQuery");
  const result = results.get(handle);
  if (!result) throw new FlightError("NOT_FOUND", `no result for query ${handle}`);
  results.delete(handle);
  return result;
}

async function* messages(writer: ArrowWriter, result: RowSet): AsyncGenerator<Buffer> {
  yield flightData(writer.stream());
  for await (const rows of inBatches(result, BATCH_ROWS)) yield flightData(writer.stream(rows));
}

function listen(port: number, handlers: grpc.UntypedServiceImplementation): Promise<number> {
  const raw = (bytes: Buffer): Buffer => bytes;
  const methods = Object.keys(handlers).map((name) => [
    name,
    {
      path: `/arrow.flight.protocol.FlightService/${name}`,
      requestStream: name === "Handshake",
      responseStream: name !== "GetFlightInfo",
      requestDeserialize: raw,
      responseSerialize: raw,
    },
  ]);
  const server = new grpc.Server({ "grpc.max_receive_message_length": -1 });
  server.addService(Object.fromEntries(methods), handlers);
  return promisify(server.bindAsync.bind(server))(
    `127.0.0.1:${port}`,
    grpc.ServerCredentials.createInsecure(),
  );
}
