package sparkrocks.bridge;

import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;

/** Removes a folder that a write made, on storage that only Spark can reach. */
public final class RemoveFolder extends Call {
  private static final String OWN_NAME = "sparkrocks-[0-9a-f-]{36}";

  @Override
  List<byte[]> answer(SparkSession session, Map<String, String> arguments) throws IOException {
    Path folder = new Path(arguments.get("folder"));
    if (!folder.getName().matches(OWN_NAME)) throw new IOException(folder + " is not a folder of sparkrocks");
    folder.getFileSystem(session.sessionState().newHadoopConf()).delete(folder, true);
    return Collections.emptyList();
  }
}
