package dev.tacit.stm.internal.logs;

import dev.tacit.stm.internal.heap.HeapAccess;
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
 * <p>Most lookups miss, and are settled by the address alone: by a filter, or by the range of the
 * addresses so far, which serves a sweep over an array. A short log is then scanned. Only a long
 * one hashes the base, since an object's first identity hash is slow. Its index is brought up to
 * date on demand, and chained through the entries, newest first.
 */
public final class WordLog extends ChunkedLog<WordChunk> implements WriteSet {
  private static final Pool<WordChunk> POOL = new Pool<>(POOLED);
  private static final WordChunk NO_CHUNK = new WordChunk();
  private static final WordChunk[] NO_CHUNKS = {};
  private static final int[] NO_HEADS = {};
  private static final int SCANNED = 8;
  private static final int MIN_HEADS = 128;

  /** The first chunk, if there is one. Most logs need no other, and this saves them a step. */
  private WordChunk firstChunk = NO_CHUNK;

  private int size;
  private int floor;
  private long filter;
  private long lowestAddress = Long.MAX_VALUE;
  private long highestAddress;

  /** The addresses so far, ORed together. */
  private long anyAddress;

  private boolean hasShadows;

  /** The newest entry of each chain, plus one. The first {@link #indexed} entries are in chains. */
  private int[] heads = NO_HEADS;

  private int indexed;

  public WordLog() {
    super(POOL, NO_CHUNKS);
  }

  /** Returns the bit that stands for an address in a filter. Neighbours get different bits. */
  public static long filterBit(long address) {
    return 1L << (Address.offset(address) >>> 2);
  }

  @Override
  WordChunk newChunk() {
    return new WordChunk();
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public Object base(int entry) {
    return chunkOf(entry).base(entry);
  }

  @Override
  public long address(int entry) {
    return chunkOf(entry).address(entry);
  }

  @Override
  public long bits(int entry) {
    return chunkOf(entry).bits(entry);
  }

  @Override
  public @Nullable Object ref(int entry) {
    return chunkOf(entry).ref(entry);
  }

  public long filter() {
    return filter;
  }

  /** Tells whether a result of {@link #find} is an entry of the innermost block. */
  public boolean isInBlock(int entry) {
    return entry >= floor;
  }

  /** Returns the newest entry for the word, or -1. */
  public int find(Object base, long address) {
    if ((filter & filterBit(address)) == 0 || address > highestAddress || address < lowestAddress) {
      return -1;
    }
    if (size > SCANNED) {
      return findInIndex(base, address);
    }
    int entry = size - 1;
    while (entry >= 0 && !firstChunk.isFor(entry, base, address)) {
      entry--;
    }
    return entry;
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
    if (size == capacity()) {
      addChunk();
      firstChunk = chunks[0];
    }
    chunkOf(size).put(size, base, address, bits, ref);
    filter |= filterBit(address);
    anyAddress |= address;
    lowestAddress = address < lowestAddress ? address : lowestAddress;
    highestAddress = address > highestAddress ? address : highestAddress;
    if (found >= 0) {
      hasShadows = true;
    }
    size++;
  }

  public void set(int entry, long bits, @Nullable Object ref) {
    chunkOf(entry).set(entry, bits, ref);
  }

  /** As an undo log, saves the word's value in the heap, unless this block has done so. */
  public void remember(Object base, long address) {
    int found = find(base, address);
    if (!isInBlock(found)) {
      put(found, base, address, HeapAccess.bits(base, address), HeapAccess.ref(base, address));
    }
  }

  /** Stores an entry's value to the heap. */
  public void store(int entry) {
    chunkOf(entry).store(entry);
  }

  @Override
  public void writeBack() {
    if (Address.isVolatile(anyAddress)) {
      publish(false);
      return;
    }
    for (int first = 0; first < size; first += SIZE) {
      chunkOf(first).storeFirst(Math.min(SIZE, size - first));
    }
  }

  /** Turns a redo log into an undo log, by exchanging each value with the heap's. */
  public void exchangeWithHeap() {
    publish(true);
  }

  /** Volatile fields go last, so that plain code which sees one also sees what it announces. */
  private void publish(boolean keepOldValues) {
    for (int pass = 0; pass < 2; pass++) {
      for (int entry = 0; entry < size; entry++) {
        long address = address(entry);
        if (Address.isVolatile(address) == (pass == 1)) {
          long oldBits = HeapAccess.bits(base(entry), address);
          Object oldRef = HeapAccess.ref(base(entry), address);
          store(entry);
          if (keepOldValues) {
            set(entry, oldBits, oldRef);
          }
        }
      }
    }
  }

  public int floor() {
    return floor;
  }

  /** Starts a nested block, and returns the floor to restore when it ends. */
  public int enterBlock() {
    int outerFloor = floor;
    floor = size;
    return outerFloor;
  }

  /** Forgets the innermost block's entries. */
  public void dropBlock(int outerFloor) {
    truncate(floor);
    floor = outerFloor;
  }

  public void prepareMerge() {
    if (hasShadows && size > SCANNED && size > heads.length) {
      growIndex();
    }
  }

  /** Hands the innermost block's entries to its parent. An undo log keeps the older of two. */
  public void mergeBlock(int outerFloor, boolean isUndoLog) {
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
      long bits = bits(entry);
      Object ref = ref(entry);
      chunkOf(entry).erase(entry);
      int found = find(base, address);
      if (!(isUndoLog && isInBlock(found))) {
        put(found, base, address, bits, ref);
      }
    }
  }

  /** Empties the log, so that it keeps no object alive. */
  public void clear() {
    if (filter == 0) {
      return;
    }
    truncate(0);
    filter = 0;
    anyAddress = 0;
    lowestAddress = Long.MAX_VALUE;
    highestAddress = 0;
    hasShadows = false;
    trim();
  }

  @Override
  public void giveBack() {
    super.giveBack();
    firstChunk = NO_CHUNK;
    heads = NO_HEADS;
  }

  private WordChunk chunkOf(int entry) {
    return entry < SIZE ? firstChunk : chunks[entry >> SHIFT];
  }

  private void truncate(int newSize) {
    if (indexed > newSize) {
      unindex(newSize);
    }
    for (int entry = newSize, end = size; entry < end; entry++) {
      chunkOf(entry).erase(entry);
    }
    size = newSize;
  }

  private int findInIndex(Object base, long address) {
    if (size > heads.length) {
      growIndex();
    }
    while (indexed < size) {
      index(hash(base(indexed), address(indexed)));
    }
    int entry = heads[hash(base, address) & (heads.length - 1)] - 1;
    while (entry >= 0 && !chunkOf(entry).isFor(entry, base, address)) {
      entry = chunkOf(entry).next(entry) - 1;
    }
    return entry;
  }

  /** Chains the next entry. No call follows the first, so a stack overflow leaves no half. */
  private void index(int hash) {
    int chain = hash & (heads.length - 1);
    chunkOf(indexed).link(indexed, hash, heads[chain]);
    heads[chain] = ++indexed;
  }

  private void growIndex() {
    int hashed = indexed;
    heads = new int[Math.max(MIN_HEADS, 2 * Integer.highestOneBit(size))];
    indexed = 0;
    while (indexed < hashed) {
      index(chunkOf(indexed).hash(indexed));
    }
  }

  private void unindex(int from) {
    while (indexed > from) {
      int entry = indexed - 1;
      heads[chunkOf(entry).hash(entry) & (heads.length - 1)] = chunkOf(entry).next(entry);
      indexed = entry;
    }
  }

  /** Scatters stretches of 256 bytes, and keeps the words of one stretch together in the index. */
  private static int hash(Object base, long address) {
    long offset = Address.offset(address);
    long stretch = ((long) System.identityHashCode(base) << 28) + (offset >>> 8);
    return (int) ((stretch * 0x9E3779B97F4A7C15L) >>> 34) + (((int) offset >>> 2) & 63);
  }
}
