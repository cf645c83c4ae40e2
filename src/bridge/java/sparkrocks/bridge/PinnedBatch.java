package sparkrocks.bridge;

import java.io.Serializable;
import java.util.Arrays;
import org.apache.spark.rdd.PartitionPruningRDD;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.storage.StorageLevel;
import scala.collection.Iterator;
import scala.reflect.ClassTag$;
import scala.runtime.AbstractFunction1;

/**
 * A micro-batch that is computed once and in full, whatever the client then reads of it, so that every state store
 * commits. Its rows wait on the executors' disks, behind a temporary view.
 */
final class PinnedBatch implements AutoCloseable {
  private final SparkSession session;
  private final String view;
  private final Dataset<Row> data;
  private final RDD<byte[]> chunks;
  private StoredRows rows;

  PinnedBatch(SparkSession session, String view, Dataset<Row> data) {
    this.session = session;
    this.view = view;
    this.data = data;
    chunks = new RowChunks(data.queryExecution().toRdd(), data.schema()).persist(StorageLevel.DISK_ONLY());
  }

  /** Computes the batch, makes the view, and returns the number of rows. */
  long pin() {
    long[] counts = (long[]) chunks.context().runJob(chunks, new CountRows(), ClassTag$.MODULE$.apply(long.class));
    // A stateful query has 200 partitions by default, and most are empty in a small batch.
    rows = new StoredRows(PartitionPruningRDD.create(chunks, new HasRows(counts)), data.schema().size());
    Dataset<Row> frame = Scala.call(session, "internalCreateDataFrame", rows, data.schema(), false);
    frame.createOrReplaceTempView(view);
    return Arrays.stream(counts).sum();
  }

  @Override
  public void close() {
    if (rows != null) rows.release();
    try {
      // This also uncaches the batch, should the client have cached it.
      session.catalog().dropTempView(view);
    } finally {
      chunks.unpersist(false);
    }
  }

  private static final class CountRows extends AbstractFunction1<Iterator<byte[]>, Long> implements Serializable {
    private static final long serialVersionUID = 1;

    @Override
    public Long apply(Iterator<byte[]> partition) {
      long count = 0;
      while (partition.hasNext()) count += RowChunks.rowsIn(partition.next());
      return count;
    }
  }

  private static final class HasRows extends AbstractFunction1<Object, Object> implements Serializable {
    private static final long serialVersionUID = 1;
    private final long[] counts;

    HasRows(long[] counts) {
      this.counts = counts;
    }

    @Override
    public Object apply(Object partition) {
      return counts[(Integer) partition] > 0;
    }
  }
}
