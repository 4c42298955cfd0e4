package dev.tacit.stm.internal.logs;

import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;

/** A map from objects, held weakly and compared by identity, to their births. */
final class BirthTable {
  private static final int MIN_CAPACITY = 256;

  private static final class Entry extends WeakReference<Object> {
    final int hash;
    final long birth;

    Entry(Object object, long birth) {
      super(object);
      this.hash = System.identityHashCode(object);
      this.birth = birth;
    }
  }

  /** Open addressing, at most half full. */
  private @Nullable Entry[] entries = new Entry[MIN_CAPACITY];

  private int size;

  void put(Object object, long birth) {
    if (2 * size >= entries.length) {
      rebuild();
    }
    insert(entries, new Entry(object, birth));
    size++;
  }

  long birthOf(Object object) {
    int hash = System.identityHashCode(object);
    for (int i = hash; ; i++) {
      Entry entry = entries[i & (entries.length - 1)];
      if (entry == null) {
        return FreshObjects.SHARED;
      }
      if (entry.hash == hash && entry.refersTo(object)) {
        return entry.birth;
      }
    }
  }

  /** Drops collected objects, and leaves room for as many again as remain. */
  private void rebuild() {
    int live = 0;
    for (Entry entry : entries) {
      live += entry != null && !entry.refersTo(null) ? 1 : 0;
    }
    @Nullable Entry[] rebuilt = new Entry[Math.max(MIN_CAPACITY, Integer.highestOneBit(6 * live))];
    for (Entry entry : entries) {
      if (entry != null && !entry.refersTo(null)) {
        insert(rebuilt, entry);
      }
    }
    entries = rebuilt;
    size = live;
  }

  private static void insert(@Nullable Entry[] table, Entry entry) {
    int i = entry.hash;
    while (table[i & (table.length - 1)] != null) {
      i++;
    }
    table[i & (table.length - 1)] = entry;
  }
}
