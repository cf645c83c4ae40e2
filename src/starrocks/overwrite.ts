import { displayName, quoteNames, quoteTable } from "../database/sql-text.ts";
import { InvalidInputError, UnsupportedError } from "../errors.ts";
import { overwriteRows } from "../sink/overwrite.ts";
import { StageStatements } from "../sink/stage-statements.ts";
import type { WriteJob } from "../sink/write-job.ts";
import { PREFIX } from "./options.ts";

export async function overwrite(job: WriteJob, scope: "table" | "partitions"): Promise<void> {
  const { properties, stageVariables } = job.target.settings;
  const conflict = ["partial_update", "temporary_partitions"].find(
    (name) => (properties.get(name) ?? "false") !== "false",
  );
  if (conflict !== undefined) {
    throw new InvalidInputError(
      `${PREFIX}write.properties.${conflict} cannot go with the mode overwrite, which drops the old rows. Use append.`,
    );
  }
  if ([...stageVariables.keys()].some((name) => /^dynamic[._]overwrite$/.test(name))) {
    throw new InvalidInputError(
      `Use the option partitionOverwriteMode in place of the variable dynamic_overwrite.`,
    );
  }

  // The server heeds dynamic_overwrite only where it makes partitions itself. On any other table it
  // would replace everything, so there the partitions are named.
  const dynamic = scope === "partitions" && job.table.partitioning === "automatic";
  const statements = await StageStatements.prepare(job, { dynamic_overwrite: String(dynamic) });
  if (dynamic && !statements.serverHas("dynamic_overwrite")) {
    throw new UnsupportedError(
      `A dynamic overwrite of ${displayName(job.table.name)}, which is partitioned by expression, needs StarRocks 3.4 or later.`,
    );
  }
  const start = `INSERT OVERWRITE ${quoteTable(job.table.name)}`;
  await overwriteRows(job, {
    statements,
    scope,
    namesPartitions: scope === "partitions" && !dynamic,
    opening: (partitions) => (partitions ? `${start} PARTITION (${quoteNames(partitions)})` : start),
  });
}
