package dev.tacit.bench.plan;

import java.time.Duration;

/**
 * How long each cell runs.
 *
 * @param launches the JVMs for a cold cell
 * @param millis the length of an iteration
 * @param compileMillis the most that a fork waits for the JIT compiler, before JMH's warm-up
 * @param limitSeconds the most that a cold JVM may work, and that a fork or job may run over
 */
record Effort(
    int forks,
    int launches,
    int warmUps,
    int iterations,
    int millis,
    int compileMillis,
    int limitSeconds) {
  /** Shows only that a benchmark works. */
  static final Effort SMOKE = new Effort(1, 1, 0, 3, 20, 1, 60);

  /** Rough figures, for one round of tuning. */
  static final Effort QUICK = new Effort(1, 1, 1, 3, 100, 1_500, 5);

  static final Effort NORMAL = new Effort(1, 3, 2, 5, 160, 8_000, 60);
  static final Effort LONG = new Effort(3, 15, 3, 5, 1000, 30_000, 60);

  /** What it typically takes to start a fork and compile its code. */
  private static final int FORK_MILLIS = 2400;

  Effort withForks(int count) {
    return new Effort(count, count, warmUps, iterations, millis, compileMillis, limitSeconds);
  }

  Effort withMillis(int length) {
    return new Effort(forks, launches, warmUps, iterations, length, compileMillis, limitSeconds);
  }

  Effort withCompileMillis(int limit) {
    return new Effort(forks, launches, warmUps, iterations, millis, limit, limitSeconds);
  }

  Effort withLimitSeconds(int limit) {
    return new Effort(forks, launches, warmUps, iterations, millis, compileMillis, limit);
  }

  Duration perCell() {
    return Duration.ofMillis(forks * (FORK_MILLIS + (long) (warmUps + iterations) * millis));
  }
}
