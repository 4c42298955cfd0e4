package dev.tacit.bench.jmh;

import java.lang.management.ManagementFactory;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Ends a fork that hangs, which JMH would wait for without end, and shows where it hung. */
public final class Watchdog {
  /** The system property that holds how long a fork may go without finishing a job. */
  public static final String SECONDS = "bench.limit";

  private static @Nullable CompletableFuture<Void> due;

  private Watchdog() {}

  /** Starts the time limit afresh. */
  static synchronized void restart() {
    if (due != null) {
      due.cancel(false);
    }
    Long limit = Long.getLong(SECONDS);
    if (limit != null) {
      due =
          CompletableFuture.runAsync(
              Watchdog::bite,
              CompletableFuture.delayedExecutor(limit, TimeUnit.SECONDS, Runnable::run));
    }
  }

  private static void bite() {
    System.err.println("The fork is over its time limit. Its threads:");
    Stream.of(ManagementFactory.getThreadMXBean().dumpAllThreads(false, false))
        .forEach(System.err::print);
    Runtime.getRuntime().halt(1);
  }
}
