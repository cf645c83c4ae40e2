package sparkrocks.bridge;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.Serializable;
import java.nio.channels.Channels;
import org.apache.arrow.vector.ipc.WriteChannel;
import org.apache.arrow.vector.ipc.message.MessageSerializer;
import org.apache.arrow.vector.types.pojo.Schema;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.ArrowUtils$;

/** A result's schema, with the session settings that decide its Arrow form in a plain query. */
final class ArrowFormat implements Serializable {
  private static final long serialVersionUID = 1L;

  final StructType schema;
  private final String timeZone;
  private final boolean largeVarTypes;

  ArrowFormat(SparkSession session, StructType schema) {
    SQLConf conf = session.sessionState().conf();
    this.schema = schema;
    timeZone = conf.sessionLocalTimeZone();
    // Spark 3's Connect server ignores this setting.
    largeVarTypes = !session.version().startsWith("3.") && conf.arrowUseLargeVarTypes();
  }

  Schema arrowSchema() {
    boolean refuseRepeatedNames = false;
    return Scala.call(ArrowUtils$.MODULE$, "toArrowSchema", schema, timeZone, refuseRepeatedNames, largeVarTypes);
  }

  byte[] schemaMessage() throws IOException {
    ByteArrayOutputStream message = new ByteArrayOutputStream();
    MessageSerializer.serialize(new WriteChannel(Channels.newChannel(message)), arrowSchema());
    return message.toByteArray();
  }
}
