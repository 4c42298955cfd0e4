package dev.tacit.stm.internal.waiting;

import dev.tacit.stm.spi.Address;
import java.util.Arrays;

/**
 * Sorts words by what they are: one field of any object, or an element of any array of one kind. A
 * barrier knows a word's topic as a constant, where its key costs a hash. An instance notes the
 * topics that one thread's attempt has read.
 */
public final class Topics {
  static final int COUNT = 256;

  /** Where an {@link Address} has the number of its field's name. */
  private static final int NAME_SHIFT = 40;

  private static final byte[] NONE = {};

  /**
   * For each topic, the last attempt to read it. An old one may look current, which is harmless.
   */
  private byte[] readBy = NONE;

  private byte attempt;

  static int of(long address) {
    return (Address.isElement(address)
            ? -1 - Address.kind(address)
            : (int) (address >>> NAME_SHIFT))
        & (COUNT - 1);
  }

  public void shed() {
    readBy = NONE;
  }

  public void beginAttempt() {
    if (readBy.length == 0) {
      readBy = new byte[COUNT];
    }
    if (++attempt == 0) {
      attempt++;
    }
  }

  public void read(long address) {
    readBy[of(address)] = attempt;
  }

  int[] toArray() {
    int[] topics = new int[COUNT];
    int size = 0;
    for (int topic = 0; topic < COUNT; topic++) {
      if (readBy[topic] == attempt) {
        topics[size++] = topic;
      }
    }
    return Arrays.copyOf(topics, size);
  }
}
