/** Emits a Node process warning, which prints to stderr and reaches `process.on("warning")`. */
export function warn(message: string): void {
  process.emitWarning(message, "SparkRocksWarning");
}
