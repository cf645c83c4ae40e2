import type { RecordBatch } from "apache-arrow";
import { structReader } from "./column-reader.ts";
import type { StructType } from "./data-type.ts";
import { tuneTemporal } from "./temporal-tuning.ts";
import type { Row } from "./values.ts";

/** Makes the function that turns one result's batches into rows, which it appends to `into`. */
export function rowDecoder(schema: StructType): (batch: RecordBatch, into?: Row[]) => Row[] {
  tuneTemporal();
  const readerOf = structReader(schema);
  return (batch, into = []) => {
    const read = readerOf(batch.data);
    for (let index = 0, count = batch.numRows; index < count; index++) into.push(read(index));
    return into;
  };
}
