import type { Dialect } from "../engine/dialect.ts";
import { parseJson } from "../engine/json.ts";
import { readText, scalarReader } from "../engine/scalar-text.ts";
import { isText } from "../engine/types.ts";
import { DRIVER_VARIABLES } from "../mysql/driver-variables.ts";
import { checkInsert, describeError, REJECTIONS } from "./error-wording.ts";
import { FUNCTIONS } from "./functions.ts";
import { GRAMMAR } from "./grammar.ts";
import { INFORMATION_SCHEMA } from "./information-schema.ts";
import { printJson, printValue } from "./print-value.ts";
import { STATEMENTS } from "./statements.ts";
import { castText } from "./text-values.ts";

/** A JSON string loses its quotes on the way to any type. */
const castJson: Dialect["castJson"] = (type) => (json) => {
  const parsed = parseJson(json);
  const text = parsed ? parsed.parser.text(parsed.node) : json;
  return isText(type) ? text : (readText(scalarReader(type), text) ?? null);
};

export const DORIS: Dialect = {
  mysqlVersion: "5.7.99",
  catalog: "internal",
  grammar: GRAMMAR,
  updatableModel: "unique",
  rejections: REJECTIONS,
  checkInsert,
  variables: {
    ...DRIVER_VARIABLES,
    enable_auto_create_when_overwrite: false,
    enable_insert_strict: true,
    enable_profile: false,
    enable_unique_key_partial_update: false,
    exec_mem_limit: 2_147_483_648,
    insert_max_filter_ratio: "1.0",
    insert_timeout: 14_400,
    language: "/palo/share/english/",
    query_timeout: 900,
    time_zone: "Asia/Shanghai",
    version_comment: "Doris stand-in",
  },
  config: {
    label_clean_interval_second: 3600,
    label_keep_max_num: 2000,
    label_keep_max_second: 43_200,
    max_running_txn_num_per_db: 100,
    stream_load_default_precommit_timeout_second: 3600,
  },
  statements: STATEMENTS,
  functions: FUNCTIONS,
  informationSchema: INFORMATION_SCHEMA,
  print: printValue,
  printJson,
  castJson,
  castText,
  describeError,
};
