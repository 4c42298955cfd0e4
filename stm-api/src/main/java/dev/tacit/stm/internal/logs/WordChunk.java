package dev.tacit.stm.internal.logs;

import dev.tacit.stm.internal.heap.HeapAccess;
import dev.tacit.stm.toolkit.Step;
import org.jspecify.annotations.Nullable;

/**
 * The entries of a {@link WordLog} that one chunk holds. Methods take an entry's number in the log.
 *
 * <p>The references lie side by side, since a garbage collector scans the memory around each one
 * that is stored. They are null while their entry is not in use.
 */
final class WordChunk {
  private static final int ADDRESS = 0;
  private static final int BITS = ChunkedLog.SIZE;
  private static final int LINK = 2 * ChunkedLog.SIZE;
  private static final int BASE = 0;
  private static final int REF = ChunkedLog.SIZE;

  private final long[] numbers = new long[3 * ChunkedLog.SIZE];
  private final @Nullable Object[] objects = new Object[2 * ChunkedLog.SIZE];

  @SuppressWarnings("NullAway") // Only entries in use are asked.
  Object base(int entry) {
    return objects[at(BASE, entry)];
  }

  long address(int entry) {
    return numbers[at(ADDRESS, entry)];
  }

  long bits(int entry) {
    return numbers[at(BITS, entry)];
  }

  @Nullable Object ref(int entry) {
    return objects[at(REF, entry)];
  }

  int hash(int entry) {
    return (int) (numbers[at(LINK, entry)] >> Integer.SIZE);
  }

  int next(int entry) {
    return (int) numbers[at(LINK, entry)];
  }

  boolean isFor(int entry, Object base, long address) {
    return address(entry) == address && base(entry) == base;
  }

  void put(int entry, Object base, long address, long bits, @Nullable Object ref) {
    set(entry, bits, ref);
    numbers[at(ADDRESS, entry)] = address;
    objects[at(BASE, entry)] = base;
  }

  void set(int entry, long bits, @Nullable Object ref) {
    if (ref(entry) != ref) {
      objects[at(REF, entry)] = ref;
    }
    numbers[at(BITS, entry)] = bits;
  }

  void link(int entry, int hash, int next) {
    numbers[at(LINK, entry)] = (long) hash << Integer.SIZE | next;
  }

  void store(int entry) {
    Step.STORE.reach();
    HeapAccess.store(base(entry), address(entry), bits(entry), ref(entry));
  }

  /**
   * Stores the first entries. After each store the compiler would load this chunk's fields anew.
   */
  @SuppressWarnings("NullAway") // They are in use.
  void storeFirst(int count) {
    long[] ownNumbers = numbers;
    @Nullable Object[] ownObjects = objects;
    for (int i = 0; i < count; i++) {
      Step.STORE.reach();
      HeapAccess.store(
          ownObjects[BASE + i], ownNumbers[ADDRESS + i], ownNumbers[BITS + i], ownObjects[REF + i]);
    }
  }

  void erase(int entry) {
    objects[at(BASE, entry)] = null;
    if (ref(entry) != null) {
      objects[at(REF, entry)] = null;
    }
  }

  private static int at(int column, int entry) {
    return column + (entry & ChunkedLog.MASK);
  }
}
