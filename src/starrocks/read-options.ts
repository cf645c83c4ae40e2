import type { OptionTable } from "../database/option-table.ts";
import { integer, oneOf } from "../database/option-values.ts";
import { SHARED_READ_OPTIONS } from "../source/read-options.ts";

export const READ_OPTIONS = {
  transport: {
    name: "read.transport",
    parse: oneOf("auto", "thrift", "flight", "mysql"),
    default: "auto",
    doc: "How rows are fetched: `thrift`, `flight` or `mysql`. `auto` takes the first of these that works.",
  },
  flightPort: {
    name: "read.arrow-flight-sql.port",
    parse: integer(1, 65_535),
    doc: "The FEs' `arrow_flight_port`, without which Flight is not used.",
  },
  tabletsInScan: {
    name: "request.tablet.size",
    parse: integer(1),
    doc: "The most tablets in one scan. By default each BE gets one scan.",
  },
  batchRows: {
    name: "batch.size",
    parse: integer(1, 2 ** 31 - 1),
    default: "4096",
    doc: "The most rows in one batch over Thrift or the MySQL protocol.",
  },
  ...SHARED_READ_OPTIONS,
} as const satisfies OptionTable;
