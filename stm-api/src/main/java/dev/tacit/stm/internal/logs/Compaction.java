package dev.tacit.stm.internal.logs;

import java.util.BitSet;
import java.util.IdentityHashMap;
import org.jspecify.annotations.Nullable;

/** Sifts an {@link UndoLog}'s entries, oldest first, and keeps those that a rollback needs. */
final class Compaction {
  final UndoLog kept = new UndoLog();

  private final WordSet words = new WordSet();
  private final IdentityHashMap<Object, BitSet> elements = new IdentityHashMap<>();
  private final @Nullable Ranges ranges;
  private final FreshObjects fresh;
  private final long born;

  /** Objects born from then on need no undoing. */
  Compaction(@Nullable Ranges ranges, FreshObjects fresh, long born) {
    this.ranges = ranges;
    this.fresh = fresh;
    this.born = born;
  }

  void offer(UndoPage page, int entry) {
    Object base = page.base(entry);
    SavedRange range = page.range(entry);
    if (range == null) {
      if (words.add(base, page.address(entry)) && fresh.birthOf(base) < born) {
        kept.add(base, page.address(entry), page.bits(entry), page.ref(entry));
      }
    } else if (ranges != null && ranges.isAmongNewest(range)) {
      kept.add(base, range); // It may yet be cut, so it stays whole and stands for no other.
    } else if (fresh.birthOf(base) < born) {
      keepUnseen(base, range);
    }
  }

  private void keepUnseen(Object array, SavedRange range) {
    BitSet seen = elements.get(array);
    if (seen == null) {
      seen = new BitSet();
      elements.put(array, seen);
    }
    for (int from = seen.nextClearBit(range.from); from < range.to; ) {
      int next = seen.nextSetBit(from);
      int to = next < 0 ? range.to : Math.min(next, range.to);
      kept.add(array, range.slice(from, to));
      from = seen.nextClearBit(to);
    }
    seen.set(range.from, range.to);
  }
}
