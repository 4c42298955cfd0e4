package dev.tacit.bench;

import java.util.Map;

/** A fixed piece of work that threads share, measured as the time to finish. It runs once. */
public interface Job {
  /** Does the share of one thread, numbered from zero. */
  void work(int thread);

  /**
   * Checks the result once all threads have finished.
   *
   * @throws IllegalStateException if it is wrong
   */
  void check();

  /** Returns any further measures, by name. */
  default Map<String, Double> gauges() {
    return Map.of();
  }
}
