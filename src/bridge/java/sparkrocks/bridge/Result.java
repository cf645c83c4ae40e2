package sparkrocks.bridge;

import java.io.File;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.apache.spark.JobArtifactSet;
import org.apache.spark.JobArtifactState;
import org.apache.spark.SparkContext;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.execution.QueryExecution;
import org.apache.spark.sql.execution.SQLExecution;
import scala.Function0;
import scala.Option;

/**
 * The life of one result on the driver. A worker thread runs the query into the outbox, the client's calls empty
 * it, and a keeper thread clears up once the client has finished, cancelled or vanished.
 */
final class Result implements Function<Map<String, String>, List<byte[]>> {
  private static final String KEEPER = "sparkrocks-keeper";
  private static final long LONGEST_SWEEP_PAUSE_MS = 64_000;

  private final SparkSession session;
  private final String name;
  private final QueryExecution query;
  private final Limits limits;
  private final Outbox outbox;
  private final Delivery delivery;
  private final CountDownLatch closed = new CountDownLatch(1);
  private volatile long lastCallNanos = System.nanoTime();

  Result(SparkSession session, String name, QueryExecution query, Limits limits) {
    this.session = session;
    this.name = name;
    this.query = query;
    this.limits = limits;
    outbox = new Outbox(limits);
    delivery = new Delivery(session, query, limits, outbox);
  }

  void start() {
    // Threads do not inherit this, and without it the executors would not get this jar.
    JobArtifactState artifacts = JobArtifactSet.getCurrentJobArtifactState().get();
    Thread worker = daemon("sparkrocks-worker", () -> work(artifacts));
    Endpoints.of(session).put(name, this);
    worker.start();
    daemon(KEEPER, () -> keep(worker)).start();
  }

  void close() {
    closed.countDown();
  }

  @Override
  public List<byte[]> apply(Map<String, String> arguments) {
    lastCallNanos = System.nanoTime();
    String action = arguments.get("action");
    if (action.equals("close")) close();
    if (action.equals("close") || action.equals("renew")) return Collections.emptyList();
    boolean more = false;
    try {
      List<byte[]> slice = outbox.take(Long.parseLong(arguments.get("slice")), shareOfHeap());
      more = !outbox.isDrained();
      return slice;
    } catch (InterruptedException e) {
      throw Scala.rethrow(e);
    } finally {
      lastCallNanos = System.nanoTime();
      if (!more) close();
    }
  }

  private void work(JobArtifactState artifacts) {
    SparkContext context = session.sparkContext();
    try {
      context.setLocalProperty(SQLExecution.EXECUTION_ID_KEY(), null);
      context.setLocalProperty(SQLExecution.EXECUTION_ROOT_ID_KEY(), null);
      context.addJobTag(name);
      context.setInterruptOnCancel(true);
      Function0<Void> run = Scala.block(delivery);
      JobArtifactSet.withActiveJobArtifactState(
          artifacts,
          Scala.block(() -> SQLExecution.withNewExecutionId(query, Option.apply("toLocalIterator"), run)));
      outbox.finish();
    } catch (Throwable error) {
      outbox.fail(error);
      context.cancelJobsWithTag(name);
    }
  }

  private void keep(Thread worker) {
    // Spark deletes a session's artifacts when the session ends.
    File jar = new File(Result.class.getProtectionDomain().getCodeSource().getLocation().getPath());
    boolean jarWasThere = jar.exists();
    try {
      while (!closed.await(500, TimeUnit.MILLISECONDS)) {
        boolean expired = System.nanoTime() - lastCallNanos > TimeUnit.MILLISECONDS.toNanos(limits.leaseMs);
        if (expired || (jarWasThere && !jar.exists())) break;
      }
      Endpoints.of(session).remove(name);
      if (outbox.isDrained()) return;
      outbox.fail(new IllegalStateException("This result was closed before its end."));
      worker.interrupt();
      sweep();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /**
   * Cancels the jobs and frees their blocks, several times over: Spark's own threads may still submit a shuffle or
   * a subquery, and a task may store one more block before it learns that it was cancelled.
   */
  private void sweep() throws InterruptedException {
    Thread.currentThread().setName("sparkrocks-sweeper");
    for (long pauseMs = 125; pauseMs <= LONGEST_SWEEP_PAUSE_MS && !session.sparkContext().isStopped(); pauseMs *= 2) {
      session.sparkContext().cancelJobsWithTag(name);
      delivery.removeBlocks();
      Thread.sleep(pauseMs);
    }
  }

  /** How many bytes a slice may hold, given all the results that this driver serves, for any session. */
  private static long shareOfHeap() {
    Thread[] threads = new Thread[Thread.activeCount() * 2];
    int results = 0;
    for (int i = Thread.enumerate(threads) - 1; i >= 0; i--) {
      if (threads[i].getName().equals(KEEPER)) results++;
    }
    return Runtime.getRuntime().maxMemory() / 32 / Math.max(1, results);
  }

  private static Thread daemon(String name, Runnable body) {
    Thread thread = new Thread(body, name);
    thread.setDaemon(true);
    return thread;
  }
}
