import { isUtf8 } from "node:buffer";
import { duckType, stringSql, valueSql } from "../engine/duck-values.ts";
import { notImplemented, ServerError } from "../engine/errors.ts";
import { parseJson } from "../engine/json.ts";
import { printScalar, readText, scalarReader } from "../engine/scalar-text.ts";
import type { Session } from "../engine/session.ts";
import * as T from "../engine/types.ts";
import type { Typed } from "./translate-expression.ts";

/** Applies a JavaScript function to each value that is not NULL. `key` tells it from every other. */
export function mapValues(
  session: Session,
  key: string,
  input: Typed,
  type: T.DataType,
  convert: (value: T.Value) => T.Value,
): Typed {
  const name = session.engine.storage.define(key, input.type, type, convert);
  return { sql: `${name}((${input.sql})::${duckType(input.type)})`, type };
}

/** A cast as the server does it: a value that does not fit becomes NULL. Lengths are not checked. */
export function cast(session: Session, value: Typed, type: T.DataType): Typed {
  return { sql: castSql(session, value, type), type };
}

function castSql(session: Session, value: Typed, to: T.DataType): string {
  const { sql, type: from } = value;
  const target = duckType(to);
  if (from.kind === "null") return `NULL::${target}`;
  if (T.isText(from)) return fromText(session, value, to);
  if (T.isNested(from) && from.kind === to.kind) return nestedSql(session, value, to);
  if (from.kind === "datetime" && to.kind === "datetime" && (to.scale ?? 6) < (from.scale ?? 6)) {
    const step = 10 ** (6 - (to.scale ?? 6));
    return `time_bucket(to_microseconds(${step}), ${sql} + to_microseconds(${step / 2}))`;
  }
  if (from.kind === to.kind && from.kind !== "decimal") return sql;
  if (from.kind === "json" && !T.isSketch(to))
    return mapValues(session, "cast", value, to, castJson(session, to)).sql;
  if (T.isNumeric(from) && T.isNumeric(to)) {
    const fractional = T.isFloating(from) || from.kind === "decimal";
    // DuckDB rounds twice on the way from a decimal to a float, and not at all by way of text.
    if (from.kind === "decimal" && T.isFloating(to)) return `TRY_CAST((${sql})::VARCHAR AS ${target})`;
    return `TRY_CAST(${fractional && T.isInteger(to) ? `trunc(${sql})` : sql} AS ${target})`;
  }
  if (T.isTemporal(from) && T.isTemporal(to)) return `(${sql})::${target}`;
  if (T.isNested(from) && T.isText(to) && session.engine.dialect.castText) {
    const { print } = session.engine.dialect;
    return mapValues(session, "print", value, T.VARCHAR, (nested) => print(from, nested)).sql;
  }
  if (T.isInteger(from) && T.isText(to)) return `(${sql})::VARCHAR`;
  if (from.kind === "varbinary" && T.isText(to)) return mapValues(session, "cast", value, to, decodeText).sql;
  if (to.kind === "json" && from.kind === "boolean") return `(${sql})::VARCHAR`;
  if ((T.isNumeric(from) || T.isTemporal(from)) && (T.isText(to) || to.kind === "json" || T.isTemporal(to))) {
    const text = mapValues(session, "print", value, T.VARCHAR, (scalar) => printScalar(from, scalar));
    return to.kind === "json" && T.isNumeric(from) ? text.sql : fromText(session, text, to);
  }
  throw invalidCast(from, to);
}

function invalidCast(from: T.DataType, to: T.DataType): ServerError {
  return new ServerError(`Invalid type cast from ${from.kind} to ${to.kind}`);
}

function castJson(session: Session, to: T.DataType): (value: T.Value) => T.Value {
  const convert = session.engine.dialect.castJson(to);
  return (json) => convert(json as string);
}

function decodeText(bytes: T.Value): string {
  if (!isUtf8(bytes as Uint8Array)) throw notImplemented("strings that are not valid UTF-8");
  return Buffer.from(bytes as Uint8Array).toString();
}

/** Text is a document if it starts like one, and else a JSON string. Gives `undefined` for a broken document. */
export function textToJson(session: Session, text: string): string | undefined {
  const parsed = parseJson(/^\s*[{["]/.test(text) ? text : JSON.stringify(text));
  return parsed && session.engine.dialect.printJson(parsed.parser, parsed.node);
}

function fromText(session: Session, value: Typed, to: T.DataType): string {
  const isAddress = T.aliasOf(to)?.startsWith("ip") && T.aliasOf(to) !== T.aliasOf(value.type);
  if (T.isText(to) && !isAddress) return value.sql;
  if (to.kind === "varbinary") return value.bytesSql ?? `encode(${value.sql})`;
  const own = T.isSketch(to) ? undefined : session.engine.dialect.castText?.(session, to);
  if (own && value.constant !== undefined && !T.isNested(to)) return valueSql(to, own(value.constant));
  if (own) {
    const key = `cast in ${session.variable("time_zone")}`;
    return mapValues(session, key, { ...value, type: T.VARCHAR }, to, (text) => own(text as string)).sql;
  }
  if (T.isSketch(to) || to.kind === "map" || to.kind === "struct") throw invalidCast(value.type, to);
  const reader = to.kind === "json" ? undefined : scalarReader(to);
  const convert = (text: T.Value): T.Value =>
    (reader ? readText(reader, text as string) : textToJson(session, text as string)) ?? null;
  if (value.constant !== undefined) return valueSql(to, convert(value.constant));
  return mapValues(session, "cast", { ...value, type: T.VARCHAR }, to, convert).sql;
}

function nestedSql(session: Session, { sql, type: from }: Typed, to: T.DataType): string {
  if (JSON.stringify(from) === JSON.stringify(to)) return sql;
  const item = `item${depth(to)}`;
  const part = (inner: string, type: T.DataType, target: T.DataType): string =>
    castSql(session, { sql: inner, type }, target);
  if (from.kind === "array" && to.kind === "array")
    return `list_transform(${sql}, lambda ${item}: ${part(item, from.item, to.item)})`;
  if (from.kind === "map" && to.kind === "map") {
    const entry = `{k: ${part(`${item}['key']`, from.key, to.key)}, v: ${part(`${item}['value']`, from.value, to.value)}}`;
    return `map_from_entries(list_transform(map_entries(${sql}), lambda ${item}: ${entry}))`;
  }
  if (from.kind !== "struct" || to.kind !== "struct" || from.fields.length !== to.fields.length)
    throw invalidCast(from, to);
  // Fields pair by position.
  const fields = to.fields.map(({ name, type }, index) => {
    const source = from.fields[index] as T.Field;
    return `${stringSql(name)}: ${part(`struct_extract(${sql}, ${stringSql(source.name)})`, source.type, type)}`;
  });
  return `CASE WHEN ${sql} IS NOT NULL THEN {${fields}} END`;
}

function depth(type: T.DataType): number {
  return 1 + Math.max(0, ...T.childTypes(type).map(depth));
}

const WIDENING = [
  "null",
  "boolean",
  "tinyint",
  "smallint",
  "int",
  "bigint",
  "largeint",
  "decimal",
  "float",
  "double",
];
const INTEGER_DIGITS: Partial<Record<string, number>> = {
  boolean: 1,
  tinyint: 3,
  smallint: 5,
  int: 10,
  bigint: 19,
  largeint: 38,
};

/** The type that both of two values are cast to, in a CASE or a UNION. */
export function commonType(a: T.DataType, b: T.DataType): T.DataType {
  if (a.kind === "null" || b.kind === "null") return a.kind === "null" ? b : a;
  if (a.kind === "array" && b.kind === "array") return { kind: "array", item: commonType(a.item, b.item) };
  if (a.kind === "map" && b.kind === "map")
    return { kind: "map", key: commonType(a.key, b.key), value: commonType(a.value, b.value) };
  if (T.isNumeric(a) && T.isNumeric(b)) {
    const wider = WIDENING.indexOf(a.kind) > WIDENING.indexOf(b.kind) ? a : b;
    if (wider.kind !== "decimal") return T.isFloating(wider) && a.kind !== b.kind ? T.DOUBLE : wider;
    const scale = Math.max(...[a, b].map((type) => (type.kind === "decimal" ? type.scale : 0)));
    const whole = Math.max(
      ...[a, b].map((type) =>
        type.kind === "decimal" ? type.precision - type.scale : (INTEGER_DIGITS[type.kind] ?? 0),
      ),
    );
    return { kind: "decimal", precision: Math.min(38, whole + scale), scale };
  }
  if (a.kind === b.kind) return a;
  if (T.isTemporal(a) && T.isTemporal(b)) return T.DATETIME;
  if ([a, b].some((type) => T.isNested(type) || T.isSketch(type))) throw invalidCast(a, b);
  return [a, b].find(({ kind }) => kind === "json" || kind === "varbinary") ?? T.VARCHAR;
}

/** Casts values to their common type. */
export function unify(session: Session, values: readonly Typed[]): { type: T.DataType; sqls: string[] } {
  const type = values.map((value) => value.type).reduce(commonType, T.NULL_TYPE);
  return { type, sqls: values.map((value) => cast(session, value, type).sql) };
}
