package dev.tacit.bench.core;

import static dev.tacit.bench.Invariants.requireEqual;

import dev.tacit.bench.Dice;
import dev.tacit.bench.Tally;
import dev.tacit.bench.Workload;

/** ArrayCounter: each transaction increments all counters, or decrements them in reverse order. */
public abstract class Counters implements Workload {
  protected static final int COUNT = 256;

  protected abstract void increment();

  protected abstract void decrement();

  protected abstract int value(int index);

  @Override
  public final boolean apply(long dice, Tally tally) {
    boolean up = Dice.pick(dice, 0, 2) == 0;
    if (up) {
      increment();
    } else {
      decrement();
    }
    tally.add(up ? 1 : -1);
    return up;
  }

  @Override
  public final void check(long tallied) {
    for (int i = 0; i < COUNT; i++) {
      requireEqual(tallied, value(i), "counter " + i);
    }
  }
}
