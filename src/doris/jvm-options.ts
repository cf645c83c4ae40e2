import type { GivenOptions } from "../database/option-table.ts";
import { OPTION_TABLES, PREFIX } from "./options.ts";

/** The user's options in the spellings that today's official connector reads. */
export function jvmOptionsOf(given: GivenOptions): Record<string, string> {
  const { [`${PREFIX}read.field`]: fields, ...options } = given.spelledOut(OPTION_TABLES);
  if (fields !== undefined) options[`${PREFIX}read.fields`] = fields;
  if (options[`${PREFIX}sink.mode`]?.toLowerCase() === "copy_info")
    options[`${PREFIX}sink.mode`] = "copy_into";
  return options;
}
