package dev.tacit.bench.costs;

import static dev.tacit.bench.Invariants.requireEqual;

import com.sun.management.ThreadMXBean;
import dev.tacit.bench.Tally;
import dev.tacit.bench.Workload;
import dev.tacit.stm.Atomic;
import java.lang.management.ManagementFactory;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/**
 * One transaction that reads and writes every word of an array.
 *
 * <p>Logs are reused, so their memory shows only when they first grow. It is measured as the bytes
 * that a thread's first transaction of this size allocates, which includes storage that it outgrew.
 */
public final class ManyWords implements Workload {
  public static final String LOG_BYTES = "log bytes";

  /** Enough to load the classes that watch long loops, which would else count as log memory. */
  private static final int LONG_LOOP = 100_000;

  private final long[] words;
  private final long logBytes;

  public ManyWords(int count) {
    words = new long[count];
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    // Each thread has its own logs, and this one's must not have grown.
    CompletableFuture.runAsync(() -> increment(new long[1], LONG_LOOP)).join();
    increment(new long[1], 1);
    long before = threads.getCurrentThreadAllocatedBytes();
    increment(words, count);
    logBytes = threads.getCurrentThreadAllocatedBytes() - before;
  }

  @Atomic
  private static void increment(long[] array, int steps) {
    for (int step = 0; step < steps; step++) {
      array[Math.min(step, array.length - 1)]++;
    }
  }

  @Override
  public boolean apply(long dice, Tally tally) {
    increment(words, words.length);
    tally.add(1);
    return true;
  }

  @Override
  public void check(long tallied) {
    for (long word : words) {
      requireEqual(tallied + 1, word, "a word");
    }
  }

  @Override
  public Map<String, Double> gauges() {
    return Map.of(LOG_BYTES, (double) logBytes);
  }
}
