import com.starrocks.data.load.stream.StreamLoadDataFormat;
import com.starrocks.data.load.stream.StreamLoadSnapshot;
import com.starrocks.data.load.stream.properties.StreamLoadProperties;
import com.starrocks.data.load.stream.properties.StreamLoadTableProperties;
import com.starrocks.data.load.stream.v2.StreamLoadManagerV2;

/** Loads two rows each way through the official SDK. Arguments: FE URL, user, password, database, table. */
public class SdkLoad {
  public static void main(String[] args) {
    try {
      StreamLoadManagerV2 plain = manager(args, StreamLoadDataFormat.CSV, false);
      plain.write(null, args[3], args[4], "1\tplain", "2\tplain");
      plain.flush();

      StreamLoadManagerV2 twoPhase = manager(args, StreamLoadDataFormat.JSON, true);
      twoPhase.write(null, args[3], args[4], "{\"id\":3,\"way\":\"transaction\"}", "{\"id\":4,\"way\":\"transaction\"}");
      twoPhase.flush();
      StreamLoadSnapshot snapshot = twoPhase.snapshot();
      System.exit(twoPhase.prepare(snapshot) && twoPhase.commit(snapshot) ? 0 : 1);
    } catch (RuntimeException failure) {
      // The SDK's threads would keep the process alive.
      failure.printStackTrace();
      System.exit(1);
    }
  }

  private static StreamLoadManagerV2 manager(String[] args, StreamLoadDataFormat format, boolean transactional) {
    StreamLoadTableProperties table =
        StreamLoadTableProperties.builder().database(args[3]).table(args[4]).streamLoadDataFormat(format).build();
    StreamLoadProperties.Builder properties =
        StreamLoadProperties.builder()
            .loadUrls(args[0])
            .username(args[1])
            .password(args[2])
            .version("3.5.4")
            .labelPrefix(args[4])
            .scanningFrequency(50)
            .defaultTableProperties(table);
    if (transactional) {
      properties.enableTransaction().maxRetries(0).addHeader("format", "json").addHeader("strip_outer_array", "true");
    }
    StreamLoadManagerV2 manager = new StreamLoadManagerV2(properties.build(), !transactional);
    manager.init();
    return manager;
  }
}
