import type { StructType } from "../../types/data-type.ts";
import type { RowOf } from "../../types/row-types.ts";
import type { Row } from "../../types/values.ts";
import { splitOptions } from "../arguments.ts";
import { requireText, wrongArgument } from "../column-expression.ts";
import { DataFrame } from "../data-frame.ts";
import type { Nullable } from "../frame-types.ts";
import { readChanges, readSource, readTable, type Source } from "../plan/sources.ts";
import type { Read, ReadOptions } from "../reader.ts";
import type { SparkSession } from "../session.ts";
import { NO_OPTIONS, type OptionValue, type SourceOptions, withOptions } from "../source-options.ts";

type Schema = string | StructType;

/** Reads the files that are in a directory of the server's, and those that arrive there. */
type FileReader<R> = <const S extends Schema | undefined = undefined>(
  path: string,
  options?: ReadOptions<S>,
) => DataFrame<Read<R, S> & object>;

/** `spark.readStream`. It is immutable: each method returns a new reader. Paths are the server's, not this machine's. */
export class DataStreamReader<R extends object = Row> {
  readonly #session: SparkSession;
  readonly #source: Source;

  /** @internal */
  constructor(session: SparkSession, source: Source = { options: NO_OPTIONS, isStreaming: true }) {
    this.#session = session;
    this.#source = source;
  }

  format(name: string): DataStreamReader<R> {
    return this.#next({ format: requireText("format()", "the name of a format", name) });
  }

  /** Declares the columns, which a stream of files needs. */
  schema<const S extends Schema>(schema: S): DataStreamReader<Nullable<RowOf<S>>> {
    return this.#next({ schema });
  }

  option(key: string, value: OptionValue): DataStreamReader<R> {
    return this.options(new Map([[key, value]]));
  }

  options(options: SourceOptions): DataStreamReader<R> {
    return this.#next({ options: withOptions(this.#source.options, options) });
  }

  /** Names the source in the checkpoint, so that sources can be added or reordered later. Spark 4.2. */
  name(sourceName: string): DataStreamReader<R> {
    if (typeof sourceName === "string" && /^\w+$/.test(sourceName)) return this.#next({ sourceName });
    throw wrongArgument("name()", "letters, digits and underscores", sourceName);
  }

  load<const S extends Schema | undefined = undefined>(options?: ReadOptions<S>): DataFrame<Read<R, S>>;
  load<const S extends Schema | undefined = undefined>(
    path: string | undefined,
    options?: ReadOptions<S>,
  ): DataFrame<Read<R, S>>;
  load(...args: unknown[]): DataFrame<object> {
    const [[path], options] = splitOptions<ReadOptions>(args);
    return this.#load(path === undefined ? [] : [path], options);
  }

  readonly csv: FileReader<R> = this.#files("csv");
  readonly json: FileReader<R> = this.#files("json");
  readonly orc: FileReader<R> = this.#files("orc");
  readonly parquet: FileReader<R> = this.#files("parquet");
  /** Each line is a row, in the column `value`. */
  readonly text: FileReader<R> = this.#files("text");
  /** Spark 4.0. */
  readonly xml: FileReader<R> = this.#files("xml");

  /** The rows that are added to a table. */
  table(name: string): DataFrame {
    return new DataFrame(this.#session, readTable(name, this.#source));
  }

  /** The changes to a table whose catalog tracks them. Spark 4.2. */
  changes(name: string): DataFrame {
    return new DataFrame(this.#session, readChanges(name, this.#source));
  }

  #next<Result extends object>(changes: Partial<Source>): DataStreamReader<Result> {
    return new DataStreamReader(this.#session, { ...this.#source, ...changes });
  }

  #files(format: string): FileReader<R> {
    return (path, options) => this.format(format).#load([path], options);
  }

  #load<Result extends object>(paths: readonly unknown[], options: ReadOptions = {}): DataFrame<Result> {
    const { format = this.#source.format, schema = this.#source.schema, ...more } = options;
    const source = { ...this.#source, format, schema, options: withOptions(this.#source.options, more) };
    return new DataFrame(this.#session, readSource(source, paths));
  }
}
