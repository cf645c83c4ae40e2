/** The servers' parsers stop near 1,000 levels and would fail the whole load. */
const DEEPEST = 900;
const [QUOTE, BACKSLASH] = [0x22, 0x5c];
const [COMMA, COLON, OPEN_ARRAY, OPEN_OBJECT] = [0x2c, 0x3a, 0x5b, 0x7b];
/** In ASCII a closing bracket comes two after its opening one. */
const TO_CLOSING = 2;
const WORDS = ["true", "false", "null"].map((word) => Buffer.from(word));
const SHORT_ESCAPES = Buffer.from('"\\/bfnrt');
const UNICODE_ESCAPE = /^\\u(?:d[89ab][\da-f]{2}\\ud[c-f][\da-f]{2}|(?!d[89a-f])[\da-f]{4})/i;

const open = new Uint8Array(DEEPEST);

/** Copies one JSON value without its white space. Returns the position after it, or -1 if it is not JSON. */
export function copyJson(to: Uint8Array, at: number, from: Buffer, start: number, end: number): number {
  let next = at;
  let depth = 0;
  let expected: "value" | "key" | "colon" | "comma" = "value";
  let justOpened = false;
  for (let index = start; index < end; ) {
    const byte = from[index] as number;
    if (isJsonSpace(byte)) {
      index++;
      continue;
    }
    const container = depth > 0 ? (open[depth - 1] as number) : 0;
    let tokenEnd = index + 1;
    let opens = false;
    if (depth > 0 && byte === container + TO_CLOSING && (justOpened || expected === "comma")) {
      depth--;
      expected = "comma";
    } else if (expected === "comma") {
      if (byte !== COMMA || depth === 0) return -1;
      expected = container === OPEN_OBJECT ? "key" : "value";
    } else if (expected === "colon") {
      if (byte !== COLON) return -1;
      expected = "value";
    } else if (byte === QUOTE) {
      tokenEnd = endOfString(from, index, end);
      expected = expected === "key" ? "colon" : "comma";
    } else if (expected === "key") {
      return -1;
    } else if (byte === OPEN_ARRAY || byte === OPEN_OBJECT) {
      if (depth === DEEPEST) return -1;
      open[depth++] = byte;
      opens = true;
      expected = byte === OPEN_OBJECT ? "key" : "value";
    } else {
      tokenEnd = endOfScalar(from, index, end);
      expected = "comma";
    }
    if (tokenEnd < 0) return -1;
    justOpened = opens;
    while (index < tokenEnd) to[next++] = from[index++] as number;
  }
  return depth === 0 && expected === "comma" ? next : -1;
}

/** Whether the text is a JSON number, `true` or `false`. */
export function isBareJson(from: Buffer, start: number, end: number): boolean {
  const first = skipSpace(from, start, end);
  if (first === end || from[first] === 0x6e) return false;
  const last = endOfScalar(from, first, end);
  return last >= 0 && skipSpace(from, last, end) === end;
}

function isJsonSpace(byte: number): boolean {
  return byte <= 0x20 && (byte === 0x20 || byte === 0x0a || byte === 0x0d || byte === 0x09);
}

function skipSpace(from: Buffer, start: number, end: number): number {
  let index = start;
  while (index < end && isJsonSpace(from[index] as number)) index++;
  return index;
}

function endOfString(from: Buffer, start: number, end: number): number {
  for (let index = start + 1; index < end; ) {
    const byte = from[index] as number;
    if (byte === QUOTE) return index + 1;
    if (byte < 0x20) return -1;
    if (byte !== BACKSLASH) index++;
    else if (SHORT_ESCAPES.includes(from[index + 1] ?? 0)) index += 2;
    else {
      // Half a surrogate pair is no character, and the servers refuse it.
      const match = UNICODE_ESCAPE.exec(from.toString("latin1", index, Math.min(end, index + 12)));
      if (match === null || match[0].includes("U")) return -1;
      index += match[0].length;
    }
  }
  return -1;
}

function endOfScalar(from: Buffer, start: number, end: number): number {
  for (const word of WORDS) {
    if (from[start] !== word[0]) continue;
    for (let index = 1; index < word.length; index++) if (from[start + index] !== word[index]) return -1;
    return start + word.length <= end ? start + word.length : -1;
  }
  const first = from[start] === 0x2d ? start + 1 : start;
  let index = first < end && from[first] === 0x30 ? first + 1 : endOfDigits(from, first, end);
  if (index > 0 && index < end && from[index] === 0x2e) index = endOfDigits(from, index + 1, end);
  if (index > 0 && index < end && ((from[index] as number) | 0x20) === 0x65) {
    index = endOfDigits(
      from,
      from[index + 1] === 0x2b || from[index + 1] === 0x2d ? index + 2 : index + 1,
      end,
    );
    if (index > 0 && !Number.isFinite(Number(from.toString("latin1", start, index)))) return -1;
  }
  return index;
}

function endOfDigits(from: Buffer, start: number, end: number): number {
  let index = start;
  while (index < end && (from[index] as number) >= 0x30 && (from[index] as number) <= 0x39) index++;
  return index > start ? index : -1;
}
