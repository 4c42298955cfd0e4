package dev.tacit.deployments.depot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/** A thread-safe library, in each of the usual styles. The tests pack this package in a jar. */
public abstract class Ledger {
  private final List<Integer> amounts = new ArrayList<>();
  private final long[] byDigit = new long[10];
  private long total;

  public static List<Ledger> ofEachStyle() {
    return List.of(new Monitor(), new Indexed(), new Locked(), new Spinning());
  }

  public static Ledger withMonitor() {
    return new Monitor();
  }

  abstract void guard(Runnable section);

  public void add(int amount) {
    add(amount, () -> {});
  }

  /** Adds an amount, and calls the listener half way through. */
  public void add(int amount, Runnable listener) {
    guard(
        () -> {
          amounts.add(amount);
          byDigit[amount % 10] += amount;
          try {
            listener.run();
          } finally {
            total += amount;
            index(amounts.size(), amount);
          }
        });
  }

  /** Adds an amount, and hands out all of them. */
  public void addAndCopy(int amount, List<Integer> copy) {
    add(amount);
    guard(() -> copy.addAll(amounts));
  }

  void index(int position, int amount) {}

  long indexed() {
    return total;
  }

  /** Returns the sum of the amounts, or throws if its copies of that disagree. */
  public long audit() {
    long[] sums = new long[4];
    guard(
        () -> {
          amounts.forEach(amount -> sums[0] += amount);
          for (long part : byDigit) {
            sums[1] += part;
          }
          sums[2] = total;
          sums[3] = indexed();
        });
    if (sums[0] != sums[1] || sums[0] != sums[2] || sums[0] != sums[3]) {
      throw new AssertionError(this + " is torn: " + Arrays.toString(sums));
    }
    return sums[0];
  }

  @Override
  public String toString() {
    return getClass().getSimpleName();
  }

  /** Has nothing but its monitor. */
  private static class Monitor extends Ledger {
    @Override
    synchronized void guard(Runnable section) {
      section.run();
    }
  }

  /** Makes its one opaque call after all its other writes. */
  private static final class Indexed extends Monitor {
    private final Map<Integer, Integer> index = new ConcurrentHashMap<>();

    @Override
    void index(int position, int amount) {
      index.put(position, amount);
    }

    @Override
    long indexed() {
      return index.values().stream().mapToLong(amount -> amount).sum();
    }
  }

  private static final class Locked extends Ledger {
    private final Lock lock = new ReentrantLock();

    @Override
    void guard(Runnable section) {
      lock.lock();
      try {
        section.run();
      } finally {
        lock.unlock();
      }
    }
  }

  /** Takes its lock by a CAS, and releases it by a write to a field of its own. */
  private static final class Spinning extends Ledger {
    private static final AtomicIntegerFieldUpdater<Spinning> BUSY =
        AtomicIntegerFieldUpdater.newUpdater(Spinning.class, "busy");

    @SuppressWarnings("UnusedVariable") // The updater reads it.
    private volatile int busy;

    @Override
    void guard(Runnable section) {
      while (!BUSY.compareAndSet(this, 0, 1)) {
        Thread.onSpinWait();
      }
      try {
        section.run();
      } finally {
        busy = 0;
      }
    }
  }
}
