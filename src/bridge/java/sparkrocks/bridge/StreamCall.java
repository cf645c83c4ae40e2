package sparkrocks.bridge;

import java.io.File;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.streaming.StreamingQuery;

/**
 * The client's calls about streaming. {@code temporary} names a folder for a checkpoint, and {@code listen} starts a
 * {@link QueryEvents}; any other action goes to that, or to a {@link HandOver}.
 */
public final class StreamCall extends Call {
  @Override
  List<byte[]> answer(SparkSession session, Map<String, String> arguments) {
    String name = arguments.get("stream");
    String action = arguments.get("action");
    if (action.equals("temporary")) return texts(new File(System.getProperty("java.io.tmpdir"), name).getAbsolutePath());
    if (action.equals("listen")) {
      Endpoints.of(session).computeIfAbsent(name, absent -> QueryEvents.listen(session, name));
      return texts();
    }
    Function<Map<String, String>, List<byte[]>> endpoint = Endpoints.of(session).get(name);
    return endpoint == null ? texts("ended", "abandoned") : endpoint.apply(arguments);
  }

  static List<byte[]> texts(Object... values) {
    List<byte[]> packets = new ArrayList<>();
    for (Object value : values) packets.add(value.toString().getBytes(StandardCharsets.UTF_8));
    return packets;
  }

  static StreamingQuery[] activeQueries(SparkSession session) {
    return Scala.call(Scala.call(session, "streams"), "active");
  }
}
