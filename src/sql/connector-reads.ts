import type { CallOptions } from "../call-options.ts";
import type { Relation } from "../connect/gen/relations.ts";
import type { DataType, StructType } from "../types/data-type.ts";
import type { Row } from "../types/values.ts";
import type { ResolveContext } from "./plan/relation.ts";

type Options = ReadonlyMap<string, string>;

/** One `load()`. Spark's cache tells two loads of a table apart by the identity of this object. */
export interface ReadRequest {
  readonly options: Options;
  /** Some or all of the table's columns, by name, with the types to read them as. */
  readonly schema?: StructType | undefined;
}

/** A column that an INSERT fills. */
export interface InsertColumn {
  readonly name: string;
  /** The type to cast a value of the `given` type to. */
  typeFor(given: DataType): DataType;
}

/** The read side of a connector. */
export interface ConnectorReads {
  /** The columns that a read would have. It asks the database, and not Spark. */
  schema(request: ReadRequest, call?: CallOptions): Promise<StructType>;
  /**
   * A relation that holds neither rows nor options, so it may stay with Spark, as a view for one. Whenever Spark
   * runs a scan of it, the client reads the columns and rows that the scan asks for.
   */
  relation(request: ReadRequest, context: ResolveContext): Promise<Relation>;
  /** In the order of an INSERT that names none. */
  insertColumns(request: ReadRequest, call?: CallOptions): Promise<InsertColumn[]>;
  rows(options: Options, call?: CallOptions): AsyncGenerator<Row>;
  /** `options` need not name a table. */
  listDatabases(options: Options, call?: CallOptions): Promise<string[]>;
  listTables(options: Options, database: string, call?: CallOptions): Promise<string[]>;
}
