package sparkrocks.bridge;

import java.io.DataInputStream;
import java.io.IOException;
import java.io.Serializable;
import java.nio.ByteBuffer;
import org.apache.spark.SparkEnv;
import org.apache.spark.TaskContext;
import org.apache.spark.storage.BlockData;
import org.apache.spark.storage.BlockId;
import org.apache.spark.storage.BlockManager;
import org.apache.spark.storage.RDDBlockId;
import org.apache.spark.storage.StorageLevel;
import org.apache.spark.util.io.ChunkedByteBuffer;
import scala.Option;

/**
 * The pieces of one wave's partitions, on the executors' disks. They are blocks of an RDD id of their own, so
 * Spark encrypts, serves and migrates them like a cache, and keeps their executors under dynamic allocation.
 */
final class PieceStore implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int ATTEMPTS = 64;

  private final int rddId;
  private final int firstPartition;
  private final int partitions;

  PieceStore(int rddId, int firstPartition, int partitions) {
    this.rddId = rddId;
    this.firstPartition = firstPartition;
    this.partitions = partitions;
  }

  /** Keeps apart the attempts at a partition; the first is 0. Should two ever meet, the checksums show it. */
  static int attemptOf(TaskContext task) {
    return task.stageAttemptNumber() % 8 * 8 + task.attemptNumber() % 8;
  }

  BlockId id(int partition, int attempt, int piece) {
    long index = ((long) piece * ATTEMPTS + attempt) * partitions + partition - firstPartition;
    if (index > Integer.MAX_VALUE) {
      throw new IllegalStateException("Partition " + partition + " is too large to send. Repartition the DataFrame.");
    }
    return new RDDBlockId(rddId, (int) index);
  }

  static void write(BlockId id, Bytes piece) {
    write(id, piece.array, piece.size);
  }

  static void write(BlockId id, byte[] piece, int size) {
    ChunkedByteBuffer bytes = new ChunkedByteBuffer(ByteBuffer.wrap(piece, 0, size));
    boolean stored = Scala.call(blocks(), "putBytes", id, bytes, StorageLevel.DISK_ONLY());
    if (!stored) throw new IllegalStateException("The executor could not store " + id + " on its disk.");
  }

  static boolean exists(BlockId id) {
    return blocks().master().contains(id);
  }

  /** A piece from whichever executor has it, or null if none does. */
  static byte[] read(BlockId id) throws IOException {
    Option<BlockData> local = blocks().getLocalBytes(id);
    if (local.isDefined()) {
      try (DataInputStream input = new DataInputStream(local.get().toInputStream())) {
        byte[] piece = new byte[Math.toIntExact(local.get().size())];
        input.readFully(piece);
        return piece;
      } finally {
        blocks().releaseLock(id, Option.empty());
      }
    }
    Option<ChunkedByteBuffer> remote = blocks().getRemoteBytes(id);
    if (remote.isEmpty()) return null;
    try {
      return remote.get().toArray();
    } finally {
      remote.get().dispose();
    }
  }

  static void remove(BlockId id) {
    blocks().master().removeBlock(id);
  }

  void removeAll() {
    blocks().master().removeRdd(rddId, false);
  }

  private static BlockManager blocks() {
    return SparkEnv.get().blockManager();
  }
}
