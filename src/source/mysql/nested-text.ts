import type { ColumnType } from "../../database/table.ts";
import { DatabaseError } from "../../errors.ts";

/** A scalar's bytes, or the items of an array, the pairs of a map or the fields of a struct. */
export type TextValue = Buffer | null | readonly TextValue[];

const BACKSLASH = 0x5c;
const BARE = /[^,:\]}]*/y;

/**
 * Reads an ARRAY, MAP or STRUCT as StarRocks prints it. That is not JSON: within quotes, only the quote and the
 * backslash are escaped, and all other bytes stand as they are.
 */
export function parseNested(bytes: Buffer, type: ColumnType): TextValue {
  const text = bytes.toString("latin1");
  let at = 0;

  function fail(): never {
    throw new DatabaseError(`Cannot read the nested value ${bytes.toString("utf8", 0, 200)} at byte ${at}.`);
  }

  function take(token: string): boolean {
    const isNext = text.startsWith(token, at);
    if (isNext) at += token.length;
    return isNext;
  }

  function enclosed(open: string, close: string, item: (index: number) => TextValue): TextValue[] {
    const items: TextValue[] = [];
    if (!take(open)) fail();
    while (!take(close)) items.push(items.length === 0 || take(",") ? item(items.length) : fail());
    return items;
  }

  function scalar(): Buffer {
    const quote = text[at];
    if (quote !== '"' && quote !== "'") {
      BARE.lastIndex = at;
      BARE.test(text);
      const bare = bytes.subarray(at, BARE.lastIndex);
      at = BARE.lastIndex;
      return bare.length > 0 ? bare : fail();
    }
    const parts: Buffer[] = [];
    let start = ++at;
    for (; text[at] !== quote; at++) {
      if (at >= text.length) fail();
      if (bytes[at] !== BACKSLASH) continue;
      parts.push(bytes.subarray(start, at));
      start = ++at;
    }
    return Buffer.concat([...parts, bytes.subarray(start, at++)]);
  }

  function afterColon(inner: ColumnType | undefined): TextValue {
    return inner && take(":") ? value(inner) : fail();
  }

  function value(of: ColumnType): TextValue {
    if (take("null")) return null;
    if (of.kind === "array") return enclosed("[", "]", () => value(of.element));
    if (of.kind === "map") return enclosed("{", "}", () => [value(of.key), afterColon(of.value)]);
    if (of.kind !== "struct") return scalar();
    const fields = enclosed("{", "}", (index) => scalar() && afterColon(of.fields[index]?.type));
    return fields.length === of.fields.length ? fields : fail();
  }

  const whole = value(type);
  return at === text.length ? whole : fail();
}
