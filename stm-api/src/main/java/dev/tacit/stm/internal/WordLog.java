package dev.tacit.stm.internal;

import dev.tacit.stm.spi.Address;
import dev.tacit.stm.spi.WriteSet;
import org.jspecify.annotations.Nullable;

/**
 * A map from words to values, in order of insertion, that nested blocks can roll back. It serves as
 * a redo log of new values, and as an undo log of old ones.
 *
 * <p>Entries from the <em>floor</em> up belong to the innermost block. That block never changes an
 * entry below the floor; it adds one that shadows it. So undoing a block pops its entries, and
 * committing it folds them into its parent's.
 *
 * <p>A lookup first tests a filter of addresses, and scans a short log. Only a long log hashes the
 * base, since an object's first identity hash is slow. Its index is chained through the entries,
 * newest first.
 */
final class WordLog extends Units<WordLog.Unit> implements WriteSet {
  private static final Pool<Unit> POOL = new Pool<>(POOLED);
  private static final Unit[] NONE = {};
  private static final int[] NO_HEADS = {};
  private static final int SCANNED = 8;
  private static final int MIN_HEADS = 128;

  /** Each array has two slots for an entry. */
  static final class Unit {
    final @Nullable Object[] baseAndRef = new Object[2 * SIZE];
    final long[] addressAndBits = new long[2 * SIZE];
    final int[] hashAndNext = new int[2 * SIZE];
  }

  private int size;
  private int floor;
  private long filter;
  private boolean hasShadows;
  private boolean hasVolatiles;

  /** The newest entry of each chain, plus one. The first {@link #indexed} entries are in chains. */
  private int[] heads = NO_HEADS;

  private int indexed;

  WordLog() {
    super(POOL, NONE);
  }

  /** Returns the bit that stands for an address in a filter. Neighbours get different bits. */
  static long filterBit(long address) {
    return 1L << (Address.offset(address) >>> 2);
  }

  @Override
  Unit newUnit() {
    return new Unit();
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  @SuppressWarnings("NullAway") // Only slots beyond the size are null.
  public Object base(int entry) {
    return unit(entry).baseAndRef[slot(entry)];
  }

  @Override
  public long address(int entry) {
    return unit(entry).addressAndBits[slot(entry)];
  }

  @Override
  public long bits(int entry) {
    return unit(entry).addressAndBits[slot(entry) + 1];
  }

  @Override
  public @Nullable Object ref(int entry) {
    return unit(entry).baseAndRef[slot(entry) + 1];
  }

  long filter() {
    return filter;
  }

  /** Tells whether a result of {@link #find} is an entry of the innermost block. */
  boolean isInBlock(int entry) {
    return entry >= floor;
  }

  /** Returns the newest entry for the word, or -1. */
  int find(Object base, long address) {
    if ((filter & filterBit(address)) == 0) {
      return -1;
    }
    if (size > SCANNED) {
      return findInIndex(base, address);
    }
    int entry = size - 1;
    while (entry >= 0 && !isFor(entry, base, address)) {
      entry--;
    }
    return entry;
  }

  boolean hasBase(Object base) {
    for (int entry = 0; entry < size; entry++) {
      if (base(entry) == base) {
        return true;
      }
    }
    return false;
  }

  /** Gives the word this value in the innermost block, given what {@link #find} returned. */
  void put(int found, Object base, long address, long bits, @Nullable Object ref) {
    if (isInBlock(found)) {
      set(found, bits, ref);
      return;
    }
    if (size == capacity()) {
      addUnit();
    }
    Unit unit = unit(size);
    int slot = slot(size);
    unit.baseAndRef[slot] = base;
    unit.addressAndBits[slot] = address;
    unit.addressAndBits[slot + 1] = bits;
    if (ref != null) {
      unit.baseAndRef[slot + 1] = ref;
    }
    filter |= filterBit(address);
    if (found >= 0) {
      hasShadows = true;
    }
    if (Address.isVolatile(address)) {
      hasVolatiles = true;
    }
    size++;
  }

  void set(int entry, long bits, @Nullable Object ref) {
    Unit unit = unit(entry);
    int slot = slot(entry) + 1;
    unit.addressAndBits[slot] = bits;
    unit.baseAndRef[slot] = ref;
  }

  /** As an undo log, saves the word's value in the heap, unless this block has done so. */
  void remember(Object base, long address) {
    int found = find(base, address);
    if (!isInBlock(found)) {
      put(found, base, address, Words.bits(base, address), Words.ref(base, address));
    }
  }

  /** Stores an entry's value to the heap. */
  void store(int entry) {
    Step.STORE.reach();
    Words.store(base(entry), address(entry), bits(entry), ref(entry));
  }

  @Override
  public void writeBack() {
    if (hasVolatiles) {
      publish(false);
      return;
    }
    for (int entry = 0; entry < size; entry++) {
      store(entry);
    }
  }

  /** Turns a redo log into an undo log, by exchanging each value with the heap's. */
  void exchangeWithHeap() {
    publish(true);
  }

  /** Volatile fields go last, so that plain code which sees one also sees what it announces. */
  private void publish(boolean keepOldValues) {
    for (int pass = 0; pass < 2; pass++) {
      for (int entry = 0; entry < size; entry++) {
        if (Address.isVolatile(address(entry)) == (pass == 1)) {
          long oldBits = Words.bits(base(entry), address(entry));
          Object oldRef = Words.ref(base(entry), address(entry));
          store(entry);
          if (keepOldValues) {
            set(entry, oldBits, oldRef);
          }
        }
      }
    }
  }

  int floor() {
    return floor;
  }

  /** Starts a nested block, and returns the floor to restore when it ends. */
  int enterBlock() {
    int outerFloor = floor;
    floor = size;
    return outerFloor;
  }

  /** Forgets the innermost block's entries. */
  void dropBlock(int outerFloor) {
    truncate(floor);
    floor = outerFloor;
  }

  /** Hands the innermost block's entries to its parent. An undo log keeps the older of two. */
  void mergeBlock(int outerFloor, boolean isUndoLog) {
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
      Object ref = ref(entry);
      erase(entry);
      int found = find(base, address(entry));
      if (!(isUndoLog && isInBlock(found))) {
        put(found, base, address(entry), bits(entry), ref);
      }
    }
  }

  /** Empties the log, so that it keeps no object alive. */
  void clear() {
    truncate(0);
    filter = 0;
    floor = 0;
    hasShadows = false;
    hasVolatiles = false;
    trim();
  }

  @Override
  void giveBack() {
    super.giveBack();
    heads = NO_HEADS;
  }

  private void truncate(int newSize) {
    unindex(newSize);
    for (int entry = newSize; entry < size; entry++) {
      erase(entry);
    }
    size = newSize;
  }

  private void erase(int entry) {
    @Nullable Object[] baseAndRef = unit(entry).baseAndRef;
    baseAndRef[slot(entry)] = null;
    baseAndRef[slot(entry) + 1] = null;
  }

  private boolean isFor(int entry, Object base, long address) {
    return address(entry) == address && base(entry) == base;
  }

  private int findInIndex(Object base, long address) {
    if (size > heads.length) {
      growIndex();
    }
    while (indexed < size) {
      index(hash(base(indexed), address(indexed)));
    }
    int entry = heads[hash(base, address) & (heads.length - 1)] - 1;
    while (entry >= 0 && !isFor(entry, base, address)) {
      entry = unit(entry).hashAndNext[slot(entry) + 1] - 1;
    }
    return entry;
  }

  /** Chains the next entry. An error in here leaves the index whole, if less complete. */
  private void index(int hash) {
    int[] hashAndNext = unit(indexed).hashAndNext;
    int slot = slot(indexed);
    int chain = hash & (heads.length - 1);
    hashAndNext[slot] = hash;
    hashAndNext[slot + 1] = heads[chain];
    heads[chain] = ++indexed;
  }

  private void growIndex() {
    int hashed = indexed;
    heads = new int[Math.max(MIN_HEADS, 2 * Integer.highestOneBit(size))];
    indexed = 0;
    while (indexed < hashed) {
      index(unit(indexed).hashAndNext[slot(indexed)]);
    }
  }

  private void unindex(int from) {
    while (indexed > from) {
      int[] hashAndNext = unit(indexed - 1).hashAndNext;
      int slot = slot(indexed - 1);
      heads[hashAndNext[slot] & (heads.length - 1)] = hashAndNext[slot + 1];
      indexed--;
    }
  }

  /** Scatters stretches of 256 bytes, and keeps the words of one stretch together in the index. */
  private static int hash(Object base, long address) {
    long offset = Address.offset(address);
    long stretch = ((long) System.identityHashCode(base) << 28) + (offset >>> 8);
    return (int) ((stretch * 0x9E3779B97F4A7C15L) >>> 34) + (((int) offset >>> 2) & 63);
  }

  private Unit unit(int entry) {
    return units[entry >> SHIFT];
  }

  private static int slot(int entry) {
    return 2 * (entry & MASK);
  }
}
