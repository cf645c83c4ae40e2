import type { Api } from "./harness.ts";

// Written in SQL so that both clients start from the same types.
const VIEWS = {
  staff: `VALUES
    (1, 'Ada', 'eng', 120.5D, DATE'2019-03-01', 9.50BD, array('a', 'b'), map('x', 1), named_struct('city', 'Oslo', 'zip', 1)),
    (2, 'Bo', 'eng', 99.25D, DATE'2021-11-30', 0.25BD, array('b'), map('x', 2, 'y', 3), named_struct('city', 'Rome', 'zip', 2)),
    (3, 'Cy', 'ops', NULL, DATE'2020-02-29', NULL, array(), map(), named_struct('city', 'Oslo', 'zip', NULL)),
    (4, NULL, 'ops', double('NaN'), NULL, 12.00BD, NULL, NULL, NULL),
    (5, '城市', NULL, -3.0D, DATE'1969-12-31', -1.75BD, array('c', NULL), map('z', NULL), named_struct('city', '', 'zip', 5)),
    (6, 'Bo', 'law', 99.25D, DATE'2021-11-30', 0.25BD, array('a'), map('y', 0), named_struct('city', 'Rome', 'zip', 2))
    AS t(id, name, dept, pay, hired, bonus, tags, scores, home)`,
  depts: "VALUES ('eng', 3), ('ops', 1), ('art', 2), (NULL, 0) AS t(dept, floor)",
  sales: `VALUES
    (2023, 'tea', 'north', 10, 1.5D), (2023, 'tea', 'south', 20, 2.5D), (2023, 'jam', 'north', 5, 4.0D),
    (2024, 'tea', 'north', 30, 1.25D), (2024, 'jam', 'south', NULL, 8.0D), (2024, 'jam', 'south', 15, 0.5D),
    (2024, 'tea', 'north', 30, 1.25D)
    AS t(year, item, region, units, price)`,
};

export async function createViews({ spark }: Api) {
  for (const [name, rows] of Object.entries(VIEWS)) {
    await spark.sql(`CREATE OR REPLACE TEMPORARY VIEW ${name} AS SELECT * FROM ${rows}`);
  }
}

export function withTables(api: Api) {
  const { spark } = api;
  return { ...api, staff: spark.table("staff"), depts: spark.table("depts"), sales: spark.table("sales") };
}

/** Pipelines by name. One that names a release after "@" must be refused on older servers, naming that release. */
export type Pipelines = Record<string, (api: ReturnType<typeof withTables>) => unknown>;
