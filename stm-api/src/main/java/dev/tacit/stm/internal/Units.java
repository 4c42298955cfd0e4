package dev.tacit.stm.internal;

import java.util.Arrays;

/**
 * The storage of a log: equal units, borrowed from a shared pool as the log grows and given back
 * when it is emptied. A log never copies its entries, and its memory follows its size.
 *
 * @param <U> a unit, which holds {@link #SIZE} entries
 */
abstract class Units<U> {
  static final int SHIFT = 6;
  static final int SIZE = 1 << SHIFT;
  static final int MASK = SIZE - 1;

  /** How many spare units of each kind the JVM keeps. */
  static final int POOLED = 2048;

  /** How many units an idle log keeps, so that small transactions never touch the pool. */
  private static final int KEPT = 4;

  private final Pool<U> pool;
  private final U[] none;
  private int count;
  U[] units;

  Units(Pool<U> pool, U[] none) {
    this.pool = pool;
    this.none = none;
    this.units = none;
  }

  abstract U newUnit();

  final int capacity() {
    return count << SHIFT;
  }

  final void addUnit() {
    if (count == units.length) {
      units = Arrays.copyOf(units, Math.max(KEPT, count * 2));
    }
    U spare = pool.take();
    U unit = spare != null ? spare : newUnit();
    units[count++] = unit;
  }

  /** Gives back what an empty log need not keep. */
  final void trim() {
    if (count > KEPT) {
      giveBack();
    }
  }

  /** Gives back all units of an empty log. */
  void giveBack() {
    U[] old = units;
    int oldCount = count;
    units = none;
    count = 0;
    for (int i = 0; i < oldCount; i++) {
      pool.give(old[i]);
    }
  }
}
