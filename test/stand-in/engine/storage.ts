import { createRequire } from "node:module";
import { type DuckDBConnection, DuckDBInstance, DuckDBScalarFunction } from "@duckdb/node-api";
import { duckType, fromDuck, toDuck, typeFromDuck } from "./duck-values.ts";
import { messageOf } from "./errors.ts";
import { type DataType, type Field, outgrowsStorage, type Value } from "./types.ts";

// The library's decoder drops a byte order mark at the start of a string, and it has no setting for that.
const accessors = createRequire(import.meta.url)("@duckdb/node-api/lib/vectors/dataAccessors.js");
accessors.textDecoder = new TextDecoder("utf-8", { ignoreBOM: true });

/** A DuckDB query. Its columns are named c0, c1 and so on; `columns` says what the user calls them. */
export interface Relation {
  sql: string;
  columns: Field[];
}

export interface RowSet {
  columns: Field[];
  batches: AsyncIterable<Value[][]> | Iterable<Value[][]>;
}

/** An in-memory DuckDB. Queries run off the main thread, each on its own connection. */
export class Storage {
  readonly #instance: DuckDBInstance;
  readonly #registry: DuckDBConnection;
  readonly #functions = new Map<string, string>();
  #lastName = 0;
  #lastWrite: Promise<unknown> = Promise.resolve();

  private constructor(instance: DuckDBInstance, registry: DuckDBConnection) {
    this.#instance = instance;
    this.#registry = registry;
  }

  static async open(): Promise<Storage> {
    const instance = await DuckDBInstance.create(":memory:", {
      autoinstall_known_extensions: "false",
      default_null_order: "nulls_first_on_asc_last_on_desc",
      temp_directory: "",
    });
    const registry = await instance.connect();
    await registry.run("SET GLOBAL TimeZone = 'UTC'");
    return new Storage(instance, registry);
  }

  newName(prefix: string): string {
    return `${prefix}${++this.#lastName}`;
  }

  async withConnection<T>(
    work: (connection: DuckDBConnection) => Promise<T>,
    signal?: AbortSignal,
  ): Promise<T> {
    const connection = await this.#instance.connect();
    const interrupt = (): void => connection.interrupt();
    signal?.addEventListener("abort", interrupt);
    try {
      signal?.throwIfAborted();
      return await work(connection);
    } catch (error) {
      throw signal?.aborted ? signal.reason : error;
    } finally {
      signal?.removeEventListener("abort", interrupt);
      connection.closeSync();
    }
  }

  /** A connection that keeps seeing the data as its first query saw it. The caller closes it. */
  async snapshot(): Promise<DuckDBConnection> {
    const connection = await this.#instance.connect();
    await connection.run("BEGIN");
    return connection;
  }

  /** Runs a statement and returns all its rows. */
  async run(sql: string, signal?: AbortSignal): Promise<Value[][]> {
    const { batches } = await this.query({ sql, columns: [] }, signal);
    return [...batches].flat();
  }

  /** Runs a query; its rows are converted a batch at a time. */
  async query(
    relation: Relation,
    signal?: AbortSignal,
    snapshot?: DuckDBConnection,
  ): Promise<{ columns: Field[]; batches: Iterable<Value[][]> }> {
    const result = await (snapshot?.run(relation.sql) ??
      this.withConnection((connection) => connection.run(relation.sql), signal));
    const columns = result.columnTypes().map((type, index): Field => {
      const declared = relation.columns[index];
      if (declared && outgrowsStorage(declared.type)) return declared;
      return { name: declared?.name ?? "", type: typeFromDuck(type) };
    });
    function* batches(): Iterable<Value[][]> {
      for (let index = 0; index < result.chunkCount; index++) {
        const rows = result.getChunk(index).getRows();
        yield rows.map((row) => columns.map((column, i) => fromDuck(row[i] ?? null, column.type)));
      }
    }
    return { columns, batches: batches() };
  }

  /** Applies statements as one change, after every change that was asked for earlier. */
  write(statements: readonly string[]): Promise<unknown> {
    const done = this.#lastWrite.then(() => this.run(["BEGIN", ...statements, "COMMIT"].join(";\n")));
    this.#lastWrite = done.catch(() => undefined);
    return done;
  }

  async drop(...tables: string[]): Promise<void> {
    await this.write(tables.map((table) => `DROP TABLE IF EXISTS ${table}`));
  }

  /** Makes a JavaScript function of one argument callable from SQL, and returns its name. NULL gives NULL. */
  define(key: string, from: DataType, to: DataType, convert: (value: Value) => Value): string {
    const signature = JSON.stringify([key, from, to]);
    const known = this.#functions.get(signature);
    if (known) return known;
    const name = this.newName("js");
    this.#functions.set(signature, name);
    this.#registry.registerScalarFunction(
      DuckDBScalarFunction.create({
        name,
        parameterTypes: [duckType(from)],
        returnType: duckType(to),
        specialHandling: true,
        mainFunction: (call, input, output) => {
          try {
            input.getColumnValues(0).forEach((value, row) => {
              output.setItem(row, value === null ? null : toDuck(to, convert(fromDuck(value, from))));
            });
            output.flush();
          } catch (error) {
            call.setError(messageOf(error));
          }
        },
      }),
    );
    return name;
  }
}
