package dev.tacit.stm.internal.logs;

import dev.tacit.stm.internal.platform.CollectionWatch;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import org.jspecify.annotations.Nullable;

/**
 * The births of an attempt's older objects, by identity. An object moves through three stages, each
 * only when it must: in a page, held strongly; listed and held weakly; and indexed too.
 */
final class BirthTable {
  private static final int MIN_CAPACITY = 256;

  /** How many objects pages may hold, so that weak references to them all still fit the heap. */
  private static final long MAX_STRONG = Math.min(1 << 21, Runtime.getRuntime().maxMemory() / 1024);

  private static final class Entry extends WeakReference<Object> {
    final long birth;
    int hash;

    Entry(Object object, long birth) {
      super(object);
      this.birth = birth;
    }
  }

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Page(@Nullable Object[] objects, int size, long firstBirth) {}

  private final ArrayList<Page> pages = new ArrayList<>();
  private final ArrayList<Entry> listed = new ArrayList<>();
  private final CollectionWatch collections = new CollectionWatch();
  private long births;
  private long strong;

  /** Open addressing, at most half full. */
  private @Nullable Entry[] index = new Entry[1];

  private int indexed;

  void addPage(@Nullable Object[] objects, int size) {
    pages.add(new Page(objects, size, births));
    births += size;
    strong += size;
  }

  /** Lets go of the pages' objects if they are many, or memory is short. Tells whether it did. */
  boolean shedIfLarge() {
    if (strong < MAX_STRONG && !(collections.hasRun() && isMemoryShort())) {
      return false;
    }
    listed.removeIf(entry -> entry.refersTo(null));
    weakenPages();
    return true;
  }

  long birthOf(Object object) {
    try {
      weakenPages();
      indexListed();
    } catch (OutOfMemoryError full) { // A rollback asks this, and must go on.
      long birth = scan(object);
      if (birth != FreshObjects.SHARED) {
        return birth;
      }
    }
    int hash = System.identityHashCode(object);
    for (int i = hash; ; i++) {
      Entry entry = index[i & (index.length - 1)];
      if (entry == null) {
        return FreshObjects.SHARED;
      }
      if (entry.hash == hash && entry.refersTo(object)) {
        return entry.birth;
      }
    }
  }

  private static boolean isMemoryShort() {
    Runtime runtime = Runtime.getRuntime();
    return runtime.totalMemory() - runtime.freeMemory() > runtime.maxMemory() / 8;
  }

  @SuppressWarnings("NullAway") // A page holds no null.
  private void weakenPages() {
    for (int last = pages.size() - 1; last >= 0; last--) {
      Page page = pages.get(last);
      for (int i = 0; i < page.size; i++) {
        listed.add(new Entry(page.objects[i], page.firstBirth + i));
      }
      pages.remove(last);
    }
    strong = 0;
  }

  private void indexListed() {
    for (int last = listed.size() - 1; last >= 0; last--) {
      Entry entry = listed.get(last);
      Object object = entry.get();
      if (object != null) {
        if (2 * (indexed + 1) > index.length) {
          rebuild();
        }
        entry.hash = System.identityHashCode(object);
        insert(index, entry);
        indexed++;
      }
      listed.remove(last);
    }
  }

  @SuppressWarnings("ForLoopReplaceableByForEach") // An iterator needs memory.
  private long scan(Object object) {
    for (int i = 0; i < listed.size(); i++) {
      if (listed.get(i).refersTo(object)) {
        return listed.get(i).birth;
      }
    }
    for (int p = 0; p < pages.size(); p++) {
      Page page = pages.get(p);
      for (int i = 0; i < page.size; i++) {
        if (page.objects[i] == object) {
          return page.firstBirth + i;
        }
      }
    }
    return FreshObjects.SHARED;
  }

  /** Drops collected objects, and leaves room for as many again as remain. */
  private void rebuild() {
    int live = 0;
    for (Entry entry : index) {
      live += entry != null && !entry.refersTo(null) ? 1 : 0;
    }
    @Nullable Entry[] rebuilt = new Entry[Math.max(MIN_CAPACITY, Integer.highestOneBit(6 * live))];
    for (Entry entry : index) {
      if (entry != null && !entry.refersTo(null)) {
        insert(rebuilt, entry);
      }
    }
    index = rebuilt;
    indexed = live;
  }

  private static void insert(@Nullable Entry[] table, Entry entry) {
    int i = entry.hash;
    while (table[i & (table.length - 1)] != null) {
      i++;
    }
    table[i & (table.length - 1)] = entry;
  }
}
