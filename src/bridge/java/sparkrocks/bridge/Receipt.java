package sparkrocks.bridge;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.CRC32;

/** What a finished task tells the driver. It travels as bytes, since the driver's scheduler lacks our classes. */
final class Receipt {
  final int attempt;
  /** One for each piece of the partition, in order. */
  final List<Integer> checksums;
  /** The last piece if it was small enough to come along, else empty. */
  final byte[] inlinePiece;

  Receipt(int attempt, List<Integer> checksums, byte[] inlinePiece) {
    this.attempt = attempt;
    this.checksums = checksums;
    this.inlinePiece = inlinePiece;
  }

  static int checksum(byte[] piece, int size) {
    CRC32 crc = new CRC32();
    crc.update(piece, 0, size);
    return (int) crc.getValue();
  }

  int storedPieces() {
    return checksums.size() - (inlinePiece.length > 0 ? 1 : 0);
  }

  byte[] encode() {
    ByteBuffer bytes = ByteBuffer.allocate(8 + 4 * checksums.size() + inlinePiece.length);
    bytes.putInt(attempt).putInt(checksums.size());
    for (int checksum : checksums) bytes.putInt(checksum);
    return bytes.put(inlinePiece).array();
  }

  static Receipt decode(byte[] encoded) {
    ByteBuffer bytes = ByteBuffer.wrap(encoded);
    int attempt = bytes.getInt();
    List<Integer> checksums = new ArrayList<>();
    for (int left = bytes.getInt(); left > 0; left--) checksums.add(bytes.getInt());
    byte[] inlinePiece = new byte[bytes.remaining()];
    bytes.get(inlinePiece);
    return new Receipt(attempt, checksums, inlinePiece);
  }
}
