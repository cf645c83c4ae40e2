package sparkrocks.bridge;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.UnsafeRow;
import scala.collection.Iterator;
import scala.runtime.AbstractFunction1;

/**
 * The task: packs a partition into pieces on the executor's disk, and returns a {@link Receipt}. It never waits for
 * the client, which may itself be waiting for a task slot. The same rows always give the same pieces.
 */
final class PackPartition extends AbstractFunction1<Iterator<InternalRow>, byte[]> implements Serializable {
  private static final long serialVersionUID = 1L;
  /** Rows that compress very well still end a piece, so that they reach the client while the task runs. */
  private static final int MAX_COMPRESSION = 16;

  private final ArrowFormat format;
  private final Limits limits;
  private final PieceStore store;
  private final int inlineBytes;

  PackPartition(ArrowFormat format, Limits limits, PieceStore store, int inlineBytes) {
    this.format = format;
    this.limits = limits;
    this.store = store;
    this.inlineBytes = inlineBytes;
  }

  @Override
  public byte[] apply(Iterator<InternalRow> rows) {
    TaskContext task = TaskContext.get();
    int attempt = PieceStore.attemptOf(task);
    List<Integer> checksums = new ArrayList<>();
    byte[] inlinePiece = new byte[0];
    try (BatchWriter batch = new BatchWriter(format)) {
      Bytes piece = Packets.startBatches();
      int emptySize = piece.size;
      while (rows.hasNext()) {
        piece.size = emptySize;
        fill(piece, batch, rows, task);
        if (piece.size <= inlineBytes && !rows.hasNext()) inlinePiece = piece.toArray();
        else PieceStore.write(store.id(task.partitionId(), attempt, checksums.size()), piece);
        checksums.add(Receipt.checksum(piece.array, piece.size));
      }
    }
    return new Receipt(attempt, checksums, inlinePiece).encode();
  }

  private void fill(Bytes piece, BatchWriter batch, Iterator<InternalRow> rows, TaskContext task) {
    long unpacked = 0;
    while (piece.size < limits.pieceBytes && unpacked / MAX_COMPRESSION < limits.pieceBytes && rows.hasNext()) {
      fill(batch, rows);
      task.killTaskIfInterrupted();
      unpacked += batch.compressInto(piece);
    }
  }

  private void fill(BatchWriter batch, Iterator<InternalRow> rows) {
    while (batch.rowBytes() < limits.batchBytes && rows.hasNext()) batch.write((UnsafeRow) rows.next());
  }
}
