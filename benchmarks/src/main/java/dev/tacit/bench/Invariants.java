package dev.tacit.bench;

/** The checks that end every run. They do not depend on {@code -ea}. */
public final class Invariants {
  private Invariants() {}

  public static void require(boolean holds, String invariant) {
    if (!holds) {
      throw new IllegalStateException("Broken invariant: " + invariant);
    }
  }

  public static void requireEqual(long expected, long actual, String what) {
    if (expected != actual) {
      require(false, what + " is " + actual + ", not " + expected);
    }
  }
}
