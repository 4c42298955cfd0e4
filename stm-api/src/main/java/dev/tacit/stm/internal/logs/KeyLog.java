package dev.tacit.stm.internal.logs;

import dev.tacit.stm.spi.ReadLog;
import java.util.BitSet;

/**
 * The read log. An entry is two longs: the key with a tag above it, and the version. The tag marks
 * the reads of one copyable object, for early release.
 *
 * <p>Adding does not look for duplicates. A log that grows large drops them in one pass, so a loop
 * that rereads a few words needs bounded memory.
 */
public final class KeyLog extends ChunkedLog<long[]> implements ReadLog {
  private static final Pool<long[]> POOL = new Pool<>(POOLED);
  private static final long[][] NONE = {};
  private static final int FIRST_COMPACTION = 1 << 16;

  private int size;
  private int nextCompaction = FIRST_COMPACTION;
  private int distinctKeys;
  private long tag;

  public KeyLog() {
    super(POOL, NONE);
  }

  @Override
  long[] newChunk() {
    return new long[2 * SIZE];
  }

  @Override
  public void add(int key, long version) {
    if (size == capacity()) {
      makeRoom();
    }
    set(size, tag | key, version);
    size++;
  }

  @Override
  public boolean addUnlessRepeated(int key, long version) {
    if (size > 0 && tagged(size - 1) == (tag | key) && version(size - 1) == version) {
      return false;
    }
    add(key, version);
    return true;
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public int key(int entry) {
    return (int) tagged(entry);
  }

  @Override
  public long version(int entry) {
    return chunks[entry >> SHIFT][2 * (entry & MASK) + 1];
  }

  /** Returns how many different keys there were when the log last dropped its duplicates. */
  public int distinctKeys() {
    return distinctKeys;
  }

  /** Tags the entries that are added from now on. */
  public void tagWith(int identity) {
    tag = (long) identity << Integer.SIZE;
  }

  /** Removes the entries with this key and tag. */
  public void remove(int key, int identity) {
    long wanted = (long) identity << Integer.SIZE | key;
    for (int entry = size - 1; entry >= 0; entry--) {
      if (tagged(entry) == wanted) {
        set(entry, tagged(size - 1), version(size - 1));
        size--;
      }
    }
  }

  public void clear() {
    size = 0;
    distinctKeys = 0;
    nextCompaction = FIRST_COMPACTION;
    trim();
  }

  private void makeRoom() {
    if (size >= nextCompaction) {
      compact();
      nextCompaction = Math.max(FIRST_COMPACTION, 2 * size);
    }
    if (size == capacity()) {
      addChunk();
    }
  }

  /** Keeps the first entry of each key. One that now stands for several cannot be released. */
  private void compact() {
    BitSet pending = new BitSet();
    BitSet repeated = new BitSet();
    for (int entry = 0; entry < size; entry++) {
      int key = key(entry);
      (pending.get(key) ? repeated : pending).set(key);
    }
    int kept = 0;
    for (int entry = 0; entry < size; entry++) {
      int key = key(entry);
      if (pending.get(key)) {
        set(kept++, repeated.get(key) ? key : tagged(entry), version(entry));
        pending.clear(key);
      }
    }
    size = kept;
    distinctKeys = kept;
  }

  private long tagged(int entry) {
    return chunks[entry >> SHIFT][2 * (entry & MASK)];
  }

  private void set(int entry, long taggedKey, long version) {
    long[] chunk = chunks[entry >> SHIFT];
    int at = 2 * (entry & MASK);
    chunk[at] = taggedKey;
    chunk[at + 1] = version;
  }
}
