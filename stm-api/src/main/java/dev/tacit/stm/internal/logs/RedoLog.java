package dev.tacit.stm.internal.logs;

import dev.tacit.stm.internal.heap.HeapAccess;
import dev.tacit.stm.spi.Address;
import dev.tacit.stm.spi.WriteSet;
import dev.tacit.stm.toolkit.Step;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The writes that an attempt holds back: a map from words to new values, in order of insertion.
 *
 * <p>Entries from the <em>floor</em> up belong to the innermost block. That block never changes an
 * entry below the floor; it adds one that shadows it. So undoing a block pops its entries, and
 * committing it folds them into its parent's.
 *
 * <p>Most lookups miss, and are settled by a filter of the addresses. A short log is then scanned.
 * Only a long one hashes the base, since an object's first identity hash is slow. Its index is
 * brought up to date on demand, and chained through the entries, newest first.
 */
public final class RedoLog implements WriteSet {
  private static final long[] NO_WORDS = {};
  private static final @Nullable Object[] NO_REFS = {};
  private static final int[] NO_INDEX = {};
  private static final int SCANNED = 8;
  private static final int FIRST_CAPACITY = 16;

  /** How many entries an idle log has room for, at most. */
  private static final int KEPT = 1024;

  /** The address and the bits of each entry. */
  private long[] words = NO_WORDS;

  /** The base and the reference of each entry. They are null while it is not in use. */
  private @Nullable Object[] refs = NO_REFS;

  private int size;
  private int floor;
  private long filter;
  private boolean hasVolatile;
  private boolean hasShadows;

  /** The newest entry of each chain, plus one. The first {@link #indexed} entries are in chains. */
  private int[] heads = NO_INDEX;

  /** For each indexed entry, its chain and the next entry in that, plus one. */
  private int[] links = NO_INDEX;

  private int indexed;

  @Override
  public int size() {
    return size;
  }

  @Override
  @SuppressWarnings("NullAway") // Only entries in use are asked.
  public Object base(int entry) {
    return refs[2 * entry];
  }

  @Override
  public long address(int entry) {
    return words[2 * entry];
  }

  @Override
  public long bits(int entry) {
    return words[2 * entry + 1];
  }

  @Override
  public @Nullable Object ref(int entry) {
    return refs[2 * entry + 1];
  }

  /** Tells whether a result of {@link #find} is an entry of the innermost block. */
  public boolean isInBlock(int entry) {
    return entry >= floor;
  }

  /** Returns the newest entry for the word, or -1. */
  public int find(Object base, long address) {
    return (filter & filterBit(address)) == 0 ? -1 : search(base, address);
  }

  public boolean hasVolatile() {
    return hasVolatile;
  }

  public boolean hasBase(Object base) {
    for (int entry = 0; entry < size; entry++) {
      if (base(entry) == base) {
        return true;
      }
    }
    return false;
  }

  /** Gives the word this value in the innermost block, given what {@link #find} returned. */
  public void put(int found, Object base, long address, long bits, @Nullable Object ref) {
    if (isInBlock(found)) {
      set(found, bits, ref);
      return;
    }
    while (!tryAdd(base, address, bits, ref)) {
      grow();
    }
    hasShadows |= found >= 0;
  }

  /** Adds a word that has no entry, unless the log must grow first. */
  public boolean tryAdd(Object base, long address, long bits, @Nullable Object ref) {
    int at = 2 * size;
    if (at >= words.length) {
      return false;
    }
    words[at + 1] = bits;
    words[at] = address;
    refs[at] = base;
    if (ref != null) {
      refs[at + 1] = ref;
    }
    filter |= filterBit(address);
    if (Address.isVolatile(address)) {
      hasVolatile = true;
    }
    size++;
    return true;
  }

  public void set(int entry, long bits, @Nullable Object ref) {
    if (refs[2 * entry + 1] != ref) {
      refs[2 * entry + 1] = ref; // A store, even of null, costs a garbage collector's barrier.
    }
    words[2 * entry + 1] = bits;
  }

  @Override
  public void writeBack() {
    writeBack(true, true);
  }

  /**
   * Stores the ordinary words, the volatile fields or both. Those go last, so that plain code which
   * sees one also sees what it announces.
   */
  @SuppressWarnings("removal") // JDK 17 has it.
  public void writeBack(boolean ordinary, boolean volatiles) {
    try {
      storeAll(ordinary, volatiles);
    } catch (ThreadDeath stop) {
      storeAll(ordinary, volatiles); // The commit has taken effect.
      throw stop;
    }
  }

  private void storeAll(boolean ordinary, boolean volatiles) {
    if (ordinary) {
      store(false);
    }
    if (volatiles && hasVolatile) {
      store(true);
    }
  }

  private void store(boolean volatiles) {
    for (int entry = 0; entry < size; entry++) {
      if (Address.isVolatile(address(entry)) == volatiles) {
        Step.STORE.reach();
        HeapAccess.store(base(entry), address(entry), bits(entry), ref(entry));
      }
    }
  }

  /** Saves in an undo log what some entries are about to replace: an older entry, or the heap. */
  public void saveOldValues(int from, int to, boolean volatiles, UndoLog undo) {
    for (int entry = from; entry < to; entry++) {
      Object base = base(entry);
      long address = address(entry);
      if (Address.isVolatile(address) != volatiles) {
        continue;
      }
      int older = hasShadows ? findBelow(entry, base, address) : -1;
      if (older < 0) {
        undo.save(base, address);
      } else {
        undo.add(base, address, bits(older), ref(older));
      }
    }
  }

  /** Starts a nested block, and returns the floor to restore when it ends. */
  public int enterBlock() {
    int outerFloor = floor;
    floor = size;
    return outerFloor;
  }

  /** Returns the first entry of the innermost block. */
  public int floor() {
    return floor;
  }

  /** Forgets the innermost block's entries. */
  public void dropBlock(int outerFloor) {
    truncate(floor);
    floor = outerFloor;
  }

  /** Allocates all that {@link #mergeBlock} needs, so that it cannot fail half-way. */
  public void prepareMerge() {
    if (hasShadows && size > SCANNED && size > heads.length) {
      growIndex();
    }
  }

  /** Hands the innermost block's entries to its parent. */
  public void mergeBlock(int outerFloor) {
    int from = floor;
    int to = size;
    floor = outerFloor;
    if (!hasShadows) {
      return;
    }
    unindex(from);
    size = from;
    hasShadows = outerFloor > 0;
    for (int entry = from; entry < to; entry++) {
      Object base = base(entry);
      long address = address(entry);
      Object ref = ref(entry);
      erase(entry);
      put(find(base, address), base, address, bits(entry), ref);
    }
  }

  /** Tells whether nothing has been added since the last {@link #clear}. */
  public boolean isClear() {
    return filter == 0;
  }

  /** Empties the log, so that it keeps no object alive. */
  public void clear() {
    if (isClear()) {
      return;
    }
    truncate(0);
    floor = 0;
    filter = 0;
    hasVolatile = false;
    hasShadows = false;
    if (words.length > 2 * KEPT) {
      shed();
    }
  }

  /** Gives up the memory of an empty log. */
  public void shed() {
    words = NO_WORDS;
    refs = NO_REFS;
    heads = NO_INDEX;
    links = NO_INDEX;
  }

  /** Returns the bit that stands for an address in the filter. Neighbours get different bits. */
  private static long filterBit(long address) {
    return 1L << (Address.offset(address) >>> 2);
  }

  private void grow() {
    int length = 2 * Math.max(FIRST_CAPACITY, 2 * size);
    @Nullable Object[] moreRefs = Arrays.copyOf(refs, length);
    words = Arrays.copyOf(words, length);
    refs = moreRefs;
  }

  private void truncate(int newSize) {
    unindex(newSize);
    Nulls.fill(refs, 2 * newSize, 2 * size);
    size = newSize;
  }

  private void erase(int entry) {
    refs[2 * entry] = null;
    if (refs[2 * entry + 1] != null) {
      refs[2 * entry + 1] = null;
    }
  }

  private int search(Object base, long address) {
    return findBelow(size, base, address);
  }

  private int findBelow(int end, Object base, long address) {
    if (size <= SCANNED) {
      int entry = end - 1;
      while (entry >= 0 && !isFor(entry, base, address)) {
        entry--;
      }
      return entry;
    }
    if (size > heads.length) {
      growIndex();
    }
    while (indexed < size) {
      index(chainOf(base(indexed), address(indexed)));
    }
    int entry = heads[chainOf(base, address)] - 1;
    while (entry >= end || (entry >= 0 && !isFor(entry, base, address))) {
      entry = links[2 * entry + 1] - 1;
    }
    return entry;
  }

  private boolean isFor(int entry, Object base, long address) {
    return words[2 * entry] == address && refs[2 * entry] == base;
  }

  /** Chains the next entry. It makes no call, so a stack overflow leaves no half. */
  private void index(int chain) {
    links[2 * indexed] = chain;
    links[2 * indexed + 1] = heads[chain];
    heads[chain] = ++indexed;
  }

  private void growIndex() {
    int capacity = 4 * Integer.highestOneBit(size);
    int[] moreLinks = new int[2 * capacity];
    heads = new int[capacity];
    links = moreLinks;
    indexed = 0;
  }

  private void unindex(int from) {
    while (indexed > from) {
      indexed--;
      heads[links[2 * indexed]] = links[2 * indexed + 1];
    }
  }

  /** Scatters stretches of 256 bytes, and keeps the words of one stretch together in the index. */
  private int chainOf(Object base, long address) {
    long offset = Address.offset(address);
    return (WordSet.hash(base, offset >>> 8) + (((int) offset >>> 2) & 63)) & (heads.length - 1);
  }
}
