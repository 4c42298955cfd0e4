package dev.tacit.stm.internal.waiting;

import dev.tacit.stm.spi.Address;
import java.util.BitSet;

/**
 * Sorts words by what they are: one field of any object, or an element of any array of one kind. A
 * barrier knows a word's topic as a constant, where its key costs a hash. An instance notes the
 * topics that one thread's attempt has read.
 */
public final class Topics {
  static final int COUNT = 256;

  /** Where an {@link Address} has the number of its field's name. */
  private static final int NAME_SHIFT = 40;

  // A bit for each topic. They are fields so that noting one is one instruction.
  private long first;
  private long second;
  private long third;
  private long fourth;

  public static int of(long address) {
    return (Address.isElement(address)
            ? -1 - Address.kind(address)
            : (int) (address >>> NAME_SHIFT))
        & (COUNT - 1);
  }

  public void beginAttempt() {
    first = 0;
    second = 0;
    third = 0;
    fourth = 0;
  }

  public void read(long address) {
    int topic = of(address);
    switch (topic / Long.SIZE) {
      case 0 -> first |= 1L << topic;
      case 1 -> second |= 1L << topic;
      case 2 -> third |= 1L << topic;
      default -> fourth |= 1L << topic;
    }
  }

  int[] toArray() {
    BitSet read = BitSet.valueOf(new long[] {first, second, third, fourth});
    int[] topics = new int[read.cardinality()];
    for (int i = 0, topic = -1; i < topics.length; i++) {
      topic = read.nextSetBit(topic + 1);
      topics[i] = topic;
    }
    return topics;
  }
}
