package sparkrocks.bridge;

import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.spark.sql.catalyst.expressions.UnsafeRow;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.unsafe.Platform;

/** Copies a column of a common type from Spark's row bytes to Arrow's layout, making no object for a value. */
final class FlatColumnWriter implements ColumnWriter {
  enum Layout {
    BIT,
    BYTE,
    SHORT,
    INT,
    LONG,
    SHORT_DECIMAL,
    LONG_DECIMAL,
    VARIABLE
  }

  private final Layout layout;
  private final int ordinal;
  private final Bytes nulls = new Bytes();
  /** The values, or for {@code VARIABLE} their offsets. */
  private final Integers integers;
  private final Bytes bytes = new Bytes();
  private int nullCount;

  FlatColumnWriter(Layout layout, int ordinal) {
    this.layout = layout;
    this.ordinal = ordinal;
    integers = new Integers(layout == Layout.SHORT_DECIMAL ? 16 : layout == Layout.LONG ? 8 : 4);
  }

  /** How a type is copied, or null if it is not one of the common ones. */
  static Layout layoutOf(DataType type, ArrowType arrowType) {
    if (type instanceof DecimalType) {
      return ((DecimalType) type).precision() <= Decimal.MAX_LONG_DIGITS() ? Layout.SHORT_DECIMAL : Layout.LONG_DECIMAL;
    }
    if (type instanceof StringType) return arrowType instanceof ArrowType.Utf8 ? Layout.VARIABLE : null;
    switch (type.typeName()) {
      case "boolean":
        return Layout.BIT;
      case "byte":
        return Layout.BYTE;
      case "short":
        return Layout.SHORT;
      case "integer":
      case "float":
      case "date":
        return Layout.INT;
      case "long":
      case "double":
      case "timestamp":
      case "timestamp_ntz":
        return Layout.LONG;
      case "binary":
        return arrowType instanceof ArrowType.Binary ? Layout.VARIABLE : null;
      default:
        return null;
    }
  }

  @Override
  public void write(UnsafeRow row, int index) {
    // A row keeps each field in an 8-byte word: the value itself, or the offset and size of its bytes.
    boolean isNull = row.isNullAt(ordinal);
    long word = isNull ? 0 : row.getLong(ordinal);
    if (isNull) {
      nulls.setBit(index);
      nullCount++;
    }
    if (holdsIntegers()) {
      if (isNull) integers.repeat();
      else integers.add(layout == Layout.INT ? (int) word : word);
    } else if (layout == Layout.VARIABLE) {
      integers.add(bytes.size);
      long target = bytes.advance((int) word);
      Platform.copyMemory(row.getBaseObject(), row.getBaseOffset() + (word >>> 32), bytes.array, target, (int) word);
    } else if (layout == Layout.BIT) {
      if ((byte) word != 0) bytes.setBit(index);
    } else if (layout == Layout.LONG_DECIMAL) {
      addBigEndianDecimal(row.getBaseObject(), row.getBaseOffset() + (word >>> 32), (int) word);
    } else if (layout == Layout.SHORT) {
      bytes.addShort((short) word);
    } else {
      bytes.addByte((byte) word);
    }
  }

  @Override
  public void flush(int rows, BatchMessage message) {
    message.addNode(rows, nullCount);
    if (nullCount > 0) {
      nulls.fitBits(rows);
      for (int i = 0; i < nulls.size; i++) nulls.array[i] = (byte) ~nulls.array[i];
    }
    message.addBuffer(nulls);
    if (layout == Layout.VARIABLE) integers.add(bytes.size);
    if (layout == Layout.BIT) bytes.fitBits(rows);
    if (holdsIntegers() || layout == Layout.VARIABLE) integers.flush(message);
    if (!holdsIntegers()) message.addBuffer(bytes);
    nullCount = nulls.size = bytes.size = 0;
  }

  private boolean holdsIntegers() {
    return layout == Layout.LONG || layout == Layout.INT || layout == Layout.SHORT_DECIMAL;
  }

  private void addBigEndianDecimal(Object base, long offset, int size) {
    long high = size > 0 && Platform.getByte(base, offset) < 0 ? -1 : 0;
    long low = high;
    for (int i = 0; i < size; i++) {
      high = high << 8 | low >>> 56;
      low = low << 8 | Platform.getByte(base, offset + i) & 0xff;
    }
    bytes.addLong(low);
    bytes.addLong(high);
  }
}
