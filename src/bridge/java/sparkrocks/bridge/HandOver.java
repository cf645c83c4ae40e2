package sparkrocks.bridge;

import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.execution.streaming.Sink;

/**
 * A sink that offers each micro-batch to the client as a view. Spark commits a batch to the checkpoint when
 * {@code addBatch} returns, and it returns only once the client has named that batch as done.
 *
 * <p>Every call renews the lease, may be repeated, and answers with the state: {@code idle}, {@code batch} with its
 * id, view and row count, or {@code ended} with the reason.
 */
final class HandOver implements Sink, Function<Map<String, String>, List<byte[]>> {
  private static final long NONE = -1;

  private final SparkSession session;
  private final String name;
  private final String description;
  private final long leaseNanos;
  private long lastCallNanos = System.nanoTime();
  private long offeredId = NONE;
  private long offeredRows;
  private long doneId = NONE;
  private boolean hasStarted;
  private boolean isClosed;
  private boolean isMidBatch;
  /** Why no batch can be done any more, or null. */
  private String refusal;
  /** Why the query ended, or null while it runs. */
  private String ending;

  HandOver(SparkSession session, String name, String description, long leaseMs) {
    this.session = session;
    this.name = name;
    this.description = description;
    leaseNanos = TimeUnit.MILLISECONDS.toNanos(leaseMs);
  }

  @Override
  public void addBatch(long batchId, Dataset<Row> data) {
    setMidBatch(true);
    try (PinnedBatch batch = new PinnedBatch(session, viewOf(batchId), data)) {
      awaitDone(batchId, batch.pin());
    } catch (InterruptedException e) {
      throw Scala.rethrow(e);
    }
    setMidBatch(false);
  }

  @Override
  public synchronized List<byte[]> apply(Map<String, String> arguments) {
    lastCallNanos = System.nanoTime();
    hasStarted = true;
    String action = arguments.get("action");
    if (action.equals("close")) isClosed = true;
    if (action.equals("fail")) refuse("The client failed on this micro-batch, and holds the error.");
    if (action.equals("next") && isOffering() && Long.parseLong(arguments.get("done")) == offeredId) doneId = offeredId;
    notifyAll();
    try {
      long deadline = lastCallNanos + TimeUnit.MILLISECONDS.toNanos(Long.parseLong(arguments.getOrDefault("wait", "0")));
      while (ending == null && !isOffering() && System.nanoTime() < deadline) {
        TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
      }
    } catch (InterruptedException e) {
      throw Scala.rethrow(e);
    }
    if (ending != null) return StreamCall.texts("ended", ending);
    return isOffering() ? StreamCall.texts("batch", offeredId, viewOf(offeredId), offeredRows) : StreamCall.texts("idle");
  }

  /** The client calls only after Spark has answered its request to start the query. */
  synchronized boolean hasStarted() {
    return hasStarted;
  }

  /** Whether the client has left, or let its lease run out. */
  synchronized boolean isAbandoned() {
    return isClosed || System.nanoTime() - lastCallNanos > leaseNanos;
  }

  /** Fails the batch on offer, and any that follows. */
  synchronized void refuse(String reason) {
    if (refusal == null) refusal = reason;
    notifyAll();
  }

  synchronized void end(String reason) {
    ending = reason.equals("finished") && isMidBatch ? "interrupted" : reason;
    notifyAll();
  }

  @Override
  public String toString() {
    return description;
  }

  private synchronized void awaitDone(long batchId, long rows) throws InterruptedException {
    offeredId = batchId;
    offeredRows = rows;
    notifyAll();
    try {
      while (doneId != batchId) {
        if (refusal != null) throw new IllegalStateException(refusal);
        wait();
      }
    } finally {
      offeredId = NONE;
    }
  }

  private boolean isOffering() {
    return refusal == null && offeredId != NONE && offeredId != doneId;
  }

  private synchronized void setMidBatch(boolean value) {
    isMidBatch = value;
  }

  /** No two batches share a name, because Spark Connect caches plans. */
  private String viewOf(long batchId) {
    return name + "_" + batchId;
  }
}
