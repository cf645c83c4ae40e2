import { accessDenied, isAllowed, ROOT, type Securable, type User } from "./accounts.ts";
import { Catalog, type Database } from "./catalog.ts";
import type { Dialect } from "./dialect.ts";
import type { Session } from "./session.ts";
import { Storage } from "./storage.ts";
import type { Table } from "./table.ts";
import { Transactions } from "./transactions.ts";

/** One cluster's state, shared by its MySQL port, FEs and BEs. */
export class Engine {
  readonly dialect: Dialect;
  readonly storage: Storage;
  readonly catalog: Catalog;
  readonly transactions: Transactions;
  readonly config: Dialect["config"];
  readonly users = new Map<string, User>([[ROOT, { name: ROOT, password: "", grants: [] }]]);
  readonly sessions = new Map<number, Session>();
  /** The rejected rows of each load, by file name. */
  readonly errorLogs = new Map<string, string>();
  /** Where a BE serves an error log. */
  errorLogUrl: (file: string) => string = (file) => file;

  private constructor(dialect: Dialect, storage: Storage) {
    this.dialect = dialect;
    this.storage = storage;
    this.config = { ...dialect.config };
    this.catalog = new Catalog(storage);
    this.transactions = new Transactions(this);
  }

  static async open(dialect: Dialect): Promise<Engine> {
    return new Engine(dialect, await Storage.open());
  }

  /** With no privilege named: whether the user holds any on the object. */
  allows(user: User, object: Table | Database, privilege?: string): boolean {
    return isAllowed(user, this.#securable(object), privilege);
  }

  authorize(user: User, object: Table | Database, privilege?: string): void {
    if (this.allows(user, object, privilege)) return;
    throw accessDenied(privilege ?? "ANY", `${this.#securable(object).on} ${object.name}`);
  }

  visibleTables(user: User): Table[] {
    return this.catalog.tables().filter((table) => this.allows(user, table));
  }

  visibleDatabases(user: User): Database[] {
    return [...this.catalog.databases.values()].filter(
      (database) =>
        this.allows(user, database) ||
        user.grants.some(
          ({ databaseId = database.id, privileges }) => databaseId === database.id && privileges.size > 0,
        ),
    );
  }

  saveErrorLog(lines: readonly string[]): string {
    const file = this.storage.newName("error_log_");
    this.errorLogs.set(file, `${lines.join("\n")}\n`);
    return this.errorLogUrl(file);
  }

  #securable(object: Table | Database): Securable {
    if ("tables" in object) return { on: "DATABASE", name: object.name, databaseId: object.id };
    return {
      on: "TABLE",
      name: object.name,
      databaseId: this.catalog.database(object.database).id,
      tableId: object.id,
    };
  }
}
