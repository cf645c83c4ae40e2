package sparkrocks.bridge;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructField;

/** What the client receives. A packet is one byte for its kind, then parts, each after its 32-bit length. */
final class Packets {
  /** The Arrow schema message. */
  private static final byte SCHEMA = 0;
  /** Each part is a {@link BatchMessage}: its 32-bit size, then its bytes as an LZ4 block. */
  private static final byte BATCHES = 1;
  /** An observation's name, then each metric's name and Spark Connect Literal message. */
  private static final byte OBSERVATION = 2;
  private static final byte END = 3;

  private Packets() {}

  static byte[] schema(ArrowFormat format) throws IOException {
    Bytes packet = start(SCHEMA);
    packet.addPart(format.schemaMessage());
    return packet.toArray();
  }

  static Bytes startBatches() {
    return start(BATCHES);
  }

  static byte[] observation(String name, Row metrics) {
    Bytes packet = start(OBSERVATION);
    packet.addPart(name.getBytes(StandardCharsets.UTF_8));
    StructField[] fields = metrics.schema().fields();
    for (int i = 0; i < fields.length; i++) {
      packet.addPart(fields[i].name().getBytes(StandardCharsets.UTF_8));
      packet.addPart(literal(metrics.get(i), fields[i].dataType()));
    }
    return packet.toArray();
  }

  static byte[] end() {
    return new byte[] {END};
  }

  private static Bytes start(byte kind) {
    Bytes packet = new Bytes();
    packet.addByte(kind);
    return packet;
  }

  private static byte[] literal(Object value, DataType type) {
    Object converter = Scala.object("org.apache.spark.sql.connect.common.LiteralValueProtoConverter");
    Object message = Scala.call(converter, "toLiteralProto", value, type);
    return Scala.call(message, "toByteArray");
  }
}
