import { formatChooser } from "../sink/columns/body-formats.ts";
import { readBodySettings } from "../sink/columns/body-settings.ts";
import { planColumns } from "../sink/columns/plan-columns.ts";
import type { RowEncoding, RowEncodingRequest } from "../sink/row-encoding.ts";
import { starRocksFormats } from "./encoding-dialect.ts";

/** Plans how a frame's rows reach a StarRocks table with their values intact. */
export async function planStarRocksEncoding(
  request: RowEncodingRequest & { readonly bitmapHash64: boolean },
): Promise<RowEncoding> {
  const word = (name: string): string | undefined =>
    request.properties.get(name)?.trim().toLowerCase() || undefined;
  const formats = starRocksFormats(word("ignore_json_size"));
  const settings = readBodySettings(request.properties, formats.rowDelimiterHeader);
  const plan = await planColumns(request, settings, {
    optionPrefix: "starrocks",
    finiteOnly: false,
    bitmapHash: request.bitmapHash64 ? "bitmap_hash64" : "bitmap_hash",
    operationField: "__op",
    deletesFrom: "primary",
    partialUpdate: word("partial_update") === "true",
  });
  return {
    plan,
    frame: plan.frame,
    columns: plan.columns,
    formatFor: formatChooser(plan, settings, formats),
  };
}
