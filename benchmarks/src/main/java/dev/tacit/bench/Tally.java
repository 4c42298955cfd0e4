package dev.tacit.bench;

/** One thread's checksum of the changes that it believes it made. */
public class Tally {
  private long sum;

  public final void add(long change) {
    sum += change;
  }

  public final long sum() {
    return sum;
  }
}
