package sparkrocks.bridge;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.apache.spark.SparkEnv;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.connector.read.InputPartition;

/** A scan that waits for the client to supply its rows. It is one of the session's endpoints meanwhile. */
final class ClientRequest implements Function<Map<String, String>, List<byte[]>> {
  static final String PREFIX = "scan-";
  private static final long LEASE_NANOS = TimeUnit.SECONDS.toNanos(90);
  private static final long BLANK_ROWS_IN_PIECE = 50_000_000;

  private final String id = PREFIX + UUID.randomUUID();
  private final Map<String, Function<Map<String, String>, List<byte[]>>> endpoints;
  private final Map<String, Object> description;
  private final Broadcast<String> owner;
  private final List<InputPartition> pieces = new ArrayList<>();
  private final CountDownLatch answered = new CountDownLatch(1);
  private volatile long lastHeard = System.nanoTime();
  private volatile String failure;

  ClientRequest(SparkSession session, Map<String, Object> description) {
    this.description = description;
    endpoints = Endpoints.of(session);
    owner = JavaSparkContext.fromSparkContext(session.sparkContext()).broadcast(id);
    description.put("id", id);
    description.put("freeBytes", SparkEnv.get().blockManager().diskBlockManager().localDirs()[0].getUsableSpace());
  }

  InputPartition[] await() {
    announce(() -> endpoints.put(id, this));
    try {
      while (!answered.await(1, TimeUnit.SECONDS)) {
        if (System.nanoTime() - lastHeard > LEASE_NANOS) {
          throw new IllegalStateException("The sparkrocks client that defined this table no longer supplies its rows.");
        }
      }
      if (failure != null) throw new IllegalStateException(id + ": " + failure);
      return pieces.toArray(new InputPartition[0]);
    } catch (InterruptedException | RuntimeException e) {
      owner.destroy();
      throw Scala.rethrow(e);
    } finally {
      announce(() -> endpoints.remove(id));
    }
  }

  @Override
  public synchronized List<byte[]> apply(Map<String, String> arguments) {
    lastHeard = System.nanoTime();
    try {
      if (arguments.containsKey("blob")) pieces.add(ClientPiece.keep(arguments.get("blob"), owner, pieces.size()));
      for (long rows = Long.parseLong(arguments.getOrDefault("blank", "0")); rows > 0; rows -= BLANK_ROWS_IN_PIECE) {
        pieces.add(ClientPiece.blank(Math.min(rows, BLANK_ROWS_IN_PIECE)));
      }
      if (arguments.containsKey("failure")) failure = arguments.get("failure");
      if (arguments.containsKey("end")) answered.countDown();
      return Collections.singletonList(new ObjectMapper().writeValueAsBytes(description));
    } catch (IOException e) {
      throw Scala.rethrow(e);
    }
  }

  private void announce(Runnable change) {
    synchronized (endpoints) {
      change.run();
      endpoints.notifyAll();
    }
  }
}
