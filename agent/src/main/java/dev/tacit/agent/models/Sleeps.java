package dev.tacit.agent.models;

import dev.tacit.stm.internal.txn.Barriers;
import dev.tacit.stm.internal.txn.Txn;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/**
 * {@link Models} of {@code Thread.sleep}. A sleep has no effect to undo, and must hold nobody up.
 */
final class Sleeps {
  private Sleeps() {}

  static void sleep(long millis, Object tx) throws InterruptedException {
    sleep(millis, 0, tx);
  }

  /** From JDK 19 on. */
  static void sleep(Object duration, Object tx) throws InterruptedException {
    long nanos = TimeUnit.NANOSECONDS.convert((Duration) duration);
    if (nanos >= 0) {
      sleep(nanos / 1_000_000, (int) (nanos % 1_000_000), tx);
    }
  }

  static void sleep(long millis, int nanos, Object transaction) throws InterruptedException {
    Txn tx = (Txn) transaction;
    tx.absence.beforeUntracked();
    try {
      Thread.sleep(millis, nanos);
    } catch (InterruptedException interrupted) {
      // Another attempt would miss the interrupt. So the flag stays set until this one is the last.
      Thread.currentThread().interrupt();
      tx.absence.afterCall();
      if (tx.past == null) {
        tx.becomeIrrevocable();
      }
      Thread.interrupted();
      Barriers.adopt(tx, interrupted);
      throw interrupted;
    } catch (Throwable thrown) {
      tx.absence.afterThrow();
      throw thrown;
    }
    tx.absence.afterCall();
  }
}
