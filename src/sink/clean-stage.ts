import type { CleanStageOptions } from "../clean-stage-tables.ts";
import { CLUSTER_OPTIONS } from "../database/cluster-options.ts";
import { parseJdbcUrl } from "../database/jdbc-url.ts";
import { asOption, GivenOptions } from "../database/option-table.ts";
import { SqlClient } from "../database/sql-client.ts";
import { displayName } from "../database/sql-text.ts";
import { InvalidInputError } from "../errors.ts";
import { STAGE_PREFIX, stageCreatedAtMs } from "./stage-name.ts";
import { dropStageTable } from "./stage-table.ts";

const DAY_MS = 24 * 60 * 60 * 1000;

export async function dropOldStageTables(options: CleanStageOptions): Promise<string[]> {
  const { olderThanMs = DAY_MS, dryRun, signal } = options;
  if (!(typeof olderThanMs === "number" && olderThanMs >= 0)) {
    throw new InvalidInputError(`olderThanMs takes milliseconds, zero or more, not ${olderThanMs}.`);
  }
  const sql = clientFor(options);
  const rows = await sql.query(
    `SELECT TABLE_SCHEMA, TABLE_NAME FROM information_schema.tables WHERE TABLE_NAME LIKE '${STAGE_PREFIX}%' ORDER BY 1, 2`,
    { signal },
  );
  const stale = rows
    .map((row) => ({ database: row.TABLE_SCHEMA ?? "", table: row.TABLE_NAME ?? "" }))
    .filter(({ table }) => (stageCreatedAtMs(table) ?? Infinity) <= Date.now() - olderThanMs);
  if (!dryRun) for (const stage of stale) await dropStageTable(sql, stage, signal);
  return stale.map(displayName);
}

function clientFor({ address, user, password = "", caFile }: CleanStageOptions): SqlClient {
  if (!address || !user)
    throw new InvalidInputError("cleanStageTables() needs the FE's MySQL address and a user.");
  const url = asOption("address", () => parseJdbcUrl(address));
  const ca = caFile === undefined ? undefined : asOption("caFile", () => CLUSTER_OPTIONS.ca.parse(caFile));
  const login = new GivenOptions("", Object.entries({ user, password })).read(CLUSTER_OPTIONS);
  const names = { url: "the address", user: "the user", password: "the password", ca: "caFile" };
  return new SqlClient(url, { ...login, ca, tlsEnabled: ca !== undefined }, names);
}
