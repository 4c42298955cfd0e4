package dev.tacit.stm.internal.logs;

import dev.tacit.stm.internal.heap.HeapAccess;
import dev.tacit.stm.internal.platform.StackReserve;
import dev.tacit.stm.spi.Address;
import dev.tacit.stm.spi.WriteSet;
import dev.tacit.stm.toolkit.Step;
import java.lang.ref.WeakReference;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The writes that an attempt holds back: a map from words to new values, in order of insertion.
 *
 * <p>Entries from the <em>floor</em> up belong to the innermost block. That block never changes an
 * entry below the floor; it adds one that shadows it. So undoing a block pops its entries, and
 * committing it folds them into its parent's.
 *
 * <p>Most lookups miss, and are settled by a filter of the addresses, or else by an empty chain. A
 * word's chain follows from its base's identity hash and its offset, so the neighbours in an array
 * never share one. There are four chains for each entry that the log has room for, and each runs
 * through its entries from the newest.
 */
public final class RedoLog implements WriteSet {
  /** An object's first identity hash is slow, so a log this short is searched without. */
  private static final int SCANNED = 8;

  private static final int FIRST_CAPACITY = 16;
  private static final int FEWEST_CHAINS = 1024;

  /** How many entries an idle log has room for, at most. */
  private static final int KEPT = 1024;

  // An entry's longs. The link has the word's place above the next entry of its chain, plus one.
  private static final int ADDRESS = 0;
  private static final int BITS = 1;
  private static final int LINK = 2;
  private static final int LONGS = 3;

  private static final Room NO_ROOM = new Room(new long[0], new Object[0], new int[1]);

  /**
   * @param refs the base and the reference of each entry, or null while it is not in use
   * @param heads the newest entry of each chain, plus one
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Room(long[] words, @Nullable Object[] refs, int[] heads) {}

  private Room room = NO_ROOM;

  // The room's parts, which a barrier reaches in one step.
  private long[] words = room.words;
  private @Nullable Object[] refs = room.refs;
  private int[] heads = room.heads;

  /** The largest room so far, until the garbage collector wants it. */
  private @Nullable WeakReference<Room> spare;

  private int size;
  private int floor;
  private long filter;
  private boolean hasVolatile;
  private boolean hasShadows;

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
    return words[LONGS * entry + ADDRESS];
  }

  @Override
  public long bits(int entry) {
    return words[LONGS * entry + BITS];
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
    return (filter & filterBit(Address.offset(address))) == 0 ? -1 : findBelow(size, base, address);
  }

  /**
   * Tells, for most words that have no entry, that they have none.
   *
   * @param hash the base's identity hash
   * @param offset overrides the address's
   */
  public boolean mayHave(int hash, long address, long offset) {
    int[] own = heads;
    return (filter & filterBit(offset)) != 0
        && own[place(hash, address, offset) & (own.length - 1)] != 0;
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
    if (isFull()) {
      grow();
    }
    add(System.identityHashCode(base), base, address, bits, ref);
    hasShadows |= found >= 0;
  }

  /** Tells whether the log must grow before it takes another entry. */
  public boolean isFull() {
    return 2 * size == refs.length;
  }

  /** Adds a word that has no entry to a log that is not full, given its base's identity hash. */
  public void add(int hash, Object base, long address, long bits, @Nullable Object ref) {
    int entry = size;
    long offset = Address.offset(address);
    filter |= filterBit(offset);
    hasVolatile |= Address.isVolatile(address);
    chain(entry, place(hash, address, offset)); // The last call, so an overflow leaves no half.
    words[LONGS * entry + ADDRESS] = address;
    words[LONGS * entry + BITS] = bits;
    refs[2 * entry] = base;
    if (ref != null) {
      refs[2 * entry + 1] = ref;
    }
    size = entry + 1;
  }

  public void set(int entry, long bits, @Nullable Object ref) {
    if (refs[2 * entry + 1] != ref) {
      refs[2 * entry + 1] = ref; // A store, even of null, costs a garbage collector's barrier.
    }
    words[LONGS * entry + BITS] = bits;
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
    long[] ownWords = words; // Each store is a fence to the compiler, which would load these again.
    @Nullable Object[] ownRefs = refs;
    for (int entry = 0, end = size; entry < end; entry++) {
      long address = ownWords[LONGS * entry + ADDRESS];
      if (Address.isVolatile(address) == volatiles) {
        Step.STORE.reach();
        HeapAccess.store(
            Objects.requireNonNull(ownRefs[2 * entry]),
            address,
            ownWords[LONGS * entry + BITS],
            ownRefs[2 * entry + 1]);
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

  /** Hands the innermost block's entries to its parent. It needs no memory. */
  public void mergeBlock(int outerFloor) {
    int from = floor;
    int to = size;
    floor = outerFloor;
    if (!hasShadows) {
      return;
    }
    unchain(from);
    hasShadows = outerFloor > 0;
    for (int entry = from; entry < to; entry++) {
      Object base = base(entry);
      long address = address(entry);
      Object ref = ref(entry);
      Nulls.fill(refs, 2 * entry, 2 * entry + 2);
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
    if (refs.length > 2 * KEPT) {
      shed();
    }
  }

  /** Gives up the memory of an empty log. */
  public void shed() {
    moveTo(NO_ROOM);
  }

  /** Returns the bit that stands for an offset in the filter. Neighbours get different bits. */
  private static long filterBit(long offset) {
    return 1L << (offset >>> 2);
  }

  /** Returns the number whose low bits choose a word's chain. */
  private static int place(int hash, long address, long offset) {
    return hash + (int) (offset >>> Math.min(Address.kind(address), Address.INT));
  }

  private void grow() {
    int capacity = Math.max(FIRST_CAPACITY, 2 * size);
    Room larger = capacity > KEPT && spare != null ? spare.get() : null;
    if (larger == null || larger.refs.length < 2 * capacity) {
      int chains = Math.max(FEWEST_CHAINS, 4 * capacity);
      larger = new Room(new long[LONGS * capacity], new Object[2 * capacity], new int[chains]);
      if (capacity > KEPT) {
        spare = new WeakReference<>(larger);
      }
    }
    StackReserve.reserve();
    System.arraycopy(words, 0, larger.words, 0, LONGS * size);
    System.arraycopy(refs, 0, larger.refs, 0, 2 * size);
    moveTo(larger);
    for (int entry = 0; entry < size; entry++) {
      chain(entry, (int) (words[LONGS * entry + LINK] >>> Integer.SIZE));
    }
  }

  private void moveTo(Room other) {
    room = other;
    words = other.words;
    refs = other.refs;
    heads = other.heads;
  }

  private void truncate(int newSize) {
    int end = size;
    unchain(newSize);
    Nulls.fill(refs, 2 * newSize, 2 * end);
  }

  private void chain(int entry, int place) {
    int chain = place & (heads.length - 1);
    words[LONGS * entry + LINK] = (long) place << Integer.SIZE | heads[chain];
    heads[chain] = entry + 1;
  }

  /** Shortens the log, and leaves the entries' contents where they are. */
  private void unchain(int newSize) {
    for (int entry = size - 1; entry >= newSize; entry--) {
      long link = words[LONGS * entry + LINK];
      heads[(int) (link >>> Integer.SIZE) & (heads.length - 1)] = (int) link;
    }
    size = newSize;
  }

  private int findBelow(int end, Object base, long address) {
    if (size <= SCANNED) {
      int entry = end - 1;
      while (entry >= 0 && !isFor(entry, base, address)) {
        entry--;
      }
      return entry;
    }
    int place = place(System.identityHashCode(base), address, Address.offset(address));
    int entry = heads[place & (heads.length - 1)] - 1;
    while (entry >= end || (entry >= 0 && !isFor(entry, base, address))) {
      entry = (int) words[LONGS * entry + LINK] - 1;
    }
    return entry;
  }

  private boolean isFor(int entry, Object base, long address) {
    return address(entry) == address && refs[2 * entry] == base;
  }
}
