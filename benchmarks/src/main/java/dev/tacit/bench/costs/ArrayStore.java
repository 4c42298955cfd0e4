package dev.tacit.bench.costs;

import static dev.tacit.bench.Invariants.requireEqual;

import dev.tacit.bench.Dice;
import dev.tacit.bench.Tally;
import dev.tacit.bench.Workload;
import dev.tacit.stm.Atomic;
import java.util.Arrays;

/** One increment in an array. Only 16 elements are used, so that cache misses play no part. */
public final class ArrayStore implements Workload {
  private static final int USED = 16;

  private final long[] array;

  public ArrayStore(int length) {
    array = new long[length];
  }

  @Atomic
  private void increment(int index) {
    array[index]++;
  }

  @Override
  public boolean apply(long dice, Tally tally) {
    increment((array.length - USED) / 2 + Dice.pick(dice, 0, USED));
    tally.add(1);
    return true;
  }

  @Override
  public void check(long tallied) {
    requireEqual(tallied, Arrays.stream(array).sum(), "the sum of the elements");
  }
}
