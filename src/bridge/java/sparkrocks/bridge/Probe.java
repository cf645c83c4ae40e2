package sparkrocks.bridge;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.storage.BlockId;

/** Fails if this server cannot run the bridge, while the client can still choose a plain query instead. */
public final class Probe extends Call {
  @Override
  List<byte[]> answer(SparkSession session, Map<String, String> arguments) throws Exception {
    Endpoints.of(session);
    ArrowFormat format = new ArrowFormat(session, new StructType().add("probe", DataTypes.LongType));
    Packets.schema(format);
    Bytes piece = Packets.startBatches();
    try (BatchWriter batch = new BatchWriter(format)) {
      batch.compressInto(piece);
    }
    BlockId block = new PieceStore(session.sparkContext().newRddId(), 0, 1).id(0, 0, 0);
    PieceStore.write(block, piece);
    PieceStore.read(block);
    PieceStore.remove(block);
    return Collections.emptyList();
  }
}
