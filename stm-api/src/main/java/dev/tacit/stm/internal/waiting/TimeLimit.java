package dev.tacit.stm.internal.waiting;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Lets a timed operation of the structures give up behind an irrevocable transaction. No other
 * transaction can run then, not even to find that its time is up.
 */
public final class TimeLimit {
  /** Thrown in place of starting an attempt. */
  private static final class Expired extends Error {
    private static final long serialVersionUID = 1L;

    Expired() {
      super(null, null, false, false);
    }
  }

  private static final ThreadLocal<@Nullable Long> DEADLINE = new ThreadLocal<>();

  private TimeLimit() {}

  /**
   * Runs transactions from plain code. Returns the fallback if one cannot start within the time.
   */
  public static <T extends @Nullable Object> T within(
      long nanos, Supplier<T> transactions, T fallback) {
    Long outer = DEADLINE.get();
    DEADLINE.set(System.nanoTime() + Math.max(0, nanos));
    try {
      return transactions.get();
    } catch (Expired expired) {
      return fallback;
    } finally {
      DEADLINE.set(outer);
    }
  }

  /** Gives up for {@link #within}, if the time is over. */
  public static void check() {
    Long deadline = DEADLINE.get();
    if (deadline != null && System.nanoTime() - deadline >= 0) {
      throw new Expired();
    }
  }
}
