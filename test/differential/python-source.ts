import { Temporal } from "temporal-polyfill";
import type { DataType } from "../../src/types/data-type.ts";
import { typeToJson } from "../../src/types/schema-text.ts";

/** The Python source that each stand-in object stands for. */
const sources = new WeakMap<object, string>();

/**
 * Turns a case into Python by running it on stand-ins for `spark`, `F` and the rest. Each call on one adds a
 * line to the program and returns a stand-in for that line's variable.
 */
export class PythonProgram {
  readonly #lines: string[] = [];
  #indent = "";
  #names = 0;

  /** A stand-in for a Python expression. */
  standIn(source: string, owner?: [source: string, member: string]): unknown {
    const proxy = new Proxy(() => {}, {
      get: (_, key) => {
        if (key === "then") return undefined;
        if (typeof key === "symbol")
          throw new Error("A case cannot look into a result. Return it, or pass it on.");
        const member = JSON.stringify(key);
        return this.standIn(/^\d+$/.test(key) ? `${source}[${key}]` : `get(${source}, ${member})`, [
          source,
          member,
        ]);
      },
      apply: (_, __, args: unknown[]) => {
        const given = args.slice(0, args.findLastIndex((arg) => arg !== undefined) + 1);
        return this.assign(
          `call(${[...(owner ?? [source]), ...given.map((arg) => this.render(arg))].join(", ")})`,
        );
      },
    });
    sources.set(proxy, source);
    return proxy;
  }

  /** Adds a line that computes `source`, and returns a stand-in for its value. */
  assign(source: string): unknown {
    const name = `v${this.#names++}`;
    this.#lines.push(`${this.#indent}${name} = ${source}`);
    return this.standIn(name);
  }

  /** A stand-in that spreads an object as keyword arguments. */
  keywords(options: object): unknown {
    return this.standIn(`**${this.render(options)}`);
  }

  dataType(type: DataType): unknown {
    return this.standIn(`data_type(${JSON.stringify(typeToJson(type))})`);
  }

  /** The whole program, which leaves the case's value in `result`. */
  finish(result: unknown): string {
    const last = `result = ${this.render(result)}`;
    return [...this.#lines, last].join("\n");
  }

  render(value: unknown): string {
    if (value === null || value === undefined) return "None";
    if (typeof value === "boolean") return value ? "True" : "False";
    if (typeof value === "string") return JSON.stringify(value);
    if (typeof value === "bigint" || (Number.isSafeInteger(value) && !Object.is(value, -0)))
      return String(value);
    if (typeof value === "number") return `float("${Object.is(value, -0) ? "-0" : value}")`;
    return sources.get(value as object) ?? this.#renderObject(value as object);
  }

  #renderObject(value: object): string {
    if (typeof value === "function") return this.#define(value as (...args: unknown[]) => unknown);
    if (Array.isArray(value)) return `[${value.map((item) => this.render(item)).join(", ")}]`;
    if (value instanceof Uint8Array) return `bytes.fromhex("${Buffer.from(value).toString("hex")}")`;
    if (value instanceof Date) return `datetime.fromisoformat("${value.toISOString()}")`;
    if (value instanceof Temporal.Instant) return `datetime.fromisoformat("${value}")`;
    if (value instanceof Temporal.PlainDateTime) return `datetime.fromisoformat("${value}")`;
    if (value instanceof Temporal.PlainDate) return `date.fromisoformat("${value}")`;
    if (value instanceof Temporal.PlainTime) return `time.fromisoformat("${value}")`;
    if (value instanceof Temporal.Duration) return `timedelta(microseconds=${value.total("microseconds")})`;
    const entries = value instanceof Map ? [...value] : Object.entries(value);
    return `{${entries.map(([key, item]) => `${this.render(key)}: ${this.render(item)}`).join(", ")}}`;
  }

  #define(callback: (...args: unknown[]) => unknown): string {
    const name = `f${this.#names++}`;
    const parameters = Array.from({ length: callback.length }, () => `p${this.#names++}`);
    const outer = this.#indent;
    this.#lines.push(`${outer}def ${name}(${parameters.join(", ")}):`);
    this.#indent += "    ";
    const result = this.render(callback(...parameters.map((parameter) => this.standIn(parameter))));
    this.#lines.push(`${this.#indent}return ${result}`);
    this.#indent = outer;
    return name;
  }
}
