import type { Engine } from "../engine/engine.ts";
import type { LoadOutcome } from "../engine/loading.ts";
import type { Route } from "./server.ts";

export const STREAM_LOAD = /^PUT \/api\/([^/]+)\/([^/]+)\/_stream_load$/;

/** The figures of a reply. The stand-in times the whole load, not its stages. */
export function loadCounts(outcome: LoadOutcome | undefined, bytes: number, startedAt: number): object {
  return {
    NumberTotalRows: outcome?.total ?? 0,
    NumberLoadedRows: outcome?.staged.accepted ?? 0,
    NumberFilteredRows: outcome?.filtered ?? 0,
    NumberUnselectedRows: outcome?.unselected ?? 0,
    LoadBytes: bytes,
    LoadTimeMs: Date.now() - startedAt,
    BeginTxnTimeMs: 0,
    ReadDataTimeMs: 0,
    WriteDataTimeMs: 0,
    CommitAndPublishTimeMs: 0,
    ErrorURL: outcome?.errorUrl,
  };
}

export function errorLogRoute(engine: Engine): Route {
  return [
    /^GET \/api\/_load_error_log$/,
    (request) => {
      const body = engine.errorLogs.get(request.query.get("file") ?? "");
      return body === undefined ? { status: 404, body: "Not Found" } : { body };
    },
  ];
}
