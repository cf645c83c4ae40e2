const MIB = 2 ** 20;

/** The sizes and times by which a result is cut up. Only tests and benchmarks change them. */
export interface Limits {
  /** A record batch ends once its rows take this much in Spark. A larger row is a batch by itself. */
  readonly batchBytes: number;
  /** An executor stores compressed batches in pieces of about this size. */
  readonly pieceBytes: number;
  /** One call brings pieces up to about this size, less when many results share the driver. */
  readonly sliceBytes: number;
  /** One job covers as many partitions as should compress to this. Two jobs run ahead of the client. */
  readonly waveBytes: number;
  /** How long a piece may wait on the driver for others to fill its slice. */
  readonly lingerMs: number;
  /** How long the driver keeps a result without hearing from the client. */
  readonly leaseMs: number;
}

export const DEFAULT_LIMITS: Limits = {
  batchBytes: 2 * MIB,
  pieceBytes: 2 * MIB,
  sliceBytes: 8 * MIB,
  waveBytes: 32 * MIB,
  lingerMs: 250,
  leaseMs: 5 * 60 * 1000,
};
