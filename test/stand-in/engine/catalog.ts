import { duckType } from "./duck-values.ts";
import { ServerError } from "./errors.ts";
import type { Storage } from "./storage.ts";
import { storageName, type Table, type TableDefinition } from "./table.ts";

export interface Database {
  id: number;
  name: string;
  tables: Map<string, Table>;
}

/** Databases and tables. Their names are case-sensitive. */
export class Catalog {
  readonly databases = new Map<string, Database>();
  readonly #storage: Storage;
  #lastId = 10_000;

  constructor(storage: Storage) {
    this.#storage = storage;
  }

  database(name: string): Database {
    const database = this.databases.get(name);
    if (!database) throw new ServerError(`Unknown database '${name}'`, "unknown-database");
    return database;
  }

  table(database: string, name: string): Table {
    const table = this.database(database).tables.get(name);
    if (!table) throw new ServerError(`Unknown table '${database}.${name}'`, "unknown-table");
    return table;
  }

  tables(): Table[] {
    return [...this.databases.values()].flatMap((database) => [...database.tables.values()]);
  }

  exists(table: Table): boolean {
    return this.databases.get(table.database)?.tables.get(table.name) === table;
  }

  createDatabase(name: string): void {
    if (this.databases.has(name))
      throw new ServerError(`Can't create database '${name}'; database exists`, "runtime");
    this.databases.set(name, { id: ++this.#lastId, name, tables: new Map() });
  }

  async dropDatabase(name: string): Promise<void> {
    const tables = [...this.database(name).tables.values()];
    this.databases.delete(name);
    await Promise.all(tables.map((table) => this.dropTable(table)));
  }

  async createTable(database: string, name: string, definition: TableDefinition): Promise<Table> {
    const table: Table = { ...definition, id: ++this.#lastId, database, name, createdAt: new Date() };
    if (table.partitioning.kind === "none") table.partitioning.partitions = [{ name, temporary: false }];
    const columns = table.columns.map((column, index) => `c${index} ${duckType(column.type)}`);
    await this.#storage.run(
      `CREATE TABLE ${storageName(table)} (${columns}); CREATE TABLE ${storageName(table, true)} (${columns});
       CREATE SEQUENCE ${storageName(table)}_ids`,
    );
    const { tables } = this.database(database);
    if (tables.has(name)) throw new ServerError(`Table '${name}' already exists`, "table-exists");
    tables.set(name, table);
    return table;
  }

  async dropTable(table: Table): Promise<void> {
    this.databases.get(table.database)?.tables.delete(table.name);
    this.#deactivateViews(table, `base-table dropped: ${table.name}`);
    await this.#storage.drop(storageName(table), storageName(table, true));
  }

  rename(table: Table, name: string): void {
    const { tables } = this.database(table.database);
    if (tables.has(name)) throw new ServerError(`Table name[${name}] is already used`, "runtime");
    this.#deactivateViews(table, `base-table renamed: ${table.name}`);
    tables.delete(table.name);
    table.name = name;
    tables.set(name, table);
  }

  /** Exchanges two names. Ids, and so grants, stay with the data. */
  swap(a: Table, b: Table): void {
    for (const table of [a, b]) this.#deactivateViews(table, `base-table swapped: ${table.name}`);
    [a.name, b.name] = [b.name, a.name];
    for (const table of [a, b]) this.database(table.database).tables.set(table.name, table);
  }

  #deactivateViews(base: Table, reason: string): void {
    for (const { view } of this.tables()) {
      if (view?.baseTableIds.has(base.id)) view.inactiveReason = reason;
    }
  }
}
