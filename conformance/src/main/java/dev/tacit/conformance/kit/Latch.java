package dev.tacit.conformance.kit;

import dev.tacit.stm.NonTransactional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** A latch that works in the middle of a transaction. Once open it stays so, for later attempts. */
@NonTransactional
public final class Latch {
  private final CountDownLatch count;

  /** Creates a latch that opens at this many signals. */
  public Latch(int signals) {
    count = new CountDownLatch(signals);
  }

  /** Waits until the condition holds. */
  public static void until(BooleanSupplier condition) {
    while (!condition.getAsBoolean()) {
      LockSupport.parkNanos(100_000);
    }
  }

  /** Gives one signal. */
  public void signal() {
    count.countDown();
  }

  /** Waits until the latch is open. */
  public void await() {
    try {
      count.await();
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  /** Signals, and waits for the others to. */
  public void meet() {
    signal();
    await();
  }

  /** Tells whether all signals have come. */
  public boolean isOpen() {
    return count.getCount() == 0;
  }
}
