package sparkrocks.bridge;

import org.apache.spark.sql.SQLContext;
import org.apache.spark.sql.execution.streaming.Sink;
import org.apache.spark.sql.sources.StreamSinkProvider;
import org.apache.spark.sql.streaming.OutputMode;
import scala.collection.immutable.Map;

/** The streaming format whose micro-batches go to the client. Scala 2.12 and 2.13 each call one of its methods. */
public final class HandOverProvider implements StreamSinkProvider {
  @Override
  public Sink createSink(
      SQLContext context, Map<String, String> options, scala.collection.Seq<String> columns, OutputMode mode) {
    return open(context, options);
  }

  public Sink createSink(
      SQLContext context, Map<String, String> options, scala.collection.immutable.Seq<String> columns, OutputMode mode) {
    return open(context, options);
  }

  private static Sink open(SQLContext context, Map<String, String> options) {
    String name = options.apply("stream");
    HandOver handOver =
        new HandOver(context.sparkSession(), name, options.apply("description"), Long.parseLong(options.apply("lease")));
    String temporaryCheckpoint = options.contains("temporary") ? options.apply("temporary") : null;
    Endpoints.of(context.sparkSession()).put(name, handOver);
    new StreamKeeper(context.sparkSession(), name, handOver, temporaryCheckpoint).start();
    return handOver;
  }
}
