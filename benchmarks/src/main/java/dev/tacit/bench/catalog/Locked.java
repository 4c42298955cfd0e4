package dev.tacit.bench.catalog;

import dev.tacit.bench.Tally;
import dev.tacit.bench.Workload;
import java.util.concurrent.locks.ReentrantLock;

/** A workload behind one lock. */
abstract class Locked implements Workload {
  private final Workload plain;

  private Locked(Workload plain) {
    this.plain = plain;
  }

  static Workload byMonitor(Workload plain) {
    return new Locked(plain) {
      @Override
      public synchronized boolean apply(long dice, Tally tally) {
        return plain.apply(dice, tally);
      }
    };
  }

  static Workload byReentrantLock(Workload plain) {
    ReentrantLock lock = new ReentrantLock();
    return new Locked(plain) {
      @Override
      public boolean apply(long dice, Tally tally) {
        lock.lock();
        try {
          return plain.apply(dice, tally);
        } finally {
          lock.unlock();
        }
      }
    };
  }

  @Override
  public final void check(long tallied) {
    plain.check(tallied);
  }
}
