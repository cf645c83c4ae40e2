// Generated from scripts/functions/signatures.txt. Do not edit.
import type { Column } from "../../column.ts";
import type { ColumnOrName } from "../../column-types.ts";
import type { ColumnOr, ColumnOrNameOrNumber } from "../argument-types.ts";
import { Call } from "../call.ts";
import { randomSeed } from "../defaults.ts";

/** The magnitude, without its sign. @since Spark 1.3 */
export function abs<R extends string = never>(col: ColumnOrName<R>): Column<unknown, string, R> {
  return new Call("abs").add("col", "column", col).build();
}

/** The angle in radians that has this cosine. @since Spark 1.4 */
export function acos<R extends string = never>(col: ColumnOrName<R>): Column<number | null, string, R> {
  return new Call("acos").add("col", "column", col).build();
}

/** The number that has this hyperbolic cosine. @since Spark 3.1 */
export function acosh<R extends string = never>(col: ColumnOrName<R>): Column<number | null, string, R> {
  return new Call("acosh").add("col", "column", col).build();
}

/** The angle in radians that has this sine. @since Spark 1.4 */
export function asin<R extends string = never>(col: ColumnOrName<R>): Column<number | null, string, R> {
  return new Call("asin").add("col", "column", col).build();
}

/** The number that has this hyperbolic sine. @since Spark 3.1 */
export function asinh<R extends string = never>(col: ColumnOrName<R>): Column<number | null, string, R> {
  return new Call("asinh").add("col", "column", col).build();
}

/** The angle in radians that has this tangent. @since Spark 1.4 */
export function atan<R extends string = never>(col: ColumnOrName<R>): Column<number | null, string, R> {
  return new Call("atan").add("col", "column", col).build();
}

/** The angle in radians from the x axis to the point (x, y). @since Spark 1.4 */
export function atan2<R extends string = never>(
  y: ColumnOrNameOrNumber<R>,
  x: ColumnOrNameOrNumber<R>,
): Column<number | null, string, R> {
  return new Call("atan2").add("y", "numeric", y).add("x", "numeric", x).build();
}

/** The number that has this hyperbolic tangent. @since Spark 3.1 */
export function atanh<R extends string = never>(col: ColumnOrName<R>): Column<number | null, string, R> {
  return new Call("atanh").add("col", "column", col).build();
}

/** An integer written in base 2. @since Spark 1.5 */
export function bin<R extends string = never>(col: ColumnOrName<R>): Column<string | null, string, R> {
  return new Call("bin").add("col", "column", col).build();
}

/** Rounds to `scale` decimal places, with halves going to the even neighbour. @since Spark 2.0 */
export function bround<R extends string = never>(
  col: ColumnOrName<R>,
  scale?: ColumnOrNameOrNumber<R>,
): Column<unknown, string, R> {
  return new Call("bround").add("col", "column", col).optional("scale", "numeric", scale).build();
}

/** The cube root. @since Spark 1.4 */
export function cbrt<R extends string = never>(col: ColumnOrName<R>): Column<number | null, string, R> {
  return new Call("cbrt").add("col", "column", col).build();
}

/** Rounds up, to a whole number or to `scale` decimal places. @since Spark 1.4 */
export function ceil<R extends string = never>(
  col: ColumnOrName<R>,
  scale?: ColumnOrNameOrNumber<R>,
): Column<unknown, string, R> {
  return new Call("ceil").add("col", "column", col).optional("scale", "numeric", scale).build();
}

/** Rounds up, like `ceil`. @since Spark 1.4 */
export function ceiling<R extends string = never>(
  col: ColumnOrName<R>,
  scale?: ColumnOrNameOrNumber<R>,
): Column<unknown, string, R> {
  return new Call("ceiling").add("col", "column", col).optional("scale", "numeric", scale).build();
}

/** Rewrites the digits of a number in another base. @since Spark 1.5 */
export function conv<R extends string = never>(
  col: ColumnOrName<R>,
  fromBase: ColumnOr<number | bigint, R>,
  toBase: ColumnOr<number | bigint, R>,
): Column<string | null, string, R> {
  return new Call("conv")
    .add("col", "column", col)
    .add("fromBase", "number", fromBase)
    .add("toBase", "number", toBase)
    .build();
}

/** The cosine of an angle in radians. @since Spark 1.4 */
export function cos<R extends string = never>(col: ColumnOrName<R>): Column<number | null, string, R> {
  return new Call("cos").add("col", "column", col).build();
}

/** The hyperbolic cosine. @since Spark 1.4 */
export function cosh<R extends string = never>(col: ColumnOrName<R>): Column<number | null, string, R> {
  return new Call("cosh").add("col", "column", col).build();
}

/** 1 / tan, of an angle in radians. @since Spark 3.3 */
export function cot<R extends string = never>(col: ColumnOrName<R>): Column<number | null, string, R> {
  return new Call("cot").add("col", "column", col).build();
}

/** 1 / sin, of an angle in radians. @since Spark 3.3 */
export function csc<R extends string = never>(col: ColumnOrName<R>): Column<number | null, string, R> {
  return new Call("csc").add("col", "column", col).build();
}

/** Radians as degrees. @since Spark 2.1 */
export function degrees<R extends string = never>(col: ColumnOrName<R>): Column<number | null, string, R> {
  return new Call("degrees").add("col", "column", col).build();
}

/** The constant 2.718… @since Spark 3.5 */
export function e(): Column<number, string, never> {
  return new Call("e").build();
}

/** e to this power. @since Spark 1.4 */
export function exp<R extends string = never>(col: ColumnOrName<R>): Column<number | null, string, R> {
  return new Call("exp").add("col", "column", col).build();
}

/** exp(x) - 1, accurate near zero. @since Spark 1.4 */
export function expm1<R extends string = never>(col: ColumnOrName<R>): Column<number | null, string, R> {
  return new Call("expm1").add("col", "column", col).build();
}

/** n! for n from 0 to 20, else NULL. @since Spark 1.5 */
export function factorial<R extends string = never>(col: ColumnOrName<R>): Column<bigint | null, string, R> {
  return new Call("factorial").add("col", "column", col).build();
}

/** Rounds down, to a whole number or to `scale` decimal places. @since Spark 1.4 */
export function floor<R extends string = never>(
  col: ColumnOrName<R>,
  scale?: ColumnOrNameOrNumber<R>,
): Column<unknown, string, R> {
  return new Call("floor").add("col", "column", col).optional("scale", "numeric", scale).build();
}

/** An integer, or the bytes of a string or binary, in hexadecimal. @since Spark 1.5 */
export function hex<R extends string = never>(col: ColumnOrName<R>): Column<string | null, string, R> {
  return new Call("hex").add("col", "column", col).build();
}

/** The bytes that hexadecimal text spells. @since Spark 1.5 */
export function unhex<R extends string = never>(col: ColumnOrName<R>): Column<Uint8Array | null, string, R> {
  return new Call("unhex").add("col", "column", col).build();
}

/** The square root of a² + b², without overflow on the way. @since Spark 1.4 */
export function hypot<R extends string = never>(
  a: ColumnOrNameOrNumber<R>,
  b: ColumnOrNameOrNumber<R>,
): Column<number | null, string, R> {
  return new Call("hypot").add("a", "numeric", a).add("b", "numeric", b).build();
}

/** The logarithm to base e. @since Spark 3.5 */
export function ln<R extends string = never>(col: ColumnOrName<R>): Column<number | null, string, R> {
  return new Call("ln").add("col", "column", col).build();
}

/** The logarithm to base 10. @since Spark 1.4 */
export function log10<R extends string = never>(col: ColumnOrName<R>): Column<number | null, string, R> {
  return new Call("log10").add("col", "column", col).build();
}

/** ln(1 + x), accurate near zero. @since Spark 1.4 */
export function log1p<R extends string = never>(col: ColumnOrName<R>): Column<number | null, string, R> {
  return new Call("log1p").add("col", "column", col).build();
}

/** The logarithm to base 2. @since Spark 1.5 */
export function log2<R extends string = never>(col: ColumnOrName<R>): Column<number | null, string, R> {
  return new Call("log2").add("col", "column", col).build();
}

/** The value with the opposite sign. @since Spark 3.5 */
export function negative<R extends string = never>(col: ColumnOrName<R>): Column<unknown, string, R> {
  return new Call("negative").add("col", "column", col).build();
}

/** The constant 3.141… @since Spark 3.5 */
export function pi(): Column<number, string, never> {
  return new Call("pi").build();
}

/** The remainder, made non-negative for a positive divisor. @since Spark 3.4 */
export function pmod<R extends string = never>(
  dividend: ColumnOrNameOrNumber<R>,
  divisor: ColumnOrNameOrNumber<R>,
): Column<unknown, string, R> {
  return new Call("pmod").add("dividend", "numeric", dividend).add("divisor", "numeric", divisor).build();
}

/** Unary plus: the value unchanged. @since Spark 3.5 */
export function positive<R extends string = never>(col: ColumnOrName<R>): Column<unknown, string, R> {
  return new Call("positive").add("col", "column", col).build();
}

/** `base` to the power `exponent`. @since Spark 1.4 */
export function pow<R extends string = never>(
  base: ColumnOrNameOrNumber<R>,
  exponent: ColumnOrNameOrNumber<R>,
): Column<number | null, string, R> {
  return new Call("pow")
    .add("base", "numeric", base)
    .add("exponent", "numeric", exponent)
    .build({ sql: "power" });
}

/** Degrees as radians. @since Spark 2.1 */
export function radians<R extends string = never>(col: ColumnOrName<R>): Column<number | null, string, R> {
  return new Call("radians").add("col", "column", col).build();
}

/**
 * A random number from 0 up to, but not including, 1.
 * @param seed By default, one drawn when the Column is built.
 * @since Spark 1.4
 */
export function rand<R extends string = never>(
  seed?: ColumnOr<number | bigint, R>,
): Column<number, string, R> {
  return new Call("rand").add("seed", "number", seed ?? randomSeed()).build();
}

/**
 * A random number from the normal distribution of mean 0 and variance 1.
 * @param seed By default, one drawn when the Column is built.
 * @since Spark 1.4
 */
export function randn<R extends string = never>(
  seed?: ColumnOr<number | bigint, R>,
): Column<number, string, R> {
  return new Call("randn").add("seed", "number", seed ?? randomSeed()).build();
}

/**
 * A random number in a range; an integer when both ends are.
 * @param seed By default, one drawn when the Column is built.
 * @since Spark 4.0
 */
export function uniform<R extends string = never>(
  min: ColumnOr<number | bigint, R>,
  max: ColumnOr<number | bigint, R>,
  seed?: ColumnOr<number | bigint, R>,
): Column<unknown, string, R> {
  return new Call("uniform")
    .add("min", "number", min)
    .add("max", "number", max)
    .add("seed", "number", seed ?? randomSeed())
    .build({ since: "4.0" });
}

/** The nearest whole number, as a DOUBLE, with halves going to the even one. @since Spark 1.4 */
export function rint<R extends string = never>(col: ColumnOrName<R>): Column<number | null, string, R> {
  return new Call("rint").add("col", "column", col).build();
}

/** Rounds to `scale` decimal places, with halves going away from zero. @since Spark 1.5 */
export function round<R extends string = never>(
  col: ColumnOrName<R>,
  scale?: ColumnOrNameOrNumber<R>,
): Column<unknown, string, R> {
  return new Call("round").add("col", "column", col).optional("scale", "numeric", scale).build();
}

/** 1 / cos, of an angle in radians. @since Spark 3.3 */
export function sec<R extends string = never>(col: ColumnOrName<R>): Column<number | null, string, R> {
  return new Call("sec").add("col", "column", col).build();
}

/** -1, 0 or 1, by the sign of the value. @since Spark 1.4 */
export function sign<R extends string = never>(col: ColumnOrName<R>): Column<number | null, string, R> {
  return new Call("sign").add("col", "column", col).build();
}

/** -1, 0 or 1, like `sign`. @since Spark 1.4 */
export function signum<R extends string = never>(col: ColumnOrName<R>): Column<number | null, string, R> {
  return new Call("signum").add("col", "column", col).build();
}

/** The sine of an angle in radians. @since Spark 1.4 */
export function sin<R extends string = never>(col: ColumnOrName<R>): Column<number | null, string, R> {
  return new Call("sin").add("col", "column", col).build();
}

/** The hyperbolic sine. @since Spark 1.4 */
export function sinh<R extends string = never>(col: ColumnOrName<R>): Column<number | null, string, R> {
  return new Call("sinh").add("col", "column", col).build();
}

/** The square root. @since Spark 1.3 */
export function sqrt<R extends string = never>(col: ColumnOrName<R>): Column<number | null, string, R> {
  return new Call("sqrt").add("col", "column", col).build();
}

/** The tangent of an angle in radians. @since Spark 1.4 */
export function tan<R extends string = never>(col: ColumnOrName<R>): Column<number | null, string, R> {
  return new Call("tan").add("col", "column", col).build();
}

/** The hyperbolic tangent. @since Spark 1.4 */
export function tanh<R extends string = never>(col: ColumnOrName<R>): Column<number | null, string, R> {
  return new Call("tanh").add("col", "column", col).build();
}

/** Adds, with NULL on overflow. @since Spark 3.5 */
export function try_add<R extends string = never>(
  left: ColumnOrNameOrNumber<R>,
  right: ColumnOrNameOrNumber<R>,
): Column<unknown, string, R> {
  return new Call("try_add").add("left", "numeric", left).add("right", "numeric", right).build();
}

/** Divides, with NULL for a divisor of 0. @since Spark 3.5 */
export function try_divide<R extends string = never>(
  left: ColumnOrNameOrNumber<R>,
  right: ColumnOrNameOrNumber<R>,
): Column<unknown, string, R> {
  return new Call("try_divide").add("left", "numeric", left).add("right", "numeric", right).build();
}

/** The remainder, with NULL for a divisor of 0. @since Spark 4.0 */
export function try_mod<R extends string = never>(
  left: ColumnOrNameOrNumber<R>,
  right: ColumnOrNameOrNumber<R>,
): Column<unknown, string, R> {
  return new Call("try_mod")
    .add("left", "numeric", left)
    .add("right", "numeric", right)
    .build({ since: "4.0" });
}

/** Multiplies, with NULL on overflow. @since Spark 3.5 */
export function try_multiply<R extends string = never>(
  left: ColumnOrNameOrNumber<R>,
  right: ColumnOrNameOrNumber<R>,
): Column<unknown, string, R> {
  return new Call("try_multiply").add("left", "numeric", left).add("right", "numeric", right).build();
}

/** Subtracts, with NULL on overflow. @since Spark 3.5 */
export function try_subtract<R extends string = never>(
  left: ColumnOrNameOrNumber<R>,
  right: ColumnOrNameOrNumber<R>,
): Column<unknown, string, R> {
  return new Call("try_subtract").add("left", "numeric", left).add("right", "numeric", right).build();
}

/** Which of equal slices of a range holds the value, from 1. @since Spark 3.5 */
export function width_bucket<R extends string = never>(
  col: ColumnOrName<R>,
  min: ColumnOrNameOrNumber<R>,
  max: ColumnOrNameOrNumber<R>,
  buckets: ColumnOrNameOrNumber<R>,
): Column<bigint | null, string, R> {
  return new Call("width_bucket")
    .add("col", "column", col)
    .add("min", "numeric", min)
    .add("max", "numeric", max)
    .add("buckets", "numeric", buckets)
    .build();
}

/** @deprecated Use `degrees`. */
export const toDegrees: typeof degrees = degrees;

/** The same as `negative`. */
export const negate: typeof negative = negative;

/** The same as `pow`. */
export const power: typeof pow = pow;

/** @deprecated Use `radians`. */
export const toRadians: typeof radians = radians;

/** The same as `rand`. */
export const random: typeof rand = rand;
