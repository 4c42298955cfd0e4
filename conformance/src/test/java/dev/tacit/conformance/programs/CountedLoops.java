package dev.tacit.conformance.programs;

import dev.tacit.stm.Atomic;

/** Loops that end by themselves reread a field for longer than a spin takes to be reported. */
public final class CountedLoops {
  private static final long NANOS = 2_300_000_000L;

  private long[] samples = new long[4096];
  private long runs;

  private CountedLoops() {}

  public static void main(String[] args) {
    CountedLoops loops = new CountedLoops();
    System.out.println("checksum " + loops.checksum() + ", runs " + loops.runs);
  }

  @Atomic
  private long checksum() {
    runs++;
    long sum = 0;
    for (long end = System.nanoTime() + NANOS; System.nanoTime() - end < 0; ) {
      for (int i = 0; i < 1 << 20; i++) {
        sum = 31 * sum + samples[i % samples.length];
      }
    }
    return sum;
  }
}
