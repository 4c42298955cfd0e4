package dev.tacit.bench.jmh;

import java.lang.management.ManagementFactory;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Ends a fork that hangs, which JMH would wait for without end, and shows where it hung. */
public final class Watchdog {
  /** The system property that holds how long a fork may go without finishing a job. */
  public static final String SECONDS = "bench.limit";

  private static final @Nullable Long LIMIT = Long.getLong(SECONDS);

  private static volatile long deadline;
  private static boolean isWatching;

  private Watchdog() {}

  /** Starts the time limit afresh. */
  static synchronized void restart() {
    if (LIMIT == null) {
      return;
    }
    deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(LIMIT);
    if (!isWatching) {
      isWatching = true;
      Thread watcher = new Thread(Watchdog::watch, "watchdog");
      watcher.setDaemon(true);
      watcher.start();
    }
  }

  private static void watch() {
    while (deadline - System.nanoTime() > 0) {
      LockSupport.parkNanos(deadline - System.nanoTime());
    }
    bite();
  }

  private static void bite() {
    System.err.println("The fork is over its time limit. Its threads:");
    Stream.of(ManagementFactory.getThreadMXBean().dumpAllThreads(false, false))
        .forEach(System.err::print);
    Runtime.getRuntime().halt(1);
  }
}
