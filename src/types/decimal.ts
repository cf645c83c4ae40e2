import { MAX_DECIMAL_PRECISION } from "./data-type.ts";

const DECIMAL_TEXT = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i;

/** Writes `unscaled / 10^scale` with exactly `scale` digits after the point. A number must be a safe integer. */
export function formatDecimal(unscaled: bigint | number, scale: number): string {
  if (scale <= 0) return String(scale === 0 ? unscaled : BigInt(unscaled) * 10n ** BigInt(-scale));
  const negative = unscaled < 0;
  const digits = String(negative ? -unscaled : unscaled).padStart(scale + 1, "0");
  return `${negative ? "-" : ""}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
}

/** The number in `text` times `10^scale`, if that is a whole number of at most `precision` digits. */
export function parseDecimal(
  text: string,
  scale: number,
  precision = MAX_DECIMAL_PRECISION,
): bigint | undefined {
  const match = DECIMAL_TEXT.exec(text);
  if (match === null) return undefined;
  const [, sign = "", whole = "", fraction = "", exponent = "0"] = match;
  const digits = (whole + fraction).replace(/^0+/, "");
  if (digits === "") return 0n;
  const length = digits.length + scale + Number(exponent) - fraction.length;
  if (length <= 0 || length > precision || /[1-9]/.test(digits.slice(length))) return undefined;
  return BigInt(sign + digits.slice(0, length).padEnd(length, "0"));
}
