package sparkrocks.bridge;

import java.io.IOException;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.TimeoutException;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.streaming.StreamingQuery;
import org.apache.spark.sql.streaming.StreamingQueryException;

/** Watches one handed-over query: stops it when its client is gone, and tells the client why it ended. */
final class StreamKeeper extends Thread {
  private static final long POLL_MS = 200;
  /** A restart stops the old run first, and only then registers itself. */
  private static final long SUCCESSOR_MS = 30;

  private final SparkSession session;
  private final Map<String, ?> endpoints;
  private final String name;
  private final HandOver handOver;
  private final String temporaryCheckpoint;

  StreamKeeper(SparkSession session, String name, HandOver handOver, String temporaryCheckpoint) {
    super("sparkrocks-stream-keeper");
    setDaemon(true);
    this.session = session;
    this.name = name;
    this.handOver = handOver;
    this.temporaryCheckpoint = temporaryCheckpoint;
    endpoints = Endpoints.of(session);
  }

  @Override
  public void run() {
    try {
      handOver.end(watch());
      removeTemporaryCheckpoint();
      while (!handOver.isAbandoned()) Thread.sleep(POLL_MS);
    } catch (InterruptedException | TimeoutException | IOException e) {
      throw Scala.rethrow(e);
    } finally {
      handOver.refuse("The client is gone.");
      endpoints.remove(name);
    }
  }

  private String watch() throws InterruptedException, TimeoutException {
    // The sink is made before its query, which may also end before it is seen here.
    StreamingQuery query;
    while ((query = findQuery()) == null) {
      if (handOver.isAbandoned()) return "abandoned";
      if (handOver.hasStarted() && findQuery() == null) return "finished";
      Thread.sleep(SUCCESSOR_MS);
    }
    try {
      while (!query.awaitTermination(POLL_MS)) {
        if (!handOver.isAbandoned()) continue;
        query.stop();
        return "abandoned";
      }
    } catch (StreamingQueryException e) {
      return "failed";
    }
    Thread.sleep(SUCCESSOR_MS);
    Map<UUID, ?> running = Scala.call(session.sharedState(), "activeStreamingQueries");
    StreamingQuery current = (StreamingQuery) running.get(query.id());
    return current == null || current.runId().equals(query.runId()) ? "finished" : "replaced";
  }

  private StreamingQuery findQuery() {
    for (StreamingQuery query : StreamCall.activeQueries(session)) {
      if (Scala.call(Scala.call(query, "streamingQuery"), "sink") == handOver) return query;
    }
    return null;
  }

  private void removeTemporaryCheckpoint() throws IOException {
    if (temporaryCheckpoint == null) return;
    Path path = new Path(temporaryCheckpoint);
    path.getFileSystem(session.sparkContext().hadoopConfiguration()).delete(path, true);
  }
}
