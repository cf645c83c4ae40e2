package sparkrocks.bridge;

import java.io.Serializable;
import java.util.Map;

/** The sizes and times that the client chose for a result. They are explained in limits.ts. */
final class Limits implements Serializable {
  private static final long serialVersionUID = 1L;

  final int batchBytes;
  final int pieceBytes;
  final int sliceBytes;
  final int waveBytes;
  final int lingerMs;
  final int leaseMs;

  Limits(Map<String, String> arguments) {
    batchBytes = Integer.parseInt(arguments.get("batchBytes"));
    pieceBytes = Integer.parseInt(arguments.get("pieceBytes"));
    sliceBytes = Integer.parseInt(arguments.get("sliceBytes"));
    waveBytes = Integer.parseInt(arguments.get("waveBytes"));
    lingerMs = Integer.parseInt(arguments.get("lingerMs"));
    leaseMs = Integer.parseInt(arguments.get("leaseMs"));
  }
}
