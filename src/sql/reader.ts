import type { StructType } from "../types/data-type.ts";
import type { RowOf } from "../types/row-types.ts";
import type { Row } from "../types/values.ts";
import { requireOptions, splitOptions } from "./arguments.ts";
import { requireText } from "./column-expression.ts";
import { readNamed } from "./connector-tables/reads.ts";
import { DataFrame } from "./data-frame.ts";
import type { Nullable } from "./frame-types.ts";
import { clientOf, isDataFrame, planOf } from "./internals.ts";
import { requiresSpark } from "./plan/notes.ts";
import { parseTexts, readChanges, readSource, type Source } from "./plan/sources.ts";
import type { SparkSession } from "./session.ts";
import { NO_OPTIONS, type OptionValue, type SourceOptions, withOptions } from "./source-options.ts";

type Schema = string | StructType;
type Paths = string | readonly string[];

/** The format's options, and perhaps the `schema` and `format` that the methods of those names would set. */
export interface ReadOptions<S extends Schema | undefined = Schema | undefined> {
  readonly schema?: S;
  readonly format?: string | undefined;
  readonly [option: string]: OptionValue | StructType;
}

export interface JdbcReadOptions {
  /** A numeric, date or timestamp column whose range is split into `numPartitions` queries. */
  readonly column?: string;
  readonly lowerBound?: number | bigint | string;
  readonly upperBound?: number | bigint | string;
  readonly numPartitions?: number;
  /** One WHERE condition for each partition, in place of `column`. */
  readonly predicates?: readonly string[];
  /** Options of the JDBC source and of the connection, such as `user`. */
  readonly properties?: SourceOptions;
}

/** Spark reads every column of a file as nullable, whatever the schema says. */
export type Read<R, S> = S extends Schema ? Nullable<RowOf<S>> : R;

/** `spark.read`. It is immutable: each method returns a new reader. Paths are the server's, not this machine's. */
export class DataFrameReader<R extends object = Row> {
  readonly #session: SparkSession;
  readonly #source: Source;

  /** @internal */
  constructor(session: SparkSession, source: Source = { options: NO_OPTIONS }) {
    this.#session = session;
    this.#source = source;
  }

  format(name: string): DataFrameReader<R> {
    return this.#with({ format: requireText("format()", "the name of a format", name) });
  }

  /** Declares the columns, which spares Spark a pass over the data and types the rows. */
  schema<const S extends Schema>(schema: S): DataFrameReader<Nullable<RowOf<S>>> {
    return this.#with({ schema });
  }

  option(key: string, value: OptionValue): DataFrameReader<R> {
    return this.options(new Map([[key, value]]));
  }

  options(options: SourceOptions): DataFrameReader<R> {
    return this.#with({ options: withOptions(this.#source.options, options) });
  }

  load<const S extends Schema | undefined = undefined>(options?: ReadOptions<S>): DataFrame<Read<R, S>>;
  load<const S extends Schema | undefined = undefined>(
    paths: Paths | undefined,
    options?: ReadOptions<S>,
  ): DataFrame<Read<R, S>>;
  load(...args: unknown[]): DataFrame<object> {
    return this.#read(this.#source.format, args);
  }

  /** Reads files, or parses a DataFrame of one string column. */
  csv<const S extends Schema | undefined = undefined>(
    source: Paths | DataFrame<object>,
    options?: ReadOptions<S>,
  ): DataFrame<Read<R, S>> {
    return this.#read("csv", [source, options]);
  }

  /** Reads files, or parses a DataFrame of one string column. */
  json<const S extends Schema | undefined = undefined>(
    source: Paths | DataFrame<object>,
    options?: ReadOptions<S>,
  ): DataFrame<Read<R, S>> {
    return this.#read("json", [source, options]);
  }

  /** Reads files (Spark 4.0), or parses a DataFrame of one string column (Spark 4.2). */
  xml<const S extends Schema | undefined = undefined>(
    source: Paths | DataFrame<object>,
    options?: ReadOptions<S>,
  ): DataFrame<Read<R, S>> {
    const frame = this.#read<Read<R, S>>("xml", [source, options]);
    requiresSpark(planOf(frame), "4.0", "DataFrameReader.xml");
    return frame;
  }

  parquet<const S extends Schema | undefined = undefined>(
    paths: Paths,
    options?: ReadOptions<S>,
  ): DataFrame<Read<R, S>>;
  parquet(...paths: string[]): DataFrame<R>;
  parquet(...args: unknown[]): DataFrame<object> {
    return this.#read("parquet", args);
  }

  orc<const S extends Schema | undefined = undefined>(
    paths: Paths,
    options?: ReadOptions<S>,
  ): DataFrame<Read<R, S>> {
    return this.#read("orc", [paths, options]);
  }

  /** Reads each line as a row, in the column `value`. */
  text(paths: Paths, options?: ReadOptions<undefined>): DataFrame<R> {
    return this.#read("text", [paths, options]);
  }

  /** Has the executors read a table through a JDBC driver that the cluster has. */
  jdbc(url: string, table: string, options?: JdbcReadOptions): DataFrame<R> {
    const {
      column,
      predicates,
      properties = {},
      ...bounds
    } = requireOptions("jdbc()", options, [
      "column",
      "lowerBound",
      "upperBound",
      "numPartitions",
      "predicates",
      "properties",
    ]);
    const partitioning = column === undefined ? {} : { partitionColumn: column };
    const reader = this.options(properties).options({ ...bounds, ...partitioning, url, dbtable: table });
    return new DataFrame(this.#session, readSource({ ...reader.#source, format: "jdbc" }, [], predicates));
  }

  table(name: string): DataFrame {
    return new DataFrame(this.#session, readNamed(clientOf(this.#session), name, this.#source));
  }

  /** The changes to a table whose catalog tracks them, within the range that the options give. Spark 4.2. */
  changes(name: string): DataFrame {
    return new DataFrame(this.#session, readChanges(name, this.#source));
  }

  #with<Result extends object>(changes: Partial<Source>): DataFrameReader<Result> {
    return new DataFrameReader(this.#session, { ...this.#source, ...changes });
  }

  /** `args` are paths or a DataFrame, then perhaps options. */
  #read<Result extends object>(usualFormat: string | undefined, args: readonly unknown[]): DataFrame<Result> {
    const [values, named = {}] = splitOptions<ReadOptions>(args);
    const given = values.filter((value) => value !== undefined);
    const { format = usualFormat, schema = this.#source.schema, ...more } = named;
    const source = { format, schema, options: withOptions(this.#source.options, more) };
    const [first] = given;
    const plan = isDataFrame(first) ? parseTexts(planOf(first), source) : readSource(source, given.flat());
    return new DataFrame(this.#session, plan);
  }
}
