import type { ConnectClient } from "../connect/client.ts";
import { AnalyzePlanRequest_Explain_ExplainMode as Mode } from "../connect/gen/base.ts";
import type { Relation } from "../connect/gen/relations.ts";
import { requireChoice, requireOptions } from "./arguments.ts";
import type { ExplainMode, ExplainOptions } from "./frame-options.ts";
import { analyze } from "./requests.ts";

const MODES = {
  simple: Mode.EXPLAIN_MODE_SIMPLE,
  extended: Mode.EXPLAIN_MODE_EXTENDED,
  codegen: Mode.EXPLAIN_MODE_CODEGEN,
  cost: Mode.EXPLAIN_MODE_COST,
  formatted: Mode.EXPLAIN_MODE_FORMATTED,
};

export async function explainText(
  client: ConnectClient,
  root: Relation,
  given?: ExplainMode | boolean | ExplainOptions,
): Promise<string> {
  const options =
    typeof given === "string" ? { mode: given } : typeof given === "boolean" ? { extended: given } : given;
  const { mode, extended, signal } = requireOptions<ExplainOptions>("explain()", options, [
    "mode",
    "extended",
    "signal",
  ]);
  const explainMode = requireChoice("explain()", mode ?? (extended ? "extended" : "simple"), MODES);
  const { explain } = await analyze(client, { explain: { plan: { root }, explainMode } }, { signal });
  return explain?.explainString ?? "";
}
