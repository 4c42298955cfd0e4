package dev.tacit.conformance.kit;

/** Makes a transaction lose its first attempt to a conflict. */
public final class Bait {
  private final Box word = new Box();
  private final Probe probe = new Probe();

  /** Reads a word that a rival then changes. It returns only in later attempts. */
  public void bite() {
    if (word.value == 0) {
      probe.interfere(() -> word.set(1));
      probe.note("Reaching this validates the attempt");
      throw new AssertionError("An attempt with a stale read passed validation");
    }
  }
}
