package sparkrocks.bridge;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.apache.spark.Partition;
import org.apache.spark.TaskContext;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.UnsafeProjection;
import org.apache.spark.sql.catalyst.expressions.UnsafeRow;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.Platform;
import scala.collection.Iterator;
import scala.collection.JavaConverters;
import scala.reflect.ClassTag$;

/**
 * Rows packed into arrays, which Spark stores far faster than single rows. A chunk is its row count, then each row's
 * length and bytes. Every number takes 8 bytes, which keeps the rows aligned.
 */
final class RowChunks extends RDD<byte[]> {
  private static final long serialVersionUID = 1;
  private static final int FIRST_BYTES = 4 << 10;
  private static final int CHUNK_BYTES = 256 << 10;

  private final RDD<InternalRow> rows;
  private final StructType schema;

  RowChunks(RDD<InternalRow> rows, StructType schema) {
    super(rows, ClassTag$.MODULE$.apply(byte[].class));
    this.rows = rows;
    this.schema = schema;
  }

  static long rowsIn(byte[] chunk) {
    return ByteBuffer.wrap(chunk).getLong();
  }

  @Override
  public Partition[] getPartitions() {
    return rows.partitions();
  }

  @Override
  public Iterator<byte[]> compute(Partition partition, TaskContext context) {
    return JavaConverters.asScalaIterator(new Packer(rows.iterator(partition, context)));
  }

  private final class Packer implements java.util.Iterator<byte[]> {
    private final Iterator<InternalRow> input;
    private byte[] buffer = new byte[FIRST_BYTES];
    private UnsafeProjection projection;

    Packer(Iterator<InternalRow> input) {
      this.input = input;
    }

    @Override
    public boolean hasNext() {
      return input.hasNext();
    }

    @Override
    public byte[] next() {
      int size = Long.BYTES;
      long count = 0;
      for (; size < CHUNK_BYTES && input.hasNext(); count++) {
        UnsafeRow row = unsafe(input.next());
        int end = Math.addExact(size + Long.BYTES, row.getSizeInBytes());
        if (end > buffer.length) buffer = Arrays.copyOf(buffer, Math.max(end, 2 * Math.min(end, CHUNK_BYTES)));
        ByteBuffer.wrap(buffer).putLong(size, row.getSizeInBytes());
        row.writeToMemory(buffer, Platform.BYTE_ARRAY_OFFSET + size + Long.BYTES);
        size = end;
      }
      ByteBuffer.wrap(buffer).putLong(0, count);
      return Arrays.copyOf(buffer, size);
    }

    private UnsafeRow unsafe(InternalRow row) {
      if (row instanceof UnsafeRow) return (UnsafeRow) row;
      if (projection == null) projection = UnsafeProjection.create(schema);
      return projection.apply(row);
    }
  }
}
