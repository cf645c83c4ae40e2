package sparkrocks.bridge;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.execution.QueryExecution;

/**
 * The client's calls about one result: {@code open} takes over the temporary view of the result's name and
 * answers with the first slice, {@code next} with the following one; {@code renew} keeps it, {@code close} ends it.
 */
public final class ResultCall extends Call {
  @Override
  List<byte[]> answer(SparkSession session, Map<String, String> arguments) {
    String name = arguments.get("result");
    String action = arguments.get("action");
    if (action.equals("open")) {
      try {
        QueryExecution query = session.table(name).queryExecution();
        new Result(session, name, query, new Limits(arguments)).start();
      } finally {
        dropView(session, name);
      }
    }
    if (action.equals("close")) dropView(session, name);

    Function<Map<String, String>, List<byte[]>> result = Endpoints.of(session).get(name);
    if (result != null) return result.apply(arguments);
    if (action.equals("close") || action.equals("renew")) return Collections.emptyList();
    throw new IllegalStateException(
        "Spark released this result because the client was silent for too long. Run the query again.");
  }

  /** The public Catalog.dropTempView would also uncache the user's DataFrame. */
  private static void dropView(SparkSession session, String name) {
    session.sessionState().catalog().dropTempView(name);
  }
}
