import { ServerError } from "./errors.ts";
import type { Table } from "./table.ts";

/** Privileges on a database or table, by id. A missing id stands for all of them. */
export interface Grant {
  privileges: Set<string>;
  on: "TABLE" | "DATABASE";
  databaseId?: number;
  tableId?: number;
}

export interface User {
  name: string;
  password: string;
  grants: Grant[];
}

export interface Securable {
  on: Grant["on"];
  name: string;
  databaseId: number;
  tableId?: Table["id"];
}

export const ROOT = "root";

/** With no privilege named: whether the user holds any on the object. Creating a table grants none on it. */
export function isAllowed(user: User, object: Securable, privilege?: string): boolean {
  if (user.name === ROOT) return true;
  return user.grants.some(
    (grant) =>
      grant.on === object.on &&
      (grant.databaseId ?? object.databaseId) === object.databaseId &&
      (grant.tableId ?? object.tableId) === object.tableId &&
      (privilege ? grant.privileges.has(privilege) : grant.privileges.size > 0),
  );
}

export function accessDenied(privilege: string, object: string): ServerError {
  return new ServerError(
    `Access denied; you need (at least one of) the ${privilege} privilege(s) on ${object} for this operation. ` +
      "Please ask the admin to grant permission(s) or try activating existing roles using <set [default] role>. " +
      "Current role(s): NONE. Inactivated role(s): NONE.",
    "denied",
  );
}

export function requireRoot(user: User, privilege: string): void {
  if (user.name !== ROOT) throw accessDenied(privilege, "SYSTEM");
}
