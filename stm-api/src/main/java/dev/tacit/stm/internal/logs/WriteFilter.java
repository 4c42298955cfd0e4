package dev.tacit.stm.internal.logs;

import dev.tacit.stm.spi.Address;

/** Tells, for nearly every word that a logged attempt has not written, that it has not. */
public final class WriteFilter {
  private final long[] parts = new long[Long.SIZE];

  /** A bit for each part that is not zero. */
  private long used;

  /**
   * Returns the word's place in the filter. A key may be a whole object's, so the offset counts.
   */
  private static int place(int key, long offset) {
    return key + ((int) offset >>> 2);
  }

  private static int part(int place) {
    return (place >>> 6) & (Long.SIZE - 1);
  }

  public boolean mayHave(int key, long address) {
    return mayHaveAt(key, Address.offset(address));
  }

  public boolean mayHaveAt(int key, long offset) {
    int place = place(key, offset);
    return used != 0 && ((parts[part(place)] >>> place) & 1) != 0;
  }

  public void add(int key, long address) {
    int place = place(key, Address.offset(address));
    used |= 1L << part(place);
    parts[part(place)] |= 1L << place;
  }

  public void clear() {
    for (; used != 0; used &= used - 1) {
      parts[Long.numberOfTrailingZeros(used)] = 0;
    }
  }
}
