package dev.tacit.stm.internal.logs;

import dev.tacit.stm.internal.platform.CollectionWatch;
import dev.tacit.stm.internal.platform.StackReserve;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import org.jspecify.annotations.Nullable;

/**
 * The births of an attempt's older objects, by identity. An object moves through three stages, each
 * only when it must: in a page, held strongly; listed and held weakly; and indexed too.
 */
final class BirthTable {
  private static final int MIN_BUCKETS = 256;

  /** How many objects pages may hold, so that weak references to them all still fit the heap. */
  private static final long MAX_STRONG = Math.min(1 << 21, Runtime.getRuntime().maxMemory() / 1024);

  /** Entries are chained, so that indexing one needs no memory. A rollback may have none. */
  private static final class Entry extends WeakReference<Object> {
    final long birth;
    int hash;
    @Nullable Entry next;

    Entry(Object object, long birth, @Nullable Entry next) {
      super(object);
      this.birth = birth;
      this.next = next;
    }
  }

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Page(@Nullable Object[] objects, int size, long firstBirth) {}

  private final ArrayList<Page> pages = new ArrayList<>();
  private final CollectionWatch collections = new CollectionWatch();
  private long births;
  private long strong;

  private @Nullable Entry listed;
  private @Nullable Entry[] buckets = new Entry[1];

  /** How many entries are listed or indexed, dead or alive. */
  private int entries;

  /** Whether a search has run out of memory. To try again would cost each one a collection. */
  private boolean isHeapFull;

  void addPage(@Nullable Object[] objects, int size) {
    pages.add(new Page(objects, size, births));
    births += size;
    strong += size;
    isHeapFull = false;
  }

  /** Lets go of the pages' objects if they are many, or memory is short. Tells whether it did. */
  boolean shedIfLarge() {
    if (strong < MAX_STRONG && !(collections.hasRun() && isMemoryShort())) {
      return false;
    }
    weakenPages();
    return true;
  }

  long birthOf(Object object) {
    try {
      if (!isHeapFull) {
        weakenPages();
      }
    } catch (OutOfMemoryError full) { // A rollback asks this, and must go on.
      isHeapFull = true;
    }
    indexListed();
    int hash = System.identityHashCode(object);
    for (Entry entry = buckets[hash & (buckets.length - 1)]; entry != null; entry = entry.next) {
      if (entry.hash == hash && entry.refersTo(object)) {
        return entry.birth;
      }
    }
    return scanPages(object);
  }

  private static boolean isMemoryShort() {
    Runtime runtime = Runtime.getRuntime();
    return runtime.totalMemory() - runtime.freeMemory() > runtime.maxMemory() / 8;
  }

  @SuppressWarnings("NullAway") // A page holds no null.
  private void weakenPages() {
    if (entries + strong > 2L * buckets.length) {
      rebuild();
    }
    for (int last = pages.size() - 1; last >= 0; last--) {
      Page page = pages.get(last);
      for (int i = 0; i < page.size; i++) {
        listed = new Entry(page.objects[i], page.firstBirth + i, listed);
        entries++;
      }
      pages.remove(last);
      strong -= page.size;
    }
  }

  private void indexListed() {
    for (Entry entry = listed; entry != null; entry = listed) {
      Object object = entry.get();
      entry.hash = System.identityHashCode(object);
      Entry rest = entry.next;
      link(entry, buckets);
      listed = rest;
    }
  }

  @SuppressWarnings("ForLoopReplaceableByForEach") // An iterator needs memory.
  private long scanPages(Object object) {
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

  /** Drops collected objects, and leaves room for at least as many again as remain. */
  private void rebuild() {
    StackReserve.reserve();
    entries = 0;
    listed = keepLive(listed);
    for (int i = 0; i < buckets.length; i++) {
      buckets[i] = keepLive(buckets[i]);
    }
    @Nullable Entry[] rebuilt =
        new Entry[Math.max(MIN_BUCKETS, 2 * Integer.highestOneBit(entries + (int) strong))];
    for (Entry chain : buckets) {
      for (Entry entry = chain, rest; entry != null; entry = rest) {
        rest = entry.next;
        link(entry, rebuilt);
      }
    }
    buckets = rebuilt;
  }

  /** Returns a chain without its dead entries, and counts the others. */
  private @Nullable Entry keepLive(@Nullable Entry chain) {
    Entry live = null;
    for (Entry entry = chain, rest; entry != null; entry = rest) {
      rest = entry.next;
      if (!entry.refersTo(null)) {
        entry.next = live;
        live = entry;
        entries++;
      }
    }
    return live;
  }

  /** Puts an entry in its bucket, unless it is dead. */
  private static void link(Entry entry, @Nullable Entry[] table) {
    if (entry.hash != 0) {
      entry.next = table[entry.hash & (table.length - 1)];
      table[entry.hash & (table.length - 1)] = entry;
    }
  }
}
