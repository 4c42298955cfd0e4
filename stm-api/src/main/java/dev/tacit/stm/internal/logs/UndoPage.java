package dev.tacit.stm.internal.logs;

import dev.tacit.stm.internal.heap.HeapAccess;
import dev.tacit.stm.toolkit.Step;
import org.jspecify.annotations.Nullable;

/**
 * A run of an {@link UndoLog}'s entries. An entry is a word and its old value, or an array and a
 * {@link SavedRange}.
 *
 * <p>All that a barrier stores is in the page, since a page is young, and a garbage collector
 * charges far less for storing a reference in a young object.
 */
public final class UndoPage {
  /** Marks the address of an entry whose reference is a {@link SavedRange}. */
  static final long RANGE = Long.MIN_VALUE;

  /** The number in the log of the first entry. */
  final int first;

  final @Nullable UndoPage previous;
  @Nullable UndoPage next;

  /** The address and the bits of each entry. */
  private final long[] words;

  /** The base and the reference of each entry. */
  private final @Nullable Object[] refs;

  /** Twice the number of entries. */
  private int top;

  /** Where {@link #tryAdd} stops. */
  private int limit;

  UndoPage(@Nullable UndoPage previous, int capacity) {
    this.previous = previous;
    this.first = previous == null ? 0 : previous.first + previous.capacity();
    this.words = new long[2 * capacity];
    this.refs = new Object[2 * capacity];
    this.limit = 2 * capacity;
  }

  /** Adds an entry, unless the page is full or closed. */
  public boolean tryAdd(Object base, long address, long bits, @Nullable Object ref) {
    int at = top;
    if (at >= limit) {
      return false;
    }
    words[at + 1] = bits;
    words[at] = address;
    refs[at] = base;
    if (ref != null) {
      refs[at + 1] = ref;
    }
    top = at + 2;
    return true;
  }

  int capacity() {
    return words.length / 2;
  }

  int size() {
    return top >> 1;
  }

  /** Has {@link #tryAdd} take at most this many more entries. */
  void admit(int entries) {
    limit = Math.min(words.length, top + 2 * entries);
  }

  void setOpen(boolean open) {
    limit = open ? words.length : 0;
  }

  @SuppressWarnings("NullAway") // Only entries in use are asked.
  Object base(int entry) {
    return refs[2 * entry];
  }

  long address(int entry) {
    return words[2 * entry];
  }

  long bits(int entry) {
    return words[2 * entry + 1];
  }

  @Nullable Object ref(int entry) {
    return refs[2 * entry + 1];
  }

  /** Returns the entry's range, unless it is of one word. */
  @Nullable SavedRange range(int entry) {
    return address(entry) < 0 ? (SavedRange) ref(entry) : null;
  }

  /** Exchanges the entry's values with the heap's. It allocates nothing. */
  void exchange(int entry) {
    SavedRange range = range(entry);
    if (range != null) {
      range.exchange();
      return;
    }
    long bits = HeapAccess.bits(base(entry), address(entry));
    Object ref = HeapAccess.ref(base(entry), address(entry));
    Step.STORE.reach();
    HeapAccess.store(base(entry), address(entry), bits(entry), ref(entry));
    words[2 * entry + 1] = bits;
    refs[2 * entry + 1] = ref;
  }

  void truncate(int size) {
    Nulls.fill(refs, 2 * size, top);
    top = 2 * size;
  }

  /** Tells whether the entry stands for this word. */
  boolean has(int entry, Object base, long address) {
    if (base(entry) != base) {
      return false;
    }
    SavedRange range = range(entry);
    return range == null
        ? address(entry) == address
        : range.addressOf(range.from) <= address && address < range.addressOf(range.to);
  }
}
