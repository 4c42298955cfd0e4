package dev.tacit.bench.business;

import static dev.tacit.bench.Invariants.requireEqual;
import static java.util.Objects.requireNonNull;

import dev.tacit.bench.Tally;
import dev.tacit.bench.Workload;
import dev.tacit.stm.Atomic;
import java.util.HashMap;
import java.util.Map;

/** Prices an order of ten lines from a hash map, and writes nothing. */
public final class Quote implements Workload {
  private static final int LINES = 10;

  private final Map<Integer, Item> items = Item.fill(new HashMap<>());

  @Override
  public boolean onlyReads(long dice) {
    return true;
  }

  @Override
  public boolean apply(long dice, Tally tally) {
    long error = quote(dice);
    for (int line = 0; line < LINES; line++) {
      error -= Item.listPrice(Item.onLine(line, dice));
    }
    tally.add(Math.abs(error));
    return true;
  }

  @Atomic
  private long quote(long dice) {
    long total = 0;
    for (int line = 0; line < LINES; line++) {
      total += requireNonNull(items.get(Item.onLine(line, dice))).price;
    }
    return total;
  }

  @Override
  public void check(long tallied) {
    requireEqual(0, tallied, "the error of the quotes");
  }
}
