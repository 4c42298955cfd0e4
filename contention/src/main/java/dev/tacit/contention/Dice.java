package dev.tacit.contention;

/**
 * One thread's random numbers, by SplitMix64, which gives unrelated streams for adjacent seeds. The
 * JDK's generators would add classes to start-up and a division to each draw.
 */
final class Dice {
  private static final long FIRST_BACKOFF_NANOS = 256;
  private static final int MAX_DOUBLINGS = 9;

  private long state;

  Dice(long seed) {
    state = seed;
  }

  /** Returns a uniform integer from zero to {@code max}, both included. */
  long upTo(long max) {
    return Math.multiplyHigh(next() >>> 1, 2 * (max + 1));
  }

  /** Returns true with this probability. */
  boolean chance(double probability) {
    return (next() >>> 11) * 0x1p-53 < probability;
  }

  /** Returns a uniform wait whose limit doubles with each try, from 256 ns to 131 microseconds. */
  long exponentialBackoff(int tries) {
    return upTo(FIRST_BACKOFF_NANOS << Math.min(tries - 1, MAX_DOUBLINGS));
  }

  private long next() {
    state += 0x9e3779b97f4a7c15L;
    long bits = (state ^ state >>> 30) * 0xbf58476d1ce4e5b9L;
    bits = (bits ^ bits >>> 27) * 0x94d049bb133111ebL;
    return bits ^ bits >>> 31;
  }
}
