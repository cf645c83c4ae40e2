import type { User } from "./accounts.ts";
import type { Engine } from "./engine.ts";
import { ServerError } from "./errors.ts";
import type { Table } from "./table.ts";

export type VariableValue = string | number | boolean;

let lastId = 0;

export function nextSessionId(): number {
  return ++lastId;
}

/** A MySQL connection's state, or that of one load. */
export class Session {
  readonly id: number;
  readonly engine: Engine;
  readonly user: User;
  database: string | undefined;
  variables: Record<string, VariableValue>;
  /** The statement now running, which `KILL QUERY` stops. */
  running: { text: string; controller: AbortController } | undefined;
  disconnect: () => void = () => undefined;

  constructor(engine: Engine, user: User, id = nextSessionId()) {
    this.id = id;
    this.engine = engine;
    this.user = user;
    this.variables = { ...engine.dialect.variables };
  }

  get signal(): AbortSignal | undefined {
    return this.running?.controller.signal;
  }

  variable(name: string): VariableValue {
    const key = name.toLowerCase();
    const value = Object.hasOwn(this.variables, key) ? this.variables[key] : undefined;
    if (value === undefined) throw new ServerError(`Unknown system variable '${name}'`, "unknown-variable");
    return value;
  }

  setVariable(name: string, text: string): void {
    const current = this.variable(name);
    const key = name.toLowerCase();
    if (key === "time_zone") wallClock(new Date(), text);
    const wellTyped = { string: /^/, number: /^-?\d+$/, boolean: /^(true|false|on|off|1|0)$/i };
    if (!wellTyped[typeof current as keyof typeof wellTyped].test(text)) {
      throw new ServerError(`Incorrect argument type to variable '${name}'`, "runtime");
    }
    if (typeof current === "boolean") this.variables[key] = /^(true|on|1)$/i.test(text);
    else this.variables[key] = typeof current === "number" ? Number(text) : text;
  }

  use(database: string): void {
    if (database !== "information_schema") this.engine.catalog.database(database);
    this.database = database;
  }

  /** Splits `[catalog.][database.]table`, filling in the current database. */
  qualify(parts: readonly string[]): [database: string, table: string] {
    const own = this.engine.dialect.catalog;
    const [table = "", database = this.database, catalog = own] = parts.toReversed();
    if (catalog !== own) throw new ServerError(`Unknown catalog '${catalog}'`);
    if (database === undefined) throw new ServerError("No database selected");
    return [database, table];
  }

  /** Finds a table on which the user holds the privilege, or any privilege if none is named. */
  table(parts: readonly string[], privilege?: string): Table {
    const table = this.engine.catalog.table(...this.qualify(parts));
    this.engine.authorize(this.user, table, privilege);
    return table;
  }

  /** An instant as a DATETIME of whole seconds in the session's time zone. */
  localTime(instant = new Date()): number {
    return this.clock()(instant);
  }

  /** `localTime` in the zone that the session has now. */
  clock(): (instant: Date) => number {
    const zone = String(this.variable("time_zone"));
    return (instant) => wallClock(instant, zone);
  }
}

function wallClock(instant: Date, zone: string): number {
  const [, sign, hours, minutes] = /^(?:GMT)?([+-])(\d\d?):(\d\d)$/.exec(offsetText(instant, zone)) ?? [];
  const offset = sign ? Number(`${sign}1`) * (Number(hours) * 3600 + Number(minutes) * 60) : 0;
  return (Math.floor(instant.getTime() / 1000) + offset) * 1e6;
}

const offsetFormats = new Map<string, Intl.DateTimeFormat>();

function offsetText(instant: Date, timeZone: string): string {
  if (/^[+-]\d\d?:\d\d$/.test(timeZone)) return timeZone;
  try {
    const format =
      offsetFormats.get(timeZone) ?? new Intl.DateTimeFormat("en", { timeZone, timeZoneName: "longOffset" });
    offsetFormats.set(timeZone, format);
    return format.formatToParts(instant).find((part) => part.type === "timeZoneName")?.value ?? "";
  } catch {
    throw new ServerError(`Unknown or incorrect time zone: '${timeZone}'`, "runtime");
  }
}
