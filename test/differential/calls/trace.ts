import type { Column } from "../../../src/sql/column.ts";
import type { Api } from "../harness.ts";

/** An Api that notes which functions are called, with how many arguments, and which one made each Column. */
export function traced(api: Api) {
  const argumentCounts = new Map<string, Set<number>>();
  const makers = new Map<Column, string>();
  const entries = Object.entries(api.F).map(([name, original]) => [
    name,
    (...args: unknown[]) => {
      argumentCounts.set(name, (argumentCounts.get(name) ?? new Set()).add(args.length));
      const column = (original as (...args: unknown[]) => Column)(...args);
      makers.set(column, name);
      return column;
    },
  ]);
  return { api: { ...api, F: Object.fromEntries(entries) } as Api, argumentCounts, makers };
}
