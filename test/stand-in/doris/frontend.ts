import { requireRoot, type User } from "../engine/accounts.ts";
import type { Engine } from "../engine/engine.ts";
import { notImplemented } from "../engine/errors.ts";
import { Session } from "../engine/session.ts";
import { isNumeric } from "../engine/types.ts";
import { STREAM_LOAD } from "../http/loads.ts";
import type { Reply, Request, Route } from "../http/server.ts";
import { execute } from "../sql/execute.ts";
import { TWO_PHASE } from "./backend.ts";
import { frontendMessage } from "./error-wording.ts";
import { stateName } from "./load.ts";
import { envelope, rest } from "./rest.ts";

/** Each address is `host:port`. The first FE is the master. */
export interface Topology {
  backend: string;
  mysql: string;
  frontends: string[];
}

const DEFAULT_ROW_LIMIT = 1000;
const portOf = (address: string): string => address.slice(address.lastIndexOf(":") + 1);

/** An FE answers a load from its headers alone. */
export function frontendRoutes(engine: Engine, topology: Topology, isMaster: boolean): Route[] {
  const backends = [{ ip: "127.0.0.1", http_port: Number(portOf(topology.backend)), is_alive: true }];
  return [
    [STREAM_LOAD, rest(engine, (request, user) => streamLoad(engine, request, user, topology.backend))],
    [TWO_PHASE, rest(engine, (request, user) => redirect(request, user, topology.backend))],
    [
      /^GET \/api\/([^/]+)\/get_load_state$/,
      rest(engine, (request, user) =>
        isMaster ? loadState(engine, request) : redirect(request, user, topology.frontends[0] ?? ""),
      ),
    ],
    [/^GET \/api\/backends$/, rest(engine, () => envelope({ backends }))],
    [
      /^GET \/rest\/v2\/manager\/node\/frontends$/,
      rest(engine, (_, user) => frontends(engine, user, topology)),
    ],
    [/^POST \/api\/query\/([^/]+)\/([^/]+)$/, rest(engine, (request, user) => query(engine, request, user))],
    [/^GET \/api\/health$/, () => envelope({ online_backend_num: 1, total_backend_num: 1 })],
  ];
}

/** The password travels in the Location. */
function redirect({ target }: Request, { name, password }: User, address: string): Reply {
  const userInfo = `${encodeURIComponent(name)}:${encodeURIComponent(password)}`;
  const location = `http://${userInfo}@${address}${target}${target.includes("?") ? "" : "?"}`;
  return { status: 307, headers: { location } };
}

function streamLoad(engine: Engine, request: Request, user: User, backend: string): Reply {
  if (request.header("expect") === undefined)
    return { body: { status: "FAILED", msg: "There is no 100-continue header" } };
  const [database = "", name = ""] = request.parameters;
  const table = engine.catalog.databases.get(database)?.tables.get(name);
  if (table && !engine.allows(user, table, "INSERT")) {
    const msg = "Access denied; you need (at least one of) the (LOAD) privilege(s) for this operation";
    return { body: { status: "FAILED", msg } };
  }
  return redirect(request, user, backend);
}

function loadState(engine: Engine, request: Request): Reply {
  const [database = ""] = request.parameters;
  const label = request.query.get("label");
  if (!label) return envelope("No label selected", 403);
  if (!engine.catalog.databases.has(database)) return envelope(`unknown database, database=${database}`, 1);
  const found = engine.transactions.find(database, label);
  return envelope(found ? stateName(found.state) : "UNKNOWN");
}

/** Older releases show this to administrators only. */
function frontends(engine: Engine, user: User, topology: Topology): Reply {
  requireRoot(user, "ADMIN");
  const flightPort = String(engine.config.arrow_flight_sql_port ?? -1);
  return envelope({
    columnNames: ["Name", "Host", "HttpPort", "QueryPort", "ArrowFlightSqlPort", "Role", "IsMaster", "Alive"],
    rows: topology.frontends.map((address, i) => [
      `fe_${i}`,
      "127.0.0.1",
      portOf(address),
      portOf(topology.mysql),
      flightPort,
      "FOLLOWER",
      String(i === 0),
      "true",
    ]),
  });
}

async function query(engine: Engine, request: Request, user: User): Promise<Reply> {
  const [namespace, database = ""] = request.parameters;
  if (namespace !== "default_cluster" && namespace !== "internal")
    return envelope("Only support 'default_cluster/internal' now", 403);
  if (request.header("x-doris-stream")?.toLowerCase() !== "false")
    throw notImplemented("streamed query results");
  const { stmt, limit = DEFAULT_ROW_LIMIT } = JSON.parse(String(await request.body()));
  if (!stmt) return envelope("Missing statement request body", 403);
  const session = new Session(engine, user);
  try {
    session.use(database);
    const result = await execute(session, stmt);
    if ("affectedRows" in result) return envelope({ type: "exec_status", status: {}, time: 0 });
    const { columns, batches } = result;
    const data: unknown[][] = [];
    for await (const batch of batches) {
      for (const row of batch.slice(0, limit - data.length)) {
        data.push(
          columns.map(({ type }, i) => {
            const text = row[i] === null ? null : engine.dialect.print(type, row[i] ?? null);
            return text !== null && isNumeric(type) ? Number(text) : text;
          }),
        );
      }
    }
    const meta = columns.map(({ name, type }) => ({ name, type: type.kind.toUpperCase() }));
    return envelope({ type: "result_set", meta, data, time: 0 });
  } catch (error) {
    return envelope(`Failed to execute sql: java.sql.SQLException: ${frontendMessage(error)}`, 1);
  }
}
