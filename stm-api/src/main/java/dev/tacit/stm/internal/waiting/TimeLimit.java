package dev.tacit.stm.internal.waiting;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Lets a blocking operation of the structures give up behind an irrevocable transaction. No other
 * transaction can run then, not even to find that its time is up. Each thread has one of these.
 */
public final class TimeLimit {
  /** A holder that goes within this time makes no operation give up. */
  public static final long GRACE_NANOS = 50_000_000;

  private static final long NONE = -1;

  /** Thrown in place of starting an attempt. */
  private static final class Expired extends Error {
    private static final long serialVersionUID = 1L;

    Expired() {
      super(null, null, false, false);
    }
  }

  /** It has no lambda, whose first linking is long enough for a stop to break this class in. */
  private static final ThreadLocal<@Nullable TimeLimit> CURRENT = new ThreadLocal<>();

  private long limitNanos = NONE;
  private long start;
  private long graceNanos;

  private TimeLimit() {}

  /** Returns the calling thread's. */
  public static TimeLimit current() {
    TimeLimit limit = CURRENT.get();
    if (limit == null) {
      limit = new TimeLimit();
      CURRENT.set(limit);
    }
    return limit;
  }

  /**
   * Runs transactions from plain code. Returns null if one cannot start within the time, which may
   * be {@link Waiter#FOREVER}.
   */
  public static <T> @Nullable T within(long nanos, Supplier<@Nullable T> transactions) {
    return current().run(Math.max(0, nanos), GRACE_NANOS, transactions);
  }

  /**
   * Runs a transaction that must happen, but that the caller need not wait for: behind an
   * irrevocable one it is left to another thread. It must do no harm if it runs twice.
   */
  public static void runOrHandOver(Runnable transaction) {
    Supplier<@Nullable Boolean> here =
        () -> {
          transaction.run();
          return true;
        };
    if (current().run(0, 0, here) == null && !Errands.IN_ORDER.tryStart(transaction)) {
      current().run(NONE, 0, here);
    }
  }

  private <T> @Nullable T run(long nanos, long grace, Supplier<@Nullable T> transactions) {
    long outerLimit = limitNanos;
    long outerStart = start;
    long outerGrace = graceNanos;
    try {
      limitNanos = nanos;
      graceNanos = grace;
      start = isFinite() ? System.nanoTime() : 0;
      return transactions.get();
    } catch (Expired expired) {
      return null;
    } finally {
      limitNanos = outerLimit;
      start = outerStart;
      graceNanos = outerGrace;
    }
  }

  /** Tells whether the thread is in a blocking operation, timed or not. */
  public boolean isSet() {
    return limitNanos != NONE;
  }

  /** Tells whether the thread will give up at some time. */
  public boolean isFinite() {
    return isSet() && limitNanos != Waiter.FOREVER;
  }

  /** Gives up if the time is over, for a thread that has been behind one holder for this long. */
  public void check(long stalledNanos) {
    if (isFinite() && stalledNanos >= graceNanos && System.nanoTime() - start >= limitNanos) {
      throw new Expired();
    }
  }
}
