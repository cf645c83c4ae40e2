import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { doris } from "./doris.ts";
import { starrocks, uniqueName } from "./starrocks.ts";

/** The variables that point an example at the cluster under test. */
export function clusterEnvironment(database: string): NodeJS.ProcessEnv {
  return {
    ...process.env,
    EXAMPLE_DATABASE: database,
    STARROCKS_FE_HTTP: starrocks.feHttp,
    STARROCKS_MYSQL: starrocks.mysql,
    STARROCKS_USER: starrocks.user,
    STARROCKS_PASSWORD: starrocks.password,
    DORIS_FE_HTTP: doris.feHttp,
    DORIS_MYSQL: doris.mysql,
    DORIS_USER: doris.user,
    DORIS_PASSWORD: doris.password,
  };
}

/** Runs a file of `examples/` as a user would, in a database of its own. It must end by itself. */
export async function runExample(name: string, environment: NodeJS.ProcessEnv = {}) {
  const database = uniqueName("example");
  const env = { ...clusterEnvironment(database), ...environment };
  const { stdout } = await promisify(execFile)(process.execPath, ["--import", "tsx", `examples/${name}.ts`], {
    env,
    timeout: 110_000,
  });
  return { database, stdout };
}
