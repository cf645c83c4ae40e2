import { inject } from "vitest";
import { clusterClient, type TestTable } from "./cluster-client.ts";
import type { Cluster } from "./database-setup.ts";

/** The cluster under test: the stand-in, or a real one named by environment variables. */
export const doris: Cluster = inject("doris");

/** The five options that every read and write needs. */
export function connectorOptions(identifier: string): Record<string, string> {
  return {
    "doris.fenodes": doris.feHttp,
    "doris.query.port": new URL(`mysql://${doris.mysql}`).port,
    "doris.table.identifier": identifier,
    "doris.user": doris.user,
    "doris.password": doris.password,
  };
}

export const { connect, sql, createTable: createDorisTable } = clusterClient(doris, connectorOptions);

/** Creates a table from what follows its name in StarRocks' DDL, so that one suite serves both databases. */
export function createTable(definition: string, database?: string): Promise<TestTable> {
  return createDorisTable(dorisDefinition(definition), database);
}

const QUOTED = /("(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|`[^`]*`)/;

function dorisDefinition(definition: string): string {
  const translated = translateTypes(definition)
    .replace(/\bPRIMARY KEY\b/, "UNIQUE KEY")
    .replace(
      /(?<!AUTO )PARTITION BY date_trunc\(('\w+'), *([^)]+)\)/,
      "AUTO PARTITION BY RANGE (date_trunc($2, $1)) ()",
    )
    .replace(/PARTITION BY (\([^)]+\))/, "AUTO PARTITION BY LIST $1 ()")
    .replace(/ ORDER BY ?\([^)]+\)/, "");
  const [head = "", given] = translated.split(/\s*PROPERTIES\s*\(/);
  const keys = /(?:UNIQUE|AGGREGATE) KEY ?(\([^)]+\))/.exec(head)?.[1];
  const distribution = head.includes("DISTRIBUTED BY")
    ? ""
    : ` DISTRIBUTED BY ${keys ? `HASH${keys}` : "RANDOM"}`;
  const mergeOnWrite = definition.includes("PRIMARY KEY");
  const properties = [
    !given?.includes("replication_num") && '"replication_num" = "1"',
    head.includes("UNIQUE KEY") &&
      !given?.includes("merge_on_write") &&
      `"enable_unique_key_merge_on_write" = "${mergeOnWrite}"`,
    given?.replace(/\)\s*$/, ""),
  ];
  return `${head}${distribution} PROPERTIES (${properties.filter(Boolean).join(", ")})`;
}

/** Doris has no binary columns, keeps whole seconds unless told otherwise, and puts a colon in a struct's fields. */
function translateTypes(definition: string): string {
  const open: string[] = [];
  let atFieldName = false;
  const tokens = new RegExp(String.raw`${QUOTED.source}|\w+(?:\([\d, ]+\)|<)?|[>,]`, "g");
  return definition.replace(tokens, (token) => {
    const isFieldName = atFieldName;
    if (token.endsWith("<")) open.push(token.toUpperCase());
    if (token === ">") open.pop();
    atFieldName = open.at(-1) === "STRUCT<" && (token === "," || token.endsWith("<"));
    if (isFieldName) return `${token}:`;
    if (token === "DATETIME") return "DATETIME(6)";
    const length = Number(/^VARCHAR\((\d+)\)$/.exec(token)?.[1]);
    return token.startsWith("VARBINARY") || length > 65_533 ? "STRING" : token;
  });
}
