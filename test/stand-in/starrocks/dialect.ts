import type { Dialect } from "../engine/dialect.ts";
import { VARCHAR } from "../engine/types.ts";
import { DRIVER_VARIABLES } from "../mysql/driver-variables.ts";
import { constant } from "../sql/functions.ts";
import { checkInsert, describeError, REJECTIONS } from "./error-wording.ts";
import { INFORMATION_SCHEMA } from "./information-schema.ts";
import { castJson, printJson } from "./json-values.ts";
import { printValue } from "./print-value.ts";
import { SHOW_STATEMENTS } from "./show-statements.ts";

/** Accepted, though they tune only how a real cluster spends its resources. */
const TUNING_VARIABLES = {
  enable_profile: false,
  enable_spill: false,
  exec_mem_limit: 2_147_483_648,
  load_mem_limit: 0,
  parallel_fragment_exec_instance_num: 1,
  pipeline_dop: 0,
  query_mem_limit: 0,
  spill_mode: "auto",
};

export const STARROCKS: Dialect = {
  mysqlVersion: "8.0.33",
  catalog: "default_catalog",
  updatableModel: "primary",
  rejections: REJECTIONS,
  checkInsert,
  variables: {
    ...DRIVER_VARIABLES,
    ...TUNING_VARIABLES,
    dynamic_overwrite: false,
    enable_insert_strict: true,
    insert_max_filter_ratio: "0",
    insert_timeout: 14_400,
    language: "/starrocks/share/english/",
    partial_update_mode: "auto",
    query_timeout: 300,
    time_zone: "Asia/Shanghai",
    version_comment: "StarRocks stand-in",
  },
  config: {
    empty_load_as_error: true,
    label_clean_interval_second: 14_400,
    label_keep_max_num: 1000,
    label_keep_max_second: 259_200,
    max_running_txn_num_per_db: 100,
  },
  statements: SHOW_STATEMENTS,
  functions: { current_version: constant(VARCHAR, () => "3.5.4-standin") },
  informationSchema: INFORMATION_SCHEMA,
  print: printValue,
  printJson,
  castJson,
  describeError,
};
