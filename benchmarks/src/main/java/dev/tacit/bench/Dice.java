package dev.tacit.bench;

/** Cheap seeded random numbers: one draw of 63 bits holds three independent choices. */
public final class Dice {
  private static final int BITS = 21;

  private Dice() {}

  /** Returns the draw with this serial number, by SplitMix64's mixing function. */
  public static long roll(long serial) {
    long z = serial * 0x9e3779b97f4a7c15L;
    z = (z ^ (z >>> 30)) * 0xbf58476d1ce4e5b9L;
    z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
    return z ^ (z >>> 31);
  }

  /** Returns a serial number from which a thread can count up without meeting another's. */
  public static long firstSerial(int thread) {
    return (thread + 1L) << 40;
  }

  /** Returns choice 0, 1 or 2 of the draw, below a bound of at most 2^21. */
  public static int pick(long dice, int choice, int bound) {
    return (int) ((((dice >>> (choice * BITS)) & ((1 << BITS) - 1)) * bound) >>> BITS);
  }
}
