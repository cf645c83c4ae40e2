package sparkrocks.bridge;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.spark.Dependency;
import org.apache.spark.MapOutputTrackerMaster;
import org.apache.spark.ShuffleDependency;
import org.apache.spark.SparkEnv;
import org.apache.spark.rdd.RDD;
import org.apache.spark.scheduler.MapStatus;
import scala.collection.Iterable;
import scala.concurrent.Await;
import scala.concurrent.duration.Duration;

/**
 * Notices when a shuffle that may deal its rows differently each time was partly run again, after a lost executor.
 * Partitions read before and after would then repeat some rows and miss others, and Spark cannot know, because
 * they belong to different jobs.
 */
final class ShuffleGuard {
  private final MapOutputTrackerMaster tracker = (MapOutputTrackerMaster) SparkEnv.get().mapOutputTracker();
  private final Map<Integer, MapStatus[]> originals = new HashMap<>();
  private long checkedEpoch = -1;

  /** Runs the shuffles at stake, if they have not run, and notes their outputs. */
  ShuffleGuard(RDD<?> rows, boolean deterministicPlan) throws Exception {
    if (rows.getNumPartitions() < 2) return;
    for (ShuffleDependency<?, ?, ?> shuffle : nearestShuffles(rows)) {
      if (deterministicPlan && keepsOrder(shuffle.rdd()) || shuffle.rdd().getNumPartitions() == 0) continue;
      Await.result(rows.context().submitMapStage(shuffle), Duration.Inf());
      originals.put(shuffle.shuffleId(), outputs(shuffle.shuffleId()).clone());
    }
  }

  /** Whether Spark expects the same rows in the same order each time that a partition is computed. */
  static boolean keepsOrder(RDD<?> rows) {
    return rows.outputDeterministicLevel().toString().equals("DETERMINATE");
  }

  void check() {
    long epoch = tracker.getEpoch();
    if (epoch == checkedEpoch) return;
    checkedEpoch = epoch;
    originals.forEach(
        (shuffleId, before) -> {
          MapStatus[] now = outputs(shuffleId);
          for (int i = 0; i < now.length; i++) {
            MapStatus output = now[i];
            if (output != null && (before[i] == null || before[i].mapId() != output.mapId())) {
              throw Delivery.unrepeatable("Part of a shuffle was lost and computed again");
            }
          }
        });
  }

  private MapStatus[] outputs(int shuffleId) {
    return tracker.shuffleStatuses().get(shuffleId).get().mapStatuses();
  }

  private static List<ShuffleDependency<?, ?, ?>> nearestShuffles(RDD<?> rows) {
    List<ShuffleDependency<?, ?, ?>> shuffles = new ArrayList<>();
    List<RDD<?>> pending = new ArrayList<>();
    Set<Integer> seen = new HashSet<>();
    pending.add(rows);
    while (!pending.isEmpty()) {
      RDD<?> next = pending.remove(pending.size() - 1);
      if (!seen.add(next.id())) continue;
      Iterable<Dependency<?>> dependencies = Scala.call(next, "dependencies");
      for (Dependency<?> dependency : Scala.toJava(dependencies)) {
        if (dependency instanceof ShuffleDependency) shuffles.add((ShuffleDependency<?, ?, ?>) dependency);
        else pending.add(dependency.rdd());
      }
    }
    return shuffles;
  }
}
