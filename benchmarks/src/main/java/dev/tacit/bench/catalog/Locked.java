package dev.tacit.bench.catalog;

import dev.tacit.bench.Tally;
import dev.tacit.bench.Workload;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.LongFunction;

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
    Lock lock = new ReentrantLock();
    return by(plain, dice -> lock);
  }

  static Workload byReadWriteLock(Workload plain) {
    ReadWriteLock lock = new ReentrantReadWriteLock();
    return by(plain, dice -> plain.onlyReads(dice) ? lock.readLock() : lock.writeLock());
  }

  private static Workload by(Workload plain, LongFunction<Lock> lockForDice) {
    return new Locked(plain) {
      @Override
      public boolean apply(long dice, Tally tally) {
        Lock lock = lockForDice.apply(dice);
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
