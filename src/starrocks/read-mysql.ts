import type { SqlClient } from "../database/sql-client.ts";
import { UnsupportedError } from "../errors.ts";
import { parseNested } from "../source/mysql/nested-text.ts";
import { mysqlTransport } from "../source/mysql/transport.ts";
import type { ReadSettings } from "../source/read-options.ts";
import type { Transport } from "../source/read-source.ts";
import { isNested, scalarsOf } from "../source/spark-type.ts";

/** The MySQL transport, which first makes sure that this server prints nested bytes as they are. */
export function starRocksMysqlTransport(sql: SqlClient, settings: ReadSettings): Transport {
  const transport = mysqlTransport(sql, settings, parseNested);
  return {
    ...transport,
    async *read(scan, signal) {
      const binary = scan.columns.find(
        ({ type }) => isNested(type) && scalarsOf(type).some(({ kind }) => kind === "varbinary"),
      );
      if (binary !== undefined) {
        const [row] = await sql.query("SELECT [to_binary('41', 'hex')] AS sample", { signal });
        if (row?.sample !== '["A"]') {
          throw new UnsupportedError(
            `This server encodes the bytes inside the column ${binary.name} when it sends them as text. Read it over Thrift or Flight.`,
          );
        }
      }
      yield* transport.read(scan, signal);
    },
  };
}
