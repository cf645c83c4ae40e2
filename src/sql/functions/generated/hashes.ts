// Generated from scripts/functions/signatures.txt. Do not edit.
import type { Column } from "../../column.ts";
import type { ColumnOrName } from "../../column-types.ts";
import type { List } from "../argument-types.ts";
import { Call } from "../call.ts";
import { lit } from "../columns.ts";

/** The CRC-32 checksum of the bytes. @since Spark 1.5 */
export function crc32<R extends string = never>(col: ColumnOrName<R>): Column<bigint | null, string, R> {
  return new Call("crc32").add("col", "column", col).build();
}

/** A 32-bit Murmur3 hash of the columns together. @since Spark 2.0 */
export function hash<R extends string = never>(...cols: List<ColumnOrName<R>>): Column<number, string, R> {
  return new Call("hash").rest("cols", "column", cols, 1).build();
}

/** A 64-bit xxHash of the columns together. @since Spark 3.0 */
export function xxhash64<R extends string = never>(
  ...cols: List<ColumnOrName<R>>
): Column<bigint, string, R> {
  return new Call("xxhash64").rest("cols", "column", cols, 1).build();
}

/** The MD5 digest, in hexadecimal. @since Spark 1.5 */
export function md5<R extends string = never>(col: ColumnOrName<R>): Column<string | null, string, R> {
  return new Call("md5").add("col", "column", col).build();
}

/** The SHA-1 digest, like `sha1`. @since Spark 3.5 */
export function sha<R extends string = never>(col: ColumnOrName<R>): Column<string | null, string, R> {
  return new Call("sha").add("col", "column", col).build();
}

/** The SHA-1 digest, in hexadecimal. @since Spark 1.5 */
export function sha1<R extends string = never>(col: ColumnOrName<R>): Column<string | null, string, R> {
  return new Call("sha1").add("col", "column", col).build();
}

/** A keyed digest of a message, by default with SHA-256. @since Spark 4.3 */
export function hmac<R extends string = never>(
  key: ColumnOrName<R>,
  message: ColumnOrName<R>,
  algorithm?: ColumnOrName<R>,
): Column<Uint8Array | null, string, R> {
  return new Call("hmac")
    .add("key", "column", key)
    .add("message", "column", message)
    .optional("algorithm", "column", algorithm)
    .build({ since: "4.3" });
}

/**
 * Encrypts with AES under a key of 16, 24 or 32 bytes. An empty `iv` means a random one.
 * @param mode Default: "GCM".
 * @param padding Default: "DEFAULT".
 * @param iv Default: "".
 * @param aad Default: "".
 * @since Spark 3.5
 */
export function aes_encrypt<R extends string = never>(
  col: ColumnOrName<R>,
  key: ColumnOrName<R>,
  mode?: ColumnOrName<R>,
  padding?: ColumnOrName<R>,
  iv?: ColumnOrName<R>,
  aad?: ColumnOrName<R>,
): Column<Uint8Array | null, string, R> {
  return new Call("aes_encrypt")
    .add("col", "column", col)
    .add("key", "column", key)
    .add("mode", "column", mode ?? lit("GCM"))
    .add("padding", "column", padding ?? lit("DEFAULT"))
    .add("iv", "column", iv ?? lit(""))
    .add("aad", "column", aad ?? lit(""))
    .build();
}

/**
 * Undoes `aes_encrypt`.
 * @param mode Default: "GCM".
 * @param padding Default: "DEFAULT".
 * @param aad Default: "".
 * @since Spark 3.5
 */
export function aes_decrypt<R extends string = never>(
  col: ColumnOrName<R>,
  key: ColumnOrName<R>,
  mode?: ColumnOrName<R>,
  padding?: ColumnOrName<R>,
  aad?: ColumnOrName<R>,
): Column<Uint8Array | null, string, R> {
  return new Call("aes_decrypt")
    .add("col", "column", col)
    .add("key", "column", key)
    .add("mode", "column", mode ?? lit("GCM"))
    .add("padding", "column", padding ?? lit("DEFAULT"))
    .add("aad", "column", aad ?? lit(""))
    .build();
}

/**
 * `aes_decrypt`, with NULL for what does not decrypt.
 * @param mode Default: "GCM".
 * @param padding Default: "DEFAULT".
 * @param aad Default: "".
 * @since Spark 3.5
 */
export function try_aes_decrypt<R extends string = never>(
  col: ColumnOrName<R>,
  key: ColumnOrName<R>,
  mode?: ColumnOrName<R>,
  padding?: ColumnOrName<R>,
  aad?: ColumnOrName<R>,
): Column<Uint8Array | null, string, R> {
  return new Call("try_aes_decrypt")
    .add("col", "column", col)
    .add("key", "column", key)
    .add("mode", "column", mode ?? lit("GCM"))
    .add("padding", "column", padding ?? lit("DEFAULT"))
    .add("aad", "column", aad ?? lit(""))
    .build();
}
