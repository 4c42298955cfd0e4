package dev.tacit.structures;

import dev.tacit.stm.RetryInterruptedException;
import dev.tacit.stm.Stm;
import dev.tacit.stm.internal.txn.Threads;
import dev.tacit.stm.internal.waiting.TimeLimit;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Gives {@code retry} the conventions of {@code java.util.concurrent}. */
final class Waits {
  /** The limit, in nanoseconds, of a wait that has none. {@link TimeUnit} saturates to it. */
  static final long FOREVER = Long.MAX_VALUE;

  private Waits() {}

  /** Retries, or returns if the transaction has waited that long. */
  static void retry(long nanos) {
    if (nanos == FOREVER) {
      Stm.retry();
    } else if (nanos > 0) {
      Stm.retryFor(Duration.ofNanos(nanos));
    }
  }

  /**
   * Runs transactions that may retry, and returns null if the time runs out while one cannot start.
   * In an enclosing transaction it is that one which sleeps, so its caller gets the {@link
   * RetryInterruptedException}.
   */
  static <T> @Nullable T interruptibly(long nanos, Supplier<@Nullable T> block)
      throws InterruptedException {
    if (Stm.inTransaction()) {
      return block.get();
    }
    if (Thread.interrupted()) {
      throw new InterruptedException();
    }
    return runAlone(nanos, block);
  }

  /**
   * Runs a transaction that does not retry. It heeds an interrupt only if it is kept from starting.
   */
  static void unlessHeldUp(Runnable block) throws InterruptedException {
    if (Stm.inTransaction()) {
      block.run();
      return;
    }
    runAlone(
        FOREVER,
        () -> {
          block.run();
          return true;
        });
  }

  private static <T> @Nullable T runAlone(long nanos, Supplier<@Nullable T> block)
      throws InterruptedException {
    try {
      return TimeLimit.within(nanos, block);
    } catch (RetryInterruptedException interrupted) {
      Thread.interrupted(); // The checked exception stands for the flag.
      throw new InterruptedException();
    }
  }

  static boolean areNonblocking() {
    return Threads.domain().options.nonblocking();
  }
}
