import { type Grant, ROOT, requireRoot, type User } from "../engine/accounts.ts";
import { ServerError } from "../engine/errors.ts";
import type { Session } from "../engine/session.ts";
import type { Cursor } from "./cursor.ts";
import { type StatementHandler, type StatementHandlers, textRows } from "./execute.ts";

const PRIVILEGES = {
  TABLE: ["DELETE", "DROP", "INSERT", "SELECT", "ALTER", "EXPORT", "UPDATE"],
  DATABASE: ["CREATE TABLE", "DROP", "ALTER", "CREATE VIEW", "CREATE MATERIALIZED VIEW"],
};

export function parseUserName(cursor: Cursor): string {
  const name = cursor.nameOrString();
  if (cursor.take("@")) cursor.nameOrString();
  return name;
}

export function findUser({ engine }: Session, name: string): User {
  const user = engine.users.get(name);
  if (!user) throw new ServerError(`cannot find user '${name}'@'%'!`);
  return user;
}

/** Parses what follows ON, into a function that looks it up. */
function parseObject(cursor: Cursor, session: Session): () => Omit<Grant, "privileges"> {
  const { catalog } = session.engine;
  if (cursor.takeAny("ALL TABLES IN ALL DATABASES", "* . *")) return () => ({ on: "TABLE" });
  if (cursor.take("ALL DATABASES")) return () => ({ on: "DATABASE" });
  const phrase = cursor.takeAny("ALL TABLES IN DATABASE", "DATABASE", "TABLE");
  const parts = cursor.qualifiedName();
  const databaseId = (): number => catalog.database(parts.join(".")).id;
  if (phrase === "DATABASE") return () => ({ on: "DATABASE", databaseId: databaseId() });
  if (phrase === "ALL TABLES IN DATABASE" || cursor.take(". *"))
    return () => ({ on: "TABLE", databaseId: databaseId() });
  return () => {
    const table = session.table(parts);
    return { on: "TABLE", databaseId: catalog.database(table.database).id, tableId: table.id };
  };
}

function changeGrants(preposition: "TO" | "FROM"): StatementHandler {
  return (cursor, session) => {
    const named = cursor.list(() =>
      cursor.expect("ALL PRIVILEGES", "ALL", ...PRIVILEGES.DATABASE, ...PRIVILEGES.TABLE),
    );
    cursor.expect("ON");
    const lookUp = parseObject(cursor, session);
    cursor.expect(`${preposition} USER`, preposition);
    const name = parseUserName(cursor);
    return () => {
      requireRoot(session.user, "GRANT");
      const { grants } = findUser(session, name);
      const object = lookUp();
      const privileges = named.flatMap((privilege) =>
        privilege.startsWith("ALL") ? PRIVILEGES[object.on] : [privilege],
      );
      const misplaced = privileges.find((privilege) => !PRIVILEGES[object.on].includes(privilege));
      if (misplaced)
        throw new ServerError(`Cannot grant or revoke ${misplaced} on '${object.on}' type object`);
      const held = grants.find(
        ({ on, databaseId, tableId }) =>
          on === object.on && databaseId === object.databaseId && tableId === object.tableId,
      );
      const grant = held ?? { ...object, privileges: new Set<string>() };
      if (!held) grants.push(grant);
      for (const privilege of privileges)
        grant.privileges[preposition === "TO" ? "add" : "delete"](privilege);
    };
  };
}

/** What a grant is on, or `undefined` if that has been dropped. */
function describeObject({ engine }: Session, { on, databaseId, tableId }: Grant): string | undefined {
  if (databaseId === undefined) return on === "TABLE" ? "ALL TABLES IN ALL DATABASES" : "ALL DATABASES";
  const database = [...engine.catalog.databases.values()].find(({ id }) => id === databaseId);
  if (tableId === undefined)
    return database && `${on === "TABLE" ? "ALL TABLES IN " : ""}DATABASE ${database.name}`;
  const table = engine.catalog.tables().find(({ id }) => id === tableId);
  return table && `TABLE ${table.database}.${table.name}`;
}

export const ACCOUNT_STATEMENTS: StatementHandlers = {
  "CREATE USER": (cursor, { engine, user }) => {
    const ifMissing = cursor.take("IF NOT EXISTS");
    const name = parseUserName(cursor);
    const password = cursor.take("IDENTIFIED BY") ? cursor.string() : "";
    return () => {
      requireRoot(user, "GRANT");
      if (!engine.users.has(name)) engine.users.set(name, { name, password, grants: [] });
      else if (!ifMissing)
        throw new ServerError(`Operation CREATE USER failed for '${name}'@'%' : user already exists`);
    };
  },
  "DROP USER": (cursor, session) => {
    const ifPresent = cursor.take("IF EXISTS");
    const name = parseUserName(cursor);
    return () => {
      requireRoot(session.user, "GRANT");
      if (name === ROOT)
        throw new ServerError("Operation DROP USER failed for 'root'@'%' : cannot drop user 'root'@'%'");
      if (!ifPresent) findUser(session, name);
      session.engine.users.delete(name);
    };
  },
  GRANT: changeGrants("TO"),
  REVOKE: changeGrants("FROM"),
  "SHOW GRANTS": (cursor, session) => {
    const name = cursor.takeAny("FOR USER", "FOR") ? parseUserName(cursor) : session.user.name;
    return () => {
      if (name !== session.user.name) requireRoot(session.user, "GRANT");
      const identity = `'${name}'@'%'`;
      const rows = findUser(session, name).grants.flatMap((grant) => {
        const object = describeObject(session, grant);
        const privileges = PRIVILEGES[grant.on]
          .filter((privilege) => grant.privileges.has(privilege))
          .join(", ");
        return object && privileges
          ? [[identity, "default_catalog", `GRANT ${privileges} ON ${object} TO USER ${identity}`]]
          : [];
      });
      return textRows(
        ["UserIdentity", "Catalog", "Grants"],
        name === ROOT ? [[identity, null, `GRANT 'root' TO ${identity}`]] : rows,
      );
    };
  },
};
