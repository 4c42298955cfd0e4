package dev.tacit.bench.business;

import static dev.tacit.bench.Invariants.requireEqual;
import static java.util.Objects.requireNonNull;

import dev.tacit.bench.Dice;
import dev.tacit.bench.Tally;
import dev.tacit.bench.Workload;
import dev.tacit.stm.Atomic;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** Sums the prices on a page of a sorted catalogue. One request in twenty changes a price. */
public final class Browse implements Workload {
  private static final int PAGE = 20;

  private final NavigableMap<Integer, Item> items = Item.fill(new TreeMap<>());

  @Override
  public boolean onlyReads(long dice) {
    return Dice.pick(dice, 1, 100) >= 5;
  }

  @Override
  public boolean apply(long dice, Tally tally) {
    int id = Dice.pick(dice, 0, Item.COUNT - PAGE);
    if (onlyReads(dice)) {
      return pageTotal(id) % 2 == 0;
    }
    raisePrice(id);
    tally.add(id + 1);
    return true;
  }

  @Atomic
  private long pageTotal(int first) {
    long total = 0;
    for (Item item : items.subMap(first, first + PAGE).values()) {
      total += item.price;
    }
    return total;
  }

  @Atomic
  private void raisePrice(int id) {
    requireNonNull(items.get(id)).price++;
  }

  @Override
  public void check(long tallied) {
    long checksum = 0;
    for (Map.Entry<Integer, Item> entry : items.entrySet()) {
      int id = entry.getKey();
      checksum += (id + 1L) * (entry.getValue().price - Item.listPrice(id));
    }
    requireEqual(tallied, checksum, "the checksum of the prices");
  }
}
