package sparkrocks.bridge;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.streaming.StreamingQuery;
import org.apache.spark.sql.streaming.StreamingQueryListener;
import org.apache.spark.sql.streaming.StreamingQueryProgress;

/**
 * Holds the events of a session's queries until the client asks, since Spark 3.5 cannot send them. An answer is
 * {@code running} or {@code quiet}, then the name and JSON of each event.
 */
final class QueryEvents extends StreamingQueryListener implements Function<Map<String, String>, List<byte[]>> {
  private static final int MAX_EVENTS = 1000;
  private static final long QUIET_WAIT_MS = 50;

  private final SparkSession session;
  private final String name;
  private final Deque<String[]> events = new ArrayDeque<>();
  private final Set<UUID> running = new HashSet<>();

  private QueryEvents(SparkSession session, String name) {
    this.session = session;
    this.name = name;
  }

  static QueryEvents listen(SparkSession session, String name) {
    QueryEvents listener = new QueryEvents(session, name);
    Scala.call(Scala.call(session, "streams"), "addListener", listener);
    synchronized (listener) {
      for (StreamingQuery query : StreamCall.activeQueries(session)) listener.running.add(query.runId());
    }
    return listener;
  }

  @Override
  public List<byte[]> apply(Map<String, String> arguments) {
    if (!arguments.get("action").equals("close")) return take(Long.parseLong(arguments.get("wait")));
    Scala.call(Scala.call(session, "streams"), "removeListener", this);
    Endpoints.of(session).remove(name);
    return StreamCall.texts();
  }

  @Override
  public synchronized void onQueryStarted(QueryStartedEvent event) {
    running.add(event.runId());
    add("started", event.json());
  }

  @Override
  public void onQueryProgress(QueryProgressEvent event) {
    // The form that Spark Connect gives for a query's recent progress.
    add("progress", Scala.call(Scala.object(StreamingQueryProgress.class.getName()), "jsonString", event.progress()));
  }

  @Override
  public void onQueryIdle(QueryIdleEvent event) {
    add("idle", event.json());
  }

  @Override
  public synchronized void onQueryTerminated(QueryTerminatedEvent event) {
    running.remove(event.runId());
    add("terminated", event.json());
  }

  private synchronized void add(String kind, String json) {
    if (events.size() == MAX_EVENTS) events.remove();
    events.add(new String[] {kind, json});
    notifyAll();
  }

  private synchronized List<byte[]> take(long waitMs) {
    try {
      if (events.isEmpty()) wait(running.isEmpty() ? QUIET_WAIT_MS : waitMs);
    } catch (InterruptedException e) {
      throw Scala.rethrow(e);
    }
    List<byte[]> packets = StreamCall.texts(running.isEmpty() ? "quiet" : "running");
    while (!events.isEmpty()) packets.addAll(StreamCall.texts((Object[]) events.remove()));
    return packets;
  }
}
