/** The root of every error that this package throws. */
export class SparkRocksError extends Error {
  override readonly name: string = "SparkRocksError";
}

/** An option, argument or value that cannot be used. Trying again without changing it will not help. */
export class InvalidInputError extends SparkRocksError {
  override readonly name: string = "InvalidInputError";
}

/** Something that this client, or the server in its version or configuration, cannot do. */
export class UnsupportedError extends SparkRocksError {
  override readonly name: string = "UnsupportedError";
}

/** A server could not be reached, refused the login, or went silent. */
export class ConnectionError extends SparkRocksError {
  override readonly name: string = "ConnectionError";
}

/** StarRocks or Doris refused a SQL statement or a read. */
export class DatabaseError extends SparkRocksError {
  override readonly name: string = "DatabaseError";
}

/** The text of anything that was thrown. */
export function messageOf(error: unknown): string {
  if (error instanceof AggregateError && error.message === "") return error.errors.map(messageOf).join("; ");
  return error instanceof Error ? error.message : String(error);
}
