import { createHash, randomBytes } from "node:crypto";

export const STAGE_PREFIX = "sparkrocks_stage_";

const STAGE_NAME = new RegExp(`^(${STAGE_PREFIX}(\\d{13})_[\\da-f]{12})_([\\da-f]{8})$`);

/**
 * The prefix, the time in milliseconds, a random part and a checksum of those three. The checksum
 * keeps the clean-up from a table that a person named alike. This is a stored format.
 */
export function stageTableName(createdAtMs: number = Date.now()): string {
  const stem = `${STAGE_PREFIX}${String(createdAtMs).padStart(13, "0")}_${randomBytes(6).toString("hex")}`;
  return `${stem}_${checksum(stem)}`;
}

/** When a stage table was made; nothing for any other table. */
export function stageCreatedAtMs(name: string): number | undefined {
  const [, stem = "", createdAtMs, check] = STAGE_NAME.exec(name) ?? [];
  return check === checksum(stem) ? Number(createdAtMs) : undefined;
}

function checksum(stem: string): string {
  return createHash("sha256").update(stem).digest("hex").slice(0, 8);
}
