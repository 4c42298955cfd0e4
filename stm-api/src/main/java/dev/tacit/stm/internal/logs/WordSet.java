package dev.tacit.stm.internal.logs;

import dev.tacit.stm.spi.Address;
import org.jspecify.annotations.Nullable;

/** A set of words. One entry has a bit for each of 64 neighbours, so an array takes little room. */
final class WordSet {
  private @Nullable Object[] bases = new Object[256];

  /** The stretch and the bits of each entry. Open addressing, at most half full. */
  private long[] words = new long[2 * bases.length];

  private int size;
  private int latest;

  static int hash(Object base, long stretch) {
    long mixed = (((long) System.identityHashCode(base) << 28) + stretch) * 0x9E3779B97F4A7C15L;
    return (int) (mixed >>> 34);
  }

  /** Adds the word, and tells whether it was new. */
  boolean add(Object base, long address) {
    long number = Address.offset(address) >>> Math.min(Address.kind(address), Address.INT);
    long stretch = number >>> 6 << 3 | Address.kind(address);
    if (bases[latest] != base || words[2 * latest] != stretch) {
      if (2 * size >= bases.length) {
        grow();
      }
      latest = entryOf(base, stretch);
    }
    long before = words[2 * latest + 1];
    words[2 * latest + 1] = before | 1L << number;
    return words[2 * latest + 1] != before;
  }

  private int entryOf(Object base, long stretch) {
    for (int i = hash(base, stretch); ; i++) {
      int entry = i & (bases.length - 1);
      if (bases[entry] == null) {
        bases[entry] = base;
        words[2 * entry] = stretch;
        size++;
      }
      if (bases[entry] == base && words[2 * entry] == stretch) {
        return entry;
      }
    }
  }

  private void grow() {
    @Nullable Object[] oldBases = bases;
    long[] oldWords = words;
    bases = new Object[4 * oldBases.length];
    words = new long[2 * bases.length];
    size = 0;
    for (int entry = 0; entry < oldBases.length; entry++) {
      Object base = oldBases[entry];
      if (base != null) {
        words[2 * entryOf(base, oldWords[2 * entry]) + 1] = oldWords[2 * entry + 1];
      }
    }
  }
}
