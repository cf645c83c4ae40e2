import { Wakeup } from "../../connect/wakeup.ts";
import { type SqlClient, statementError } from "../../database/sql-client.ts";
import { closeConnection } from "../../database/sql-connection.ts";
import { bounded } from "../bounded.ts";
import { queryTimeoutOf, type ReadSettings } from "../read-options.ts";

export type TextRow = (Buffer | null)[];

const CHUNK_BYTES = 4 << 20;

/** A query's rows in chunks, as the server's bytes. The socket is not read while a full chunk waits. */
export async function* rowChunks(
  client: SqlClient,
  sql: string,
  settings: ReadSettings,
  signal: AbortSignal,
): AsyncGenerator<TextRow[]> {
  const connection = await client.connect(signal);
  const { mysql, host } = connection;
  const changed = new Wakeup();
  let rows: TextRow[] = [];
  let bytes = 0;
  let isOver = false;
  let failure: unknown;
  const isFull = (): boolean => rows.length >= settings.batchRows || bytes >= CHUNK_BYTES;
  const end = (error?: unknown): void => {
    if (!isOver && error) failure = statementError(host, error);
    isOver = true;
    changed.notify();
  };

  mysql.on("error", end);
  mysql.query(`SET query_timeout = ${queryTimeoutOf(settings)}`).on("error", end);
  mysql
    .query({ sql, rowsAsArray: true, typeCast: false })
    .on("error", end)
    .on("end", () => end())
    .on("result", (result) => {
      const row = result as unknown as TextRow;
      rows.push(row);
      for (const value of row) bytes += value?.length ?? 0;
      if (isFull()) mysql.pause();
      if (isFull() || rows.length === 1) changed.notify();
    });

  try {
    while (!isOver || rows.length > 0) {
      if (!isOver && !isFull()) {
        const had = rows.length;
        await bounded(changed.wait(), `${host.host}:${host.port}`, settings.readTimeoutMs, signal).catch(
          (error) => {
            // Rows that trickle in are no silence.
            if (signal.aborted || rows.length === had) throw error;
          },
        );
        continue;
      }
      if (failure) break;
      const chunk = rows;
      [rows, bytes] = [[], 0];
      mysql.resume();
      yield chunk;
    }
    if (failure) throw failure;
  } finally {
    if (!isOver) await client.kill(connection);
    else if (failure) connection.socket.destroy();
    else closeConnection(connection);
  }
}
