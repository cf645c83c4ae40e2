package sparkrocks.bridge;

import java.nio.ByteBuffer;
import org.apache.spark.Partition;
import org.apache.spark.TaskContext;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.UnsafeRow;
import org.apache.spark.unsafe.Platform;
import scala.collection.Iterator;
import scala.collection.JavaConverters;
import scala.reflect.ClassTag$;

/** The rows of stored {@link RowChunks}. */
final class StoredRows extends RDD<InternalRow> {
  private static final long serialVersionUID = 1;

  private final RDD<byte[]> chunks;
  private final int fields;
  private volatile boolean isReleased;

  StoredRows(RDD<byte[]> chunks, int fields) {
    super(chunks, ClassTag$.MODULE$.apply(InternalRow.class));
    this.chunks = chunks;
    this.fields = fields;
  }

  /** Fails the jobs that start from now on. They would compute the batch again, and write its state over newer state. */
  void release() {
    isReleased = true;
  }

  @Override
  public Partition[] getPartitions() {
    return chunks.partitions();
  }

  @Override
  public Iterator<InternalRow> compute(Partition partition, TaskContext context) {
    if (isReleased) throw new IllegalStateException("This micro-batch is over, and its rows are gone.");
    return JavaConverters.asScalaIterator(new Unpacker(chunks.iterator(partition, context)));
  }

  private final class Unpacker implements java.util.Iterator<InternalRow> {
    private final Iterator<byte[]> input;
    private final UnsafeRow row = new UnsafeRow(fields);
    private ByteBuffer chunk = ByteBuffer.allocate(0);
    private int position;

    Unpacker(Iterator<byte[]> input) {
      this.input = input;
    }

    @Override
    public boolean hasNext() {
      return position < chunk.capacity() || input.hasNext();
    }

    @Override
    public InternalRow next() {
      if (position == chunk.capacity()) {
        chunk = ByteBuffer.wrap(input.next());
        position = Long.BYTES;
      }
      int size = (int) chunk.getLong(position);
      row.pointTo(chunk.array(), Platform.BYTE_ARRAY_OFFSET + position + Long.BYTES, size);
      position += Long.BYTES + size;
      return row;
    }
  }
}
