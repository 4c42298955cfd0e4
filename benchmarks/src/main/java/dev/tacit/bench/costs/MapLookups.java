package dev.tacit.bench.costs;

import static dev.tacit.bench.Invariants.require;
import static dev.tacit.bench.Invariants.requireEqual;

import dev.tacit.bench.Dice;
import dev.tacit.bench.Tally;
import dev.tacit.bench.Workload;
import dev.tacit.stm.Atomic;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Lookups in one of the JDK's maps of 2,048 entries, half of which miss. */
public final class MapLookups implements Workload {
  private static final int RANGE = 4096;

  private final Integer[] keys = IntStream.range(0, RANGE).boxed().toArray(Integer[]::new);
  private final Map<Integer, Integer> map;
  private final boolean inTransaction;

  /**
   * Fills the map. If lookups are to run outside transactions, one runs inside first, so that any
   * effect of the agent's work on the map's classes shows.
   */
  public MapLookups(Map<Integer, Integer> map, boolean inTransaction) {
    this.map = map;
    this.inTransaction = inTransaction;
    for (int serial = 0; map.size() < RANGE / 2; serial++) {
      Integer key = keys[Dice.pick(Dice.roll(serial), 0, RANGE) & ~1];
      map.put(key, key);
    }
    require(lookUp(keys[0]) != null, "the first key is present");
  }

  @Atomic
  private @Nullable Integer lookUp(Integer key) {
    return map.get(key);
  }

  @Override
  public boolean apply(long dice, Tally tally) {
    int index = Dice.pick(dice, 0, RANGE);
    boolean found = (inTransaction ? lookUp(keys[index]) : map.get(keys[index])) != null;
    if (found != (index % 2 == 0)) {
      tally.add(1);
    }
    return found;
  }

  @Override
  public void check(long tallied) {
    requireEqual(0, tallied, "the number of wrong answers");
  }
}
