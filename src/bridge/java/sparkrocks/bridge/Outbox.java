package sparkrocks.bridge;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** The packets that wait for the client's next call. The worker stops while a whole slice is waiting. */
final class Outbox {
  private final Limits limits;
  private List<byte[]> packets = new ArrayList<>();
  private long bytes;
  private long capacity;
  private long firstPutMs;
  private long nextSlice;
  private boolean finished;
  private Throwable failure;

  Outbox(Limits limits) {
    this.limits = limits;
    capacity = limits.sliceBytes;
  }

  synchronized void put(byte[] packet) throws InterruptedException {
    if (failure != null) throw new InterruptedException();
    if (bytes == 0) firstPutMs = nowMs();
    packets.add(packet);
    bytes += packet.length;
    notifyAll();
    while (bytes >= capacity && failure == null) wait();
  }

  /** Adds a small packet that is no reason to answer the client sooner. */
  synchronized void putQuietly(byte[] packet) {
    packets.add(packet);
  }

  synchronized void finish() {
    putQuietly(Packets.end());
    finished = true;
    notifyAll();
  }

  synchronized void fail(Throwable error) {
    if (failure == null) failure = error;
    packets.clear();
    notifyAll();
  }

  synchronized boolean isDrained() {
    return finished && failure == null && packets.isEmpty();
  }

  /** Waits for a full slice, the end, or a part that has lingered. A slow query gives empty slices meanwhile. */
  synchronized List<byte[]> take(long slice, long maxBytes) throws InterruptedException {
    if (slice != nextSlice++) {
      throw new IllegalStateException("A slice of this result was lost on its way to the client.");
    }
    capacity = Math.min(limits.sliceBytes, maxBytes);
    long emptyAnswerMs = nowMs() + limits.leaseMs / 4;
    while (failure == null && !finished && bytes < capacity) {
      long leftMs = (bytes == 0 ? emptyAnswerMs : firstPutMs + limits.lingerMs) - nowMs();
      if (leftMs <= 0) break;
      wait(leftMs);
    }
    if (failure != null) throw Scala.rethrow(failure);
    List<byte[]> taken = packets;
    packets = new ArrayList<>();
    bytes = 0;
    notifyAll();
    return taken;
  }

  private static long nowMs() {
    return TimeUnit.NANOSECONDS.toMillis(System.nanoTime());
  }
}
