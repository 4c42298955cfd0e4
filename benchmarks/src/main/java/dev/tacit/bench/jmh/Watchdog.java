package dev.tacit.bench.jmh;

import java.lang.management.ManagementFactory;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Ends a fork that hangs, which JMH would wait for without end, and shows where it hung. */
public final class Watchdog {
  /** The system property that holds a fork's time limit. */
  public static final String SECONDS = "bench.limit";

  private Watchdog() {}

  static void start() {
    Long limit = Long.getLong(SECONDS);
    if (limit != null) {
      CompletableFuture.delayedExecutor(limit, TimeUnit.SECONDS, Runnable::run)
          .execute(Watchdog::bite);
    }
  }

  private static void bite() {
    System.err.println("The fork is over its time limit. Its threads:");
    Stream.of(ManagementFactory.getThreadMXBean().dumpAllThreads(false, false))
        .forEach(System.err::print);
    Runtime.getRuntime().halt(1);
  }
}
