package sparkrocks.bridge;

import com.google.flatbuffers.FlatBufferBuilder;
import java.util.ArrayList;
import java.util.List;
import net.jpountz.lz4.LZ4Compressor;
import net.jpountz.lz4.LZ4Factory;
import org.apache.arrow.flatbuf.Buffer;
import org.apache.arrow.flatbuf.FieldNode;
import org.apache.arrow.flatbuf.Message;
import org.apache.arrow.flatbuf.MessageHeader;
import org.apache.arrow.flatbuf.MetadataVersion;
import org.apache.arrow.flatbuf.RecordBatch;
import org.apache.arrow.memory.ArrowBuf;

/** Builds one Arrow IPC record batch message after another in the same memory. */
final class BatchMessage {
  private static final int CONTINUATION = -1;
  private static final int PREFIX_BYTES = 8;

  private final LZ4Compressor lz4 = LZ4Factory.fastestInstance().fastCompressor();
  private final List<int[]> nodes = new ArrayList<>();
  private final List<int[]> buffers = new ArrayList<>();
  private final Bytes bytes = new Bytes();
  private final int bodyStart;

  /** The header is known last, so room is kept for it: a node and at most three buffers for each field. */
  BatchMessage(int fields) {
    bodyStart = 256 + fields * 4 * 16;
    bytes.addZeros(bodyStart);
  }

  void addNode(int length, int nullCount) {
    nodes.add(new int[] {length, nullCount});
  }

  void addBuffer(Bytes buffer) {
    int start = place(buffer.size);
    System.arraycopy(buffer.array, 0, bytes.array, start, buffer.size);
  }

  void addBuffer(ArrowBuf buffer) {
    int size = Math.toIntExact(buffer.readableBytes());
    int start = place(size);
    buffer.getBytes(buffer.readerIndex(), bytes.array, start, size);
  }

  /** Appends the message to a packet as one part, starts the next, and returns the unpacked size. */
  int compressInto(Bytes packet, int rows) {
    byte[] header = header(rows);
    int start = bodyStart - header.length - padding(header.length) - PREFIX_BYTES;
    int size = bytes.size - start;
    bytes.setInt(start, CONTINUATION);
    bytes.setInt(start + 4, bodyStart - start - PREFIX_BYTES);
    System.arraycopy(header, 0, bytes.array, start + PREFIX_BYTES, header.length);

    int room = lz4.maxCompressedLength(size);
    packet.reserve(8L + room);
    int compressed = lz4.compress(bytes.array, start, size, packet.array, packet.size + 8, room);
    packet.addInt(4 + compressed);
    packet.addInt(size);
    packet.size += compressed;

    nodes.clear();
    buffers.clear();
    bytes.size = 0;
    bytes.addZeros(bodyStart);
    return size;
  }

  private int place(int size) {
    int start = bytes.size;
    buffers.add(new int[] {start - bodyStart, size});
    bytes.advance(size);
    bytes.addZeros(padding(size));
    return start;
  }

  private byte[] header(int rows) {
    // A flatbuffer is written back to front.
    FlatBufferBuilder builder = new FlatBufferBuilder();
    RecordBatch.startNodesVector(builder, nodes.size());
    for (int i = nodes.size() - 1; i >= 0; i--) FieldNode.createFieldNode(builder, nodes.get(i)[0], nodes.get(i)[1]);
    int nodeVector = builder.endVector();
    RecordBatch.startBuffersVector(builder, buffers.size());
    for (int i = buffers.size() - 1; i >= 0; i--) Buffer.createBuffer(builder, buffers.get(i)[0], buffers.get(i)[1]);
    int bufferVector = builder.endVector();

    RecordBatch.startRecordBatch(builder);
    RecordBatch.addLength(builder, rows);
    RecordBatch.addNodes(builder, nodeVector);
    RecordBatch.addBuffers(builder, bufferVector);
    int batch = RecordBatch.endRecordBatch(builder);

    Message.startMessage(builder);
    Message.addVersion(builder, MetadataVersion.V5);
    Message.addHeaderType(builder, MessageHeader.RecordBatch);
    Message.addHeader(builder, batch);
    Message.addBodyLength(builder, bytes.size - bodyStart);
    builder.finish(Message.endMessage(builder));
    return builder.sizedByteArray();
  }

  private static int padding(int size) {
    return -size & 7;
  }
}
