package sparkrocks.bridge;

import org.apache.spark.sql.catalyst.expressions.UnsafeRow;

/** Gathers one column of a record batch. */
interface ColumnWriter extends AutoCloseable {
  /** Takes this column's value from the batch's row number {@code index}. */
  void write(UnsafeRow row, int index);

  /** Moves the column's nodes and buffers into the message, and starts afresh. */
  void flush(int rows, BatchMessage message);

  @Override
  default void close() {}
}
