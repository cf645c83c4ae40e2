import type { Dialect } from "../engine/dialect.ts";
import { VARCHAR } from "../engine/types.ts";
import { constant } from "../sql/functions.ts";
import { describeError } from "./error-wording.ts";
import { INFORMATION_SCHEMA } from "./information-schema.ts";
import { castJson, printJson } from "./json-values.ts";
import { printValue } from "./print-value.ts";
import { SHOW_STATEMENTS } from "./show-statements.ts";

/** The variables that MySQL drivers read or set when they connect. */
const DRIVER_VARIABLES = {
  auto_increment_increment: 1,
  autocommit: true,
  character_set_client: "utf8",
  character_set_connection: "utf8",
  character_set_results: "utf8",
  character_set_server: "utf8",
  collation_connection: "utf8_general_ci",
  collation_server: "utf8_general_ci",
  init_connect: "",
  interactive_timeout: 3600,
  language: "/starrocks/share/english/",
  license: "Apache License 2.0",
  lower_case_table_names: 0,
  max_allowed_packet: 33_554_432,
  net_buffer_length: 16_384,
  net_read_timeout: 60,
  net_write_timeout: 60,
  performance_schema: false,
  query_cache_size: 1_048_576,
  query_cache_type: 0,
  sql_mode: "ONLY_FULL_GROUP_BY",
  sql_select_limit: "9223372036854775807",
  system_time_zone: "Asia/Shanghai",
  transaction_isolation: "REPEATABLE-READ",
  transaction_read_only: false,
  tx_isolation: "REPEATABLE-READ",
  version_comment: "StarRocks stand-in",
  wait_timeout: 28_800,
};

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
  variables: {
    ...DRIVER_VARIABLES,
    ...TUNING_VARIABLES,
    dynamic_overwrite: false,
    enable_insert_strict: true,
    insert_max_filter_ratio: "0",
    insert_timeout: 14_400,
    partial_update_mode: "auto",
    query_timeout: 300,
    time_zone: "Asia/Shanghai",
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
