import { startStandIn } from "../test/stand-in/index.ts";

export interface DatabaseAddress {
  readonly feHttp: string;
  readonly mysql: string;
  readonly user: string;
  readonly password: string;
}

export interface Database extends DatabaseAddress {
  readonly isStandIn: boolean;
  stop(): Promise<unknown>;
}

/** The cluster that the environment names, which `stop` leaves running; without one, a new stand-in. */
export async function useDatabase(): Promise<Database> {
  const { STARROCKS_FE_HTTP: feHttp, STARROCKS_MYSQL: mysql } = process.env;
  const { STARROCKS_USER: user = "root", STARROCKS_PASSWORD: password = "" } = process.env;
  if (feHttp && mysql)
    return { feHttp, mysql, user, password, isStandIn: false, stop: () => Promise.resolve() };
  const standIn = await startStandIn();
  return { ...standIn.starrocks, isStandIn: true, stop: () => standIn.stop() };
}
