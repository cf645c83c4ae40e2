import { randomUUID } from "node:crypto";
import type { MicroBatch } from "../sql/connector.ts";

/** The labels of one write. */
export class Labels {
  /** The one label that a micro-batch commits under, in every replay. This is a stored format. */
  readonly fixed: string | undefined;
  readonly #stem: string;
  #count = 0;

  constructor(prefix: string, microBatch: MicroBatch | undefined) {
    this.fixed = microBatch && `${prefix}${microBatch.queryId}-${microBatch.batchId}`;
    this.#stem = `${prefix}${randomUUID().replaceAll("-", "")}`;
  }

  /** A label that no other load has had. */
  next(): string {
    return `${this.#stem}-${this.#count++}`;
  }
}
