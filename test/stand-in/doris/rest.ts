import type { User } from "../engine/accounts.ts";
import type { Engine } from "../engine/engine.ts";
import { ServerError } from "../engine/errors.ts";
import type { Reply, Request, Route } from "../http/server.ts";
import { frontendMessage } from "./error-wording.ts";

const MESSAGES = { 0: "success", 1: "Error", 401: "Unauthorized", 403: "Bad Request" };

/** An FE's reply, which is HTTP 200 even for an error. */
export function envelope(data: unknown, code: keyof typeof MESSAGES = 0): Reply {
  return { body: { msg: MESSAGES[code], code, data, count: 0 } };
}

/** Checks the password, and puts whatever `handle` throws into an envelope. */
export function rest(
  engine: Engine,
  handle: (request: Request, user: User) => Reply | Promise<Reply>,
): Route[1] {
  return async (request) => {
    const login = request.login(engine);
    if (!login) return envelope("Need auth information.", 401);
    if (!login.user) return envelope(`Access denied for ${login.name}@127.0.0.1`, 401);
    try {
      return await handle(request, login.user);
    } catch (error) {
      return envelope(
        frontendMessage(error),
        error instanceof ServerError && error.kind === "denied" ? 401 : 1,
      );
    }
  };
}
