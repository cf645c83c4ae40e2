import { asOption } from "../database/option-table.ts";
import { InvalidInputError } from "../errors.ts";
import { wireHeaders } from "../stream-load/cluster-http.ts";

/** Headers that the client must set itself for a load to reach the right table, once. */
const RESERVED = new Set([
  "label",
  "db",
  "table",
  "authorization",
  "host",
  "expect",
  "connection",
  "content-length",
  "transfer-encoding",
]);
/** White space and control characters are their whole point. */
const DELIMITERS = new Set(["column_separator", "row_delimiter", "line_delimiter"]);

/** The user's Stream Load headers as the servers want them. `family` is their options' common start. */
export function loadProperties(typed: ReadonlyMap<string, string>, family: string): Map<string, string> {
  const properties = new Map<string, string>();
  for (const [name, value] of typed) {
    if (RESERVED.has(name)) {
      const advice = name === "label" ? " Each load has its own; the label prefix is an option." : "";
      throw new InvalidInputError(`The option ${family}${name} cannot be set.${advice}`);
    }
    if (DELIMITERS.has(name)) {
      if (value !== "") properties.set(name, value);
      continue;
    }
    // Some releases take TRUE for false, and then replace whole rows where a partial update was meant.
    const tidy = value.trim().replace(/^(true|false)$/i, (word) => word.toLowerCase());
    if (tidy === "") continue;
    asOption(family + name, () => wireHeaders({ [name]: tidy }));
    properties.set(name, tidy);
  }
  return properties;
}
