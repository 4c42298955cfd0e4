package dev.tacit.bench.plan;

import java.time.Duration;

/**
 * How long each cell runs.
 *
 * @param millis the length of an iteration
 * @param compileMillis the most that a fork waits for the JIT compiler, before JMH's warm-up
 */
record Effort(int forks, int warmUps, int iterations, int millis, int compileMillis) {
  /** Shows only that a benchmark works. */
  static final Effort SMOKE = new Effort(1, 0, 3, 20, 1);

  static final Effort NORMAL = new Effort(1, 2, 5, 160, 5_000);
  static final Effort LONG = new Effort(3, 3, 5, 1000, 30_000);

  /** What it typically takes to start a fork and compile its code. */
  private static final int FORK_MILLIS = 1800;

  Effort withForks(int count) {
    return new Effort(count, warmUps, iterations, millis, compileMillis);
  }

  Effort withMillis(int length) {
    return new Effort(forks, warmUps, iterations, length, compileMillis);
  }

  Effort withCompileMillis(int limit) {
    return new Effort(forks, warmUps, iterations, millis, limit);
  }

  Duration perCell() {
    return Duration.ofMillis(forks * (FORK_MILLIS + (long) (warmUps + iterations) * millis));
  }
}
