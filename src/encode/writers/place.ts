import type { Field, Target } from "../field.ts";
import type { ValueWriter } from "../output.ts";
import type { Syntax } from "../syntax.ts";

const QUOTE = 0x22;

/** Where values go: a field, or something nested in one. */
export interface Place {
  readonly field: Field;
  readonly target: Target;
  readonly syntax: Syntax;
  /** Never true for nested values: the server turns a bad one into NULL without a word. */
  readonly lenient: boolean;
}

/** Puts double quotes around text that needs no escapes. */
export function quotedIf(quoted: boolean, write: ValueWriter): ValueWriter {
  if (!quoted) return write;
  return (output, at, row) => {
    output.view.setUint8(at, QUOTE);
    const end = write(output, at + 1, row);
    output.view.setUint8(end, QUOTE);
    return end + 1;
  };
}

export function nullWriter({ nullText }: Syntax): ValueWriter {
  const word = Buffer.from(nullText.padEnd(4)).readInt32LE();
  const length = nullText.length;
  return (output, at) => {
    output.view.setInt32(at, word, true);
    return at + length;
  };
}
