package dev.tacit.bench.core;

import static dev.tacit.bench.Invariants.require;
import static dev.tacit.bench.Invariants.requireEqual;

import dev.tacit.bench.Dice;
import dev.tacit.bench.Tally;
import dev.tacit.bench.Workload;

/** Uniformly random lookups, insertions and removals, which keep a set about half full. */
public final class SetWorkload implements Workload {
  private final IntSet set;
  private final int range;
  private final int updatePercent;
  private final long initialChecksum;

  /** Fills the set with half of the keys below {@code range}, in a seeded random order. */
  public SetWorkload(IntSet set, int range, int updatePercent) {
    this.set = set;
    this.range = range;
    this.updatePercent = updatePercent;
    long checksum = 0;
    for (int size = 0, serial = 0; size < range / 2; serial++) {
      int key = Dice.pick(Dice.roll(serial), 0, range);
      if (set.add(key)) {
        size++;
        checksum += weight(key);
      }
    }
    initialChecksum = checksum;
  }

  @Override
  public boolean apply(long dice, Tally tally) {
    int key = Dice.pick(dice, 0, range);
    int kind = Dice.pick(dice, 1, 200);
    if (kind >= 2 * updatePercent) {
      return set.contains(key);
    }
    boolean adding = kind < updatePercent;
    boolean changed = adding ? set.add(key) : set.remove(key);
    if (changed) {
      tally.add(adding ? weight(key) : -weight(key));
    }
    return changed;
  }

  @Override
  public void check(long tallied) {
    long checksum = 0;
    int previous = -1;
    for (int key : set.keys()) {
      require(previous < key, "the keys ascend");
      previous = key;
      checksum += weight(key);
    }
    requireEqual(initialChecksum + tallied, checksum, "the checksum of the keys");
  }

  private static long weight(int key) {
    return key + 1L;
  }
}
