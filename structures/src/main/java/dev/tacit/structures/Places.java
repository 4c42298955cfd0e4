package dev.tacit.structures;

/**
 * Counts the places of a {@link TxQueue} that are in use. Every method must be called in a
 * transaction.
 *
 * <p>A shared count would make every producer conflict with every consumer. So producers count what
 * they claim, and consumers what they release. A producer only has to know that enough has been
 * released, and an old figure can prove that. Consumers therefore leave theirs, at even steps, in a
 * ring of milestones that spans the capacity. A producer reads the oldest one that is enough, which
 * no consumer is about to write, and it reads their own count only within a step of being full.
 */
final class Places {
  private static final int MAX_MILESTONES = 64;

  /** An object each, since DSTM finds conflicts on whole objects. */
  private static final class Count {
    long value;
  }

  final int capacity;

  private final Count released = new Count();
  private final int stepBits;
  private final Count[] milestones;
  private final Count claimed;

  Places(int capacity) {
    this.capacity = capacity;
    stepBits = Integer.SIZE - Integer.numberOfLeadingZeros((capacity - 1) / MAX_MILESTONES);
    milestones = new Count[((capacity - 1) >> stepBits) + 1];
    for (int i = 0; i < milestones.length; i++) {
      milestones[i] = new Count();
    }
    claimed = new Count(); // Made last, to lie on another cache line than the consumers' count.
  }

  /** Takes a place, unless all are in use. */
  boolean claim() {
    long claims = claimed.value + 1;
    long needed = claims - capacity;
    if (needed > 0 && milestoneFrom(needed).value < needed && released.value < needed) {
      return false;
    }
    claimed.value = claims;
    return true;
  }

  void release() {
    long releases = ++released.value;
    if (Long.numberOfTrailingZeros(releases) >= stepBits) {
      milestoneFrom(releases).value = releases;
    }
  }

  int used() {
    return (int) (claimed.value - released.value);
  }

  /** Returns a number that grows with every claim and release. */
  long changes() {
    return claimed.value + released.value;
  }

  /** Returns the first milestone at or after that many releases. */
  private Count milestoneFrom(long releases) {
    return milestones[(int) (((releases - 1) >> stepBits) % milestones.length)];
  }
}
