package sparkrocks.bridge;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.execution.QueryExecution;
import org.apache.spark.sql.util.ExecutionListenerManager;
import org.apache.spark.sql.util.QueryExecutionListener;

/**
 * The live objects of a session that its client can call, by name.
 *
 * <p>Spark may load this jar anew for each request, so static fields do not last and our own types cannot be
 * shared between requests. The map therefore rides on a listener that does nothing, and holds JDK types only.
 * A streaming query's copy of the session shares the same map.
 */
final class Endpoints
    implements QueryExecutionListener, Supplier<Map<String, Function<Map<String, String>, List<byte[]>>>> {
  private final Map<String, Function<Map<String, String>, List<byte[]>>> byName = new ConcurrentHashMap<>();

  static Map<String, Function<Map<String, String>, List<byte[]>>> of(SparkSession session) {
    ExecutionListenerManager listeners = session.listenerManager();
    synchronized (listeners) {
      for (QueryExecutionListener listener : listeners.listListeners()) {
        if (listener.getClass().getName().equals(Endpoints.class.getName())) {
          return Scala.cast(((Supplier<?>) listener).get());
        }
      }
      Endpoints endpoints = new Endpoints();
      listeners.register(endpoints);
      return endpoints.byName;
    }
  }

  @Override
  public Map<String, Function<Map<String, String>, List<byte[]>>> get() {
    return byName;
  }

  @Override
  public void onSuccess(String action, QueryExecution query, long nanoseconds) {}

  @Override
  public void onFailure(String action, QueryExecution query, Exception error) {}
}
