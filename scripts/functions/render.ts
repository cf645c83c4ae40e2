import { SPARK_VERSIONS } from "../spark/fetch-spark.ts";
import { type Alias, KINDS, type Parameter, RESULTS, type Signature, type Topic } from "./signature.ts";

const HEADER = "// Generated from scripts/functions/signatures.txt. Do not edit.";
const OLDEST_SERVER = Math.min(...SPARK_VERSIONS.map((version) => Number.parseFloat(version)));

/** What a generated file may import. It gets the names that its code uses. */
const IMPORTS: readonly [keyword: string, names: string[], from: string][] = [
  ["import type", ["Temporal"], "temporal-polyfill"],
  ["import type", ["DataType"], "../../../types/data-type.ts"],
  ["import type", ["Variant"], "../../../types/variant.ts"],
  ["import type", ["Column"], "../../column.ts"],
  ["import type", ["ColumnOrName", "ColumnOrValue"], "../../column-types.ts"],
  ["import type", ["ColumnOr", "ColumnOrNameOrNumber", "FormatOptions", "List"], "../argument-types.ts"],
  ["import", ["Call"], "../call.ts"],
  ["import", ["lit"], "../columns.ts"],
  ["import", ["randomSeed", "zeroSeconds"], "../defaults.ts"],
];

/** The source of a topic's file, not yet formatted. */
export function renderTopic(topic: Topic): string {
  const body = [...topic.signatures.map(renderFunction), ...topic.aliases.map(renderAlias)].join("\n\n");
  const words = new Set(body.replace(/\/\*\*[\s\S]*?\*\//g, "").match(/\w+/g));
  const imports = IMPORTS.flatMap(([keyword, names, from]) => {
    const used = names.filter((name) => words.has(name));
    return used.length > 0 ? [`${keyword} { ${used.join(", ")} } from "${from}";`] : [];
  });
  return `${HEADER}\n${imports.join("\n")}\n\n${body}\n`;
}

function renderAlias({ name, target, isDeprecated }: Alias): string {
  const doc = isDeprecated ? `@deprecated Use \`${target}\`.` : `The same as \`${target}\`.`;
  return `/** ${doc} */\nexport const ${name}: typeof ${target} = ${target};`;
}

function renderFunction(signature: Signature): string {
  const { name, parameters, result, sql, since } = signature;
  const value = result ? RESULTS[result][0] + (signature.isNeverNull ? "" : " | null") : "unknown";
  const [generic, reads] = parameters.length > 0 ? ["<R extends string = never>", "R"] : ["", "never"];
  const how = [
    sql !== name && `sql: "${sql}"`,
    signature.isDistinct && "distinct: true",
    Number(since) > OLDEST_SERVER && `since: "${since}"`,
  ].filter(Boolean);
  const isKeyword = name === "typeof";
  const declaration = isKeyword ? `function ${name}_` : `export function ${name}`;
  return `${renderDoc(signature)}
${declaration}${generic}(${parameters.map(renderParameter).join(", ")}): Column<${value}, string, ${reads}> {
  return new Call("${name}")${parameters.map(renderStep).join("")}.build(${how.length > 0 ? `{ ${how.join(", ")} }` : ""});
}${isKeyword ? `\n\nexport { ${name}_ as ${name} };` : ""}`;
}

function renderDoc({ doc, parameters, since }: Signature): string {
  const notes = parameters.flatMap(({ name, fallback, since }) => {
    const facts = [fallback && describeFallback(fallback), since && `Needs Spark ${since}.`].filter(Boolean);
    return facts.length > 0 ? [`@param ${name} ${facts.join(" ")}`] : [];
  });
  const lines = [doc, ...notes, `@since Spark ${since}`];
  const oneLine = `/** ${lines.join(" ")} */`;
  return notes.length === 0 && oneLine.length <= 110 ? oneLine : `/**\n * ${lines.join("\n * ")}\n */`;
}

function describeFallback(fallback: string): string {
  if (fallback.startsWith("randomSeed")) return "By default, one drawn when the Column is built.";
  return `Default: ${fallback === "zeroSeconds()" ? 0 : fallback}.`;
}

function renderParameter({ name, kind, callback, isRest, isOptional }: Parameter): string {
  if (isRest) return `...${name}: List<${KINDS[kind]}>`;
  const variables = callback?.map((variable) => `${variable.replace("?", "")}: Column`);
  return `${name}${isOptional ? "?" : ""}: ${variables ? `(${variables.join(", ")}) => Column` : KINDS[kind]}`;
}

function renderStep({ name, kind, callback, isRest, least, isOptional, fallback, since }: Parameter): string {
  if (callback) {
    const counts = new Set([callback.filter((variable) => !variable.endsWith("?")).length, callback.length]);
    return `.${isOptional ? "optionalCallback" : "callback"}("${name}", ${name}, ${[...counts].join(", ")})`;
  }
  const start = `"${name}", "${kind}", ${name}`;
  const end = since ? `, "${since}"` : "";
  if (isRest) return `.rest(${start}${least > 0 ? `, ${least}` : ""})`;
  if (fallback === undefined) return `.${isOptional ? "optional" : "add"}(${start}${end})`;
  // Where a string would name a column, a default must say that it is a constant.
  return `.add(${start} ?? ${kind === "column" ? `lit(${fallback})` : fallback}${end})`;
}
