package sparkrocks.bridge;

import net.jpountz.lz4.LZ4Compressor;
import net.jpountz.lz4.LZ4Factory;
import org.apache.arrow.memory.ArrowBuf;

/**
 * Builds one record batch after another in the same memory, for read-batch.ts. A batch is Arrow's nodes and buffers,
 * depth first, from the node of the batch itself. Each starts at a multiple of 8 bytes with two 32-bit numbers:
 *
 * <ul>
 *   <li>a node: its length and null count;
 *   <li>a buffer: its size and 0, then its bytes;
 *   <li>a buffer of {@link Integers} as differences: their size and (value width * 256 + difference width), then
 *       the 64-bit first value, then the differences.
 * </ul>
 */
final class BatchMessage {
  private final LZ4Compressor lz4 = LZ4Factory.fastestInstance().fastCompressor();
  private final Bytes bytes = new Bytes();

  void addNode(int length, int nullCount) {
    start(length, nullCount);
  }

  void addBuffer(Bytes buffer) {
    startBuffer(buffer.size).add(buffer.array, buffer.size);
  }

  void addBuffer(ArrowBuf buffer) {
    int size = Math.toIntExact(buffer.readableBytes());
    startBuffer(size).advance(size);
    buffer.getBytes(buffer.readerIndex(), bytes.array, bytes.size - size, size);
  }

  /** Returns where to append the buffer's bytes. */
  Bytes startBuffer(int size) {
    start(size, 0);
    return bytes;
  }

  /** Returns where to append the differences. */
  Bytes startSteps(int count, int width, int stepWidth, long first) {
    start(count * stepWidth, width << 8 | stepWidth);
    bytes.addLong(first);
    return bytes;
  }

  /** Appends the batch to a packet as one part, starts the next, and returns the size before compression. */
  int compressInto(Bytes packet) {
    int size = bytes.size;
    int room = lz4.maxCompressedLength(size);
    packet.reserve(8L + room);
    int compressed = lz4.compress(bytes.array, 0, size, packet.array, packet.size + 8, room);
    packet.addInt(4 + compressed);
    packet.addInt(size);
    packet.size += compressed;
    bytes.size = 0;
    return size;
  }

  private void start(int first, int second) {
    bytes.addZeros(-bytes.size & 7);
    bytes.addInt(first);
    bytes.addInt(second);
  }
}
