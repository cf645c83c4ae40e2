package sparkrocks.bridge;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.spark.sql.SparkSession;

/**
 * The client's calls about one result: {@code open} takes over the temporary view of the result's name and
 * answers with the first slice, {@code next} with the following one; {@code renew} keeps it, {@code close} ends it.
 */
public final class ResultCall extends Call {
  @Override
  List<byte[]> answer(SparkSession session, Map<String, String> arguments) {
    String name = arguments.get("result");
    String action = arguments.get("action");
    if (action.equals("open")) open(session, name, new Limits(arguments));
    if (action.equals("close")) dropView(session, name);

    Function<Map<String, String>, List<byte[]>> result = Endpoints.of(session).get(name);
    if (result != null) return result.apply(arguments);
    if (action.equals("close") || action.equals("renew")) return Collections.emptyList();
    throw new IllegalStateException(
        "Spark released this result because the client was silent for too long. Run the query again.");
  }

  private static void open(SparkSession session, String name, Limits limits) {
    Result result = new Result(session, name, session.table(name).queryExecution(), limits);
    result.start();
    // A close that came before the result could be found has dropped the view.
    if (!dropView(session, name)) result.close();
  }

  /** The public Catalog.dropTempView would also uncache the user's DataFrame. */
  private static boolean dropView(SparkSession session, String name) {
    return session.sessionState().catalog().dropTempView(name);
  }
}
