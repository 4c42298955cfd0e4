package dev.tacit.bench;

import java.util.Map;

/** A shared structure and the operation that threads repeat on it, measured as throughput. */
public interface Workload {
  /**
   * Does one operation.
   *
   * @param dice random bits that choose the operation, drawn before any lock is taken
   * @param tally the calling thread's record of what its operations changed
   * @return a result that depends on the work, so that the compiler cannot drop it
   */
  boolean apply(long dice, Tally tally);

  /** Tells whether the operation that these dice choose may share a read lock. */
  default boolean onlyReads(long dice) {
    return false;
  }

  /**
   * Checks the structure once all threads have stopped.
   *
   * @param tallied the sum of all threads' tallies
   * @throws IllegalStateException if an invariant is broken or an update was lost
   */
  void check(long tallied);

  /** Returns any further measures, by name. It is called after each iteration. */
  default Map<String, Double> gauges() {
    return Map.of();
  }
}
