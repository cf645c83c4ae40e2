import type { CallOptions } from "./call-options.ts";

export interface CleanStageOptions extends CallOptions {
  /** The FE's MySQL address, as `host:port` or a JDBC URL. */
  readonly address: string;
  readonly user: string;
  /** Empty by default. */
  readonly password?: string | undefined;
  /** A PEM file of the CAs to trust. Giving one turns TLS on. */
  readonly caFile?: string | undefined;
  /** One day by default. A younger table may belong to a write that still runs. */
  readonly olderThanMs?: number | undefined;
  /** Lists the tables without dropping them. */
  readonly dryRun?: boolean | undefined;
}

/**
 * Drops the stage tables that killed writers left behind, in any database of StarRocks or Doris,
 * and no other table. Resolves to their names, as `database.table`.
 */
export async function cleanStageTables(options: CleanStageOptions): Promise<string[]> {
  const { dropOldStageTables } = await import("./sink/clean-stage.ts");
  return dropOldStageTables(options);
}
