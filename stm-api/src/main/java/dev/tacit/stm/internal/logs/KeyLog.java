package dev.tacit.stm.internal.logs;

import dev.tacit.stm.spi.ReadLog;
import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;

/**
 * The read log. An entry is two longs: the key with a tag above it, and the version. The tag marks
 * the reads of one copyable object, for early release.
 *
 * <p>Adding does not look for duplicates. A log that grows large drops them in one pass, so a loop
 * that rereads a few words needs bounded memory.
 */
public final class KeyLog implements ReadLog {
  private static final long[] NONE = {};
  private static final int FIRST_CAPACITY = 32;

  /** How many entries an idle log has room for, at most. */
  private static final int KEPT = 2048;

  private static final int FIRST_COMPACTION = 1 << 16;

  private long[] entries = NONE;

  /** A larger array, until the garbage collector wants it. */
  private @Nullable WeakReference<long[]> spare;

  private int size;
  private int nextCompaction = FIRST_COMPACTION;
  private int distinctKeys;
  private long tag;

  @Override
  public void add(int key, long version) {
    if (2 * size == entries.length) {
      makeRoom();
    }
    set(size, tag | key, version);
    size++;
  }

  /** Tells whether the last entry has this key and no tag. */
  public boolean endsWith(int key) {
    return size > 0 && tagged(size - 1) == key;
  }

  /** Adds an entry with no tag and a blank version, unless the log must grow first. */
  public boolean tryAdd(int key) {
    long[] own = entries;
    int at = 2 * size;
    if (at >= own.length) {
      return false;
    }
    own[at] = key;
    size++;
    return true;
  }

  /** Adds an entry with no tag, unless the log must grow first. */
  public boolean tryAdd(int key, long version) {
    if (!tryAdd(key)) {
      return false;
    }
    setVersion(size - 1, version);
    return true;
  }

  /** Fills in an entry's version. */
  public void setVersion(int entry, long version) {
    entries[2 * entry + 1] = version;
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
    return entries[2 * entry + 1];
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
    if (entries.length > 2 * KEPT) {
      shed();
    }
  }

  /** Gives up the memory of an empty log. */
  public void shed() {
    entries = NONE;
  }

  private void makeRoom() {
    if (size >= nextCompaction) {
      compact();
      nextCompaction = Math.max(FIRST_COMPACTION, 2 * size);
    }
    if (2 * size == entries.length) {
      grow();
    }
  }

  private void grow() {
    long[] larger = spare == null ? null : spare.get();
    if (larger == null || larger.length <= entries.length) {
      larger = new long[2 * Math.max(FIRST_CAPACITY, 2 * size)];
      if (larger.length > 2 * KEPT) {
        spare = new WeakReference<>(larger);
      }
    }
    System.arraycopy(entries, 0, larger, 0, entries.length);
    entries = larger;
  }

  /** Keeps the first entry of each key. One that now stands for several cannot be released. */
  private void compact() {
    int[] firsts = new int[4 * Integer.highestOneBit(size - 1)]; // Entries plus one, by their keys.
    int shift = Integer.numberOfLeadingZeros(firsts.length - 1);
    int kept = 0;
    for (int entry = 0; entry < size; entry++) {
      int key = key(entry);
      int at = (key * 0x9E3779B9) >>> shift;
      while (firsts[at] != 0 && key(firsts[at] - 1) != key) {
        at = (at + 1) & (firsts.length - 1);
      }
      if (firsts[at] == 0) {
        set(kept, tagged(entry), version(entry));
        firsts[at] = ++kept;
      } else {
        set(firsts[at] - 1, key, version(firsts[at] - 1));
      }
    }
    size = kept;
    distinctKeys = kept;
  }

  private long tagged(int entry) {
    return entries[2 * entry];
  }

  private void set(int entry, long taggedKey, long version) {
    entries[2 * entry] = taggedKey;
    entries[2 * entry + 1] = version;
  }
}
